package org.entromatch.inference;

import java.util.List;
import org.entromatch.common.Solver;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.check.ClosureCheck;
import org.entromatch.inference.internal.run.text.ForwardOutputs;
import org.entromatch.inference.internal.store.job.Computation;
import org.entromatch.inference.result.Agreement;

/** The Gaussian approximations of a model, held against its stochastic simulation. */
public final class SimulationCheck extends Result<Agreement> {
    private final String conclusion;

    private SimulationCheck(ClosureCheck check) {
        super(
                ForwardOutputs.rows(check),
                csv -> ForwardOutputs.table(check, csv),
                ForwardOutputs.text(check),
                check.warnings());
        conclusion = check.conclusion();
    }

    /**
     * Checks the solver's method, {@code em} and {@code lna} against so many paths. If the solver's is {@code ssa},
     * {@code leap} or {@code sde}, it is the simulation.
     */
    public static Job<SimulationCheck> job(Model model, double[] times, Solver solver, int runs, long seed) {
        double[] kept = times.clone();
        Computation<ClosureCheck> computation = Computation.of(
                work -> ClosureCheck.run(model.network(), solver, kept, runs, seed, work.runner()),
                List.of(),
                (check, folder) -> folder.writeTable("check.csv", csv -> ForwardOutputs.table(check, csv)),
                (check, wording) -> check);
        return Job.of(computation, SimulationCheck::new);
    }

    /** How far the first method can be trusted, in one sentence. */
    public String conclusion() {
        return conclusion;
    }
}
