package org.entromatch.inference;

import java.util.List;
import org.entromatch.common.Contender;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.internal.Counts;
import org.entromatch.inference.internal.store.job.BenchmarkJob;
import org.entromatch.inference.internal.study.benchmark.Study;
import org.entromatch.inference.internal.study.benchmark.StudyOutput;
import org.entromatch.inference.result.Recovery;
import org.entromatch.inference.result.Uniformity;

/** How well methods recover known values from simulated data, by method and then parameter. */
public final class Benchmark extends Result<Recovery> {
    private final List<Uniformity> calibration;

    private Benchmark(StudyOutput study) {
        super(study.recovery(), study::writeRecovery, study.text(), List.of());
        calibration = study.calibration();
    }

    /**
     * Simulates a problem's experiments again and again, and fits each data set from the prior. The truth is stochastic,
     * unless the problem's usual method and every contender are {@code ode}.
     *
     * @param options for every fit, apart from the method and the correction, which are the contender's
     * @param methods none for the usual ones
     * @param calibrate whether each truth is drawn from the prior, in place of the model's own values
     */
    public static Job<Benchmark> job(
            Problem problem, FitOptions options, List<Contender> methods, int replicates, boolean calibrate) {
        List<Contender> usual = problem.usualMethod() == Method.ODE
                ? List.of(Contender.ODE)
                : List.of(Contender.ODE, Contender.LNA, Contender.EM, Contender.EM_CORRECTED);
        var study = new Study(
                problem.definition(),
                methods.isEmpty() ? usual : methods.stream().distinct().toList(),
                Counts.checked("replicates", replicates, 1, 1_000_000),
                calibrate,
                options.settings(problem, Objective.POSTERIOR));
        return Job.of(new BenchmarkJob(study), Benchmark::new);
    }

    /** Empty unless the truths came from the prior. */
    public List<Uniformity> calibration() {
        return calibration;
    }
}
