package org.entromatch.inference.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.entromatch.common.Correction;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Spelling;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.inference.internal.correction.Assessment;
import org.entromatch.inference.internal.correction.Shifts;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.importance.WeightedDraws;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.run.CheckRecord;
import org.entromatch.inference.internal.work.Work;

/**
 * Gives the most exact likelihood that is affordable the last word, and says how far the Gaussian posterior was from
 * it.
 */
final class ExactStage {
    /** The Gaussian posterior is read off the same points if they are worth so many draws of it. */
    private static final double MIN_WORTH = 60;

    /** The Gaussian method is searched for the comparison alone only on so many rows. */
    private static final int MAX_ROWS_FOR_A_COMPARISON = 5000;

    /** Of so many points, one in a few is tried first, since that mostly settles the comparison. */
    private static final int MANY = 800;

    private static final int FIRST_SHARE = 5;

    private static final int TASKS = 16;

    private ExactStage() {}

    /**
     * Empty if none is affordable.
     *
     * @throws Unestablished if one was, and gave no posterior
     */
    static Optional<SamplingTarget> run(Circumstances fit, Work work) {
        return ExactChoice.of(fit, work.part(0)).map(choice -> {
            ExactDraws draws;
            try {
                draws = choice.likelihood().isNoisy()
                        ? new EstimatedPosterior(fit, work.part(1)).explore(choice)
                        : new ComputedPosterior(fit, work.part(2)).explore(choice);
            } catch (TooExpensive | NumericalException failure) {
                if (fit.isAsked()) {
                    throw failure;
                }
                throw new Unestablished("the " + choice.likelihood().method() + " likelihood failed: "
                        + Spelling.sentence(failure.getMessage()));
            }
            return draws.target()
                    .judged((fit.isAsked() ? ofAsked(fit, draws) : ofGaussian(fit, draws, work))
                            .warning(draws.warnings()));
        });
    }

    private static String name(ExactDraws draws) {
        ExactLikelihood likelihood = Objects.requireNonNull(draws.target().exact());
        return "the " + likelihood.method() + " likelihood of these data (" + likelihood.settings() + ")";
    }

    private static Assessment ofAsked(Circumstances fit, ExactDraws draws) {
        if (fit.settings().correction() == Correction.OFF) {
            return Assessment.without(Verdict.UNCHECKED, "");
        }
        return draws.ownError()
                .map(shifts -> judged(
                        draws,
                        shifts,
                        false,
                        "held against simulated data, " + shifts.inWords() + ". That error is taken out of "
                                + name(draws) + "."))
                .orElseGet(() -> Assessment.without(
                        Verdict.ACCURATE,
                        "the posterior rests on " + name(draws)
                                + (Objects.requireNonNull(draws.target().exact())
                                                .isNoisy()
                                        ? ", whose noise the weights allow for."
                                        : ", which finer settings do not change.")));
    }

    private static Assessment ofGaussian(Circumstances fit, ExactDraws draws, Work work) {
        Shifts shifts = shifts(fit, draws, work);
        return judged(
                draws,
                shifts,
                fit.settings().correction() == Correction.ON,
                "against " + name(draws) + (draws.ownError().isPresent() ? ", itself corrected by simulation, " : ", ")
                        + shifts.inWords() + ".");
    }

    private static Assessment judged(ExactDraws draws, Shifts shifts, boolean always, String reason) {
        return Assessment.of(
                always || shifts.matter() ? Verdict.CORRECTED : Verdict.ACCURATE,
                new CheckRecord(
                        reason,
                        true,
                        true,
                        draws.rounds(),
                        0,
                        draws.target().basis().toString(),
                        shifts.rows()),
                null);
    }

    private static Shifts shifts(Circumstances fit, ExactDraws draws, Work work) {
        WeightedDraws exact = draws.weighted();
        List<double[]> positions = exact.positions();
        double[] logs = new double[positions.size()];
        Arrays.fill(logs, Double.NEGATIVE_INFINITY);
        boolean staged = positions.size() >= MANY;
        evaluate(fit, exact, k -> !staged || k % FIRST_SHARE == 0, logs, work);
        double worth = exact.under(logs).worth();
        if (staged && worth >= MIN_WORTH) {
            Shifts rough =
                    Shifts.between(fit.plain(), positions, exact.under(logs).weights(), exact.weights());
            // A tail's quantile has an error of about two sds over the root of the worth.
            if (rough.largest() > Shifts.THAT_MATTERS + 8 / Math.sqrt(worth)) {
                return rough;
            }
        }
        if (staged && 2 * FIRST_SHARE * worth >= MIN_WORTH) {
            evaluate(fit, exact, k -> k % FIRST_SHARE != 0, logs, work);
        }
        WeightedDraws gaussian = exact.under(logs);
        // A few probes are worth less than that even when they all weigh the same.
        if (gaussian.worth() >= Math.min(MIN_WORTH, 0.95 * exact.worth())) {
            return Shifts.between(fit.plain(), positions, gaussian.weights(), exact.weights());
        }
        Gaussian after = exact.size() > 10 * MIN_WORTH
                ? draws.target().approximation().matched(positions, exact.weights(), 0.999)
                : draws.target().approximation();
        Optional<Gaussian> before = draws.target().basis() != Method.MARGINAL
                ? fit.guideIfAny().map(found -> found.search().heaviest().gaussian())
                : nearestGaussianPeak(fit, after, work);
        // The weights have shown that the two differ, whatever their peaks say.
        return before.map(peak -> Shifts.between(fit.plain(), peak, after))
                .filter(found -> found.rows().stream()
                        .allMatch(row -> Math.abs(row.before()) + row.sdBefore()
                                < 1e6 * (Math.abs(row.after()) + row.sdAfter())))
                .map(found -> new Shifts(
                        found.rows(), found.matter() || exact.size() < 10 * MIN_WORTH ? found.largest() : Double.NaN))
                .orElse(new Shifts(List.of(), Double.NaN));
    }

    /** Puts the Gaussian posterior's density at some of the points into an array. */
    private static void evaluate(
            Circumstances fit, WeightedDraws points, IntPredicate chosen, double[] logs, Work work) {
        work.runner().map(TASKS, task -> {
            LogDensity density = fit.plain().newDensity();
            IntStream.range(logs.length * task / TASKS, logs.length * (task + 1) / TASKS)
                    .filter(k -> chosen.test(k) && Double.isFinite(points.logProposals()[k]))
                    .forEach(k -> logs[k] = density.at(points.positions().get(k), null));
            return task;
        });
    }

    private static Optional<Gaussian> nearestGaussianPeak(Circumstances fit, Gaussian near, Work work) {
        try {
            return fit.data().rows() > MAX_ROWS_FOR_A_COMPARISON
                    ? Optional.empty()
                    : Optional.of(ExactSearch.climb(fit.plain(), near.mean(), near, work.in("gaussian peak"))
                            .gaussian());
        } catch (NumericalException failure) {
            return Optional.empty();
        }
    }
}
