package org.entromatch.inference.internal.study.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.entromatch.common.Correction;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Objective;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;

/**
 * Models ranked by their evidence on the same data.
 *
 * @param scores the most probable first
 */
public record Comparison(List<ModelScore> scores, Settings settings, Wording wording) {
    private static final double PRIOR_FACTOR = 10;

    /**
     * Scores each model. All get the same seed, so a model's score does not depend on its company.
     *
     * @throws InputException if the candidates' data differ
     */
    public static Comparison of(List<Candidate> candidates, Settings settings, TaskRunner runner, Progress progress) {
        candidates.forEach(candidates.get(0)::requireSameData);
        return ranked(
                candidates.stream()
                        .map(candidate -> score(candidate, settings, runner, progress))
                        .toList(),
                settings);
    }

    static ModelScore score(Candidate candidate, Settings settings, TaskRunner runner, Progress progress) {
        Progress named = (stage, done, total) -> progress.report(candidate.name() + ": " + stage, done, total);
        try {
            return ModelScore.of(candidate, settings, new Work(settings.seed(), runner, named));
        } catch (NumericalException failure) {
            throw new NumericalException(candidate.name() + ": " + failure.getMessage());
        }
    }

    static Comparison ranked(List<ModelScore> scores, Settings settings) {
        return new Comparison(
                scores.stream()
                        .sorted(Comparator.comparingDouble(each -> -each.logEvidence()))
                        .toList(),
                settings,
                Wording.PLAIN);
    }

    /** The settings that {@link #of} expects: a thorough search for the greatest likelihood. */
    public static Settings settings(Solver solver, SearchSettings search, int particles, Correction check, long seed) {
        return new Settings(
                solver,
                new SearchSettings(search.optimizer(), search.starts(), search.fromModel(), Objective.LIKELIHOOD),
                Sampler.SMC,
                new Schedule(ModelScore.POPULATIONS, Schedule.AUTOMATIC, particles),
                check,
                seed);
    }

    /** The posterior probability of a model, if all were equally probable before. */
    public double probability(ModelScore score) {
        return Math.exp(score.logEvidence()
                - Vectors.logSumExp(
                        scores.stream().mapToDouble(ModelScore::logEvidence).toArray()));
    }

    /** How far a model's leave-one-out score lies below the highest. */
    public double looDifference(ModelScore score) {
        return score.loo().total() - leader(each -> each.loo().total()).loo().total();
    }

    public double looDifferenceError(ModelScore score) {
        ModelScore best = leader(each -> each.loo().total());
        return score.candidate().isAlignedWith(best.candidate()) ? score.loo().errorAgainst(best.loo()) : Double.NaN;
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        ModelScore first = scores.get(0);
        if (scores.size() > 1) {
            ModelScore second = scores.get(1);
            double error = Math.hypot(first.logEvidenceError(), second.logEvidenceError());
            if (first.logEvidence() - second.logEvidence() < 2 * error) {
                warnings.add(first.name() + " and " + second.name() + " are level within Monte Carlo error.");
            }
        }
        if (settings.correction() != Correction.OFF
                && scores.stream()
                                .map(score -> score.accuracy().isWhole())
                                .distinct()
                                .count()
                        > 1) {
            warnings.add("Only an approximate likelihood was affordable for "
                    + scores.stream()
                            .filter(score -> !score.accuracy().isWhole())
                            .map(ModelScore::name)
                            .collect(Collectors.joining(", "))
                    + ", which holds such a model back. `correct(off)` puts all on the same footing.");
        }
        priorWarning().ifPresent(warnings::add);
        if (looDifference(first) < -Math.max(4, 2 * looDifferenceError(first))) {
            warnings.add(leader(score -> score.loo().total()).name() + " predicts left-out data better than "
                    + first.name() + ", which has the most evidence. Check their priors.");
        }
        if (!first.loo().exists()) {
            warnings.add("Leave-one-out needs between 2 and " + Loo.MAX_UNITS + " cells, so its columns are empty.");
        }
        scores.forEach(score -> warningsOf(score).forEach(warning -> warnings.add(score.name() + ": " + warning)));
        return wording.apply(warnings);
    }

    private Optional<String> priorWarning() {
        Map<String, ModelScore> leaders = new LinkedHashMap<>();
        leaders.put("With priors ten times narrower", leader(score -> score.logEvidenceIfWidened(1 / PRIOR_FACTOR)));
        leaders.put("With priors ten times wider", leader(score -> score.logEvidenceIfWidened(PRIOR_FACTOR)));
        leaders.put("By BIC, which ignores the priors", leader(score -> -score.bic()));
        return leaders.entrySet().stream()
                .filter(entry -> !entry.getValue().name().equals(scores.get(0).name()))
                .findFirst()
                .map(entry -> "The ranking hangs on how vague the priors are. " + entry.getKey() + ", "
                        + entry.getValue().name() + " would come first, not "
                        + scores.get(0).name() + ".");
    }

    private List<String> warningsOf(ModelScore score) {
        List<String> warnings = new ArrayList<>(score.warnings());
        if (score.verdict() == Verdict.UNRELIABLE) {
            warnings.add(
                    "Its approximation is unreliable, so its rank may reflect that and not the model. A fit says more.");
        }
        if (score.logEvidenceError() > 0.5) {
            warnings.add("Its log evidence is rough, and probably too low. Raise `draws()`.");
        }
        if (score.loo().untrusted() > 0) {
            warnings.add("Pareto k is above " + Numbers.rounded(score.loo().trustedK(), 2) + " for "
                    + score.loo().untrusted() + " of " + score.loo().pointwise().length
                    + " cells or rows, so its leave-one-out score is too hopeful.");
        }
        return warnings;
    }

    private ModelScore leader(ToDoubleFunction<ModelScore> merit) {
        return Collections.max(scores, Comparator.comparingDouble(merit));
    }
}
