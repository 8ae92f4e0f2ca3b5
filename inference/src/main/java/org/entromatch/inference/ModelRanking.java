package org.entromatch.inference;

import java.util.List;
import java.util.Map;
import org.entromatch.common.InputException;
import org.entromatch.common.Objective;
import org.entromatch.common.internal.Counts;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.compare.Candidate;
import org.entromatch.inference.internal.compare.Comparison;
import org.entromatch.inference.internal.compare.ComparisonOutput;
import org.entromatch.inference.internal.folder.Records;
import org.entromatch.inference.internal.job.Computation;
import org.entromatch.inference.internal.mcmc.Smc;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.result.ModelRank;

/** Models of the same data, the most probable first. */
public final class ModelRanking extends Result<ModelRank> {
    private ModelRanking(Comparison comparison) {
        super(
                ComparisonOutput.ranks(comparison),
                csv -> new Records<>(ModelRank.class).write(ComparisonOutput.ranks(comparison), csv),
                ComparisonOutput.text(comparison),
                comparison.warnings());
    }

    /**
     * Compares problems, by name. Of the options, the solver, the search, the correction and the seed count; the draws are
     * the particles in each of 8 populations.
     */
    public static Job<ModelRanking> job(Map<String, Problem> problems, FitOptions options) {
        Problem first = problems.values().stream()
                .findFirst()
                .orElseThrow(() -> new InputException("there is no model to compare"));
        Settings given = options.settings(first, Objective.LIKELIHOOD);
        Counts.checked("draws", given.schedule().drawsOr(Smc.MIN_PARTICLES), Smc.MIN_PARTICLES, Counts.MAX_ITERATIONS);
        Settings settings = Comparison.settings(
                given.solver(), given.search(), given.schedule().draws(), given.correction(), given.seed());
        List<Candidate> candidates = problems.entrySet().stream()
                .map(each -> new Candidate(each.getKey(), each.getValue().definition()))
                .toList();
        Computation<Comparison> computation = Computation.of(
                work -> Comparison.of(candidates, settings, work.runner(), work.progress()),
                ComparisonOutput.FILES,
                ComparisonOutput::write,
                (result, wording) -> new Comparison(result.scores(), settings, wording));
        return Job.of(computation, ModelRanking::new);
    }

    /**
     * Checks what can be checked before any data are read.
     *
     * @throws InputException if the models do not have the same observables
     */
    public static void requireSameObservables(Map<String, Model> models) {
        Candidate.requireSameObservables(models);
    }
}
