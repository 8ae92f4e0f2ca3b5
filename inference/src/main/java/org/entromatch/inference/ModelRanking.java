package org.entromatch.inference;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.internal.Counts;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.datasets.internal.layout.Hints;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.run.text.Records;
import org.entromatch.inference.internal.sample.mcmc.Smc;
import org.entromatch.inference.internal.store.job.Computation;
import org.entromatch.inference.internal.study.compare.Candidate;
import org.entromatch.inference.internal.study.compare.Comparison;
import org.entromatch.inference.internal.study.compare.ComparisonOutput;
import org.entromatch.inference.internal.study.compare.Differences;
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
     * Compares problems, by name. Of the options, the solver, the search, the correction and the seed count; the draws
     * are the particles in each of 8 populations.
     */
    public static Job<ModelRanking> job(Map<String, Problem> problems, FitOptions options) {
        Problem first = problems.values().stream()
                .findFirst()
                .orElseThrow(() -> new InputException("there is no model to compare"));
        List<Candidate> candidates = problems.entrySet().stream()
                .map(each -> new Candidate(each.getKey(), each.getValue().definition()))
                .toList();
        return job(
                options.settings(first.usualMethod(), Objective.LIKELIHOOD),
                (settings, work) -> Comparison.of(candidates, settings, work.runner(), work.progress()));
    }

    /**
     * Asks which parameters differ between the groups of a data column. The rows are {@code NAME}, in which none does,
     * {@code NAME:k} for each parameter, and the promising sets, such as {@code NAME:k+g}.
     */
    public static Job<ModelRanking> job(
            Map<String, Model> models, List<Path> data, ReadOptions reading, String column, FitOptions options) {
        Candidate.requireSameObservables(models);
        List<Path> files = List.copyOf(data);
        Hints hints = reading.hints();
        Map<String, Function<List<String>, ProblemDefinition>> variants = new LinkedHashMap<>();
        models.forEach(
                (name, model) -> variants.put(name, divided -> TableProblem.per(model, column, divided, files, hints)));
        return job(
                options.settings(Method.EM, Objective.LIKELIHOOD),
                (settings, work) -> Differences.of(variants, settings, work.runner(), work.progress()));
    }

    private static Job<ModelRanking> job(Settings given, BiFunction<Settings, Work, Comparison> comparison) {
        Counts.checked("draws", given.schedule().drawsOr(Smc.MIN_PARTICLES), Smc.MIN_PARTICLES, Counts.MAX_ITERATIONS);
        Settings settings = Comparison.settings(
                given.solver(), given.search(), given.schedule().draws(), given.correction(), given.seed());
        Computation<Comparison> computation = Computation.of(
                work -> comparison.apply(settings, work),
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
