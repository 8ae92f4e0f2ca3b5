package org.entromatch.inference.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.fit.correction.Shifts;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.sample.PosteriorSamplers;
import org.entromatch.inference.internal.sample.importance.WeightedDraws;

/** How far the Gaussian posterior lies from the one that was drawn. */
final class GaussianShift {
    /** The Gaussian posterior is read off the same points if they are worth so many draws of it. */
    private static final double MIN_WORTH = 60;

    /** Where it was no guide, the Gaussian likelihood is searched for the comparison alone only if it has at most so many moments over all rows. */
    private static final int MAX_MOMENTS = 20_000;

    /** One point in so many is tried first, since that mostly settles the comparison. */
    private static final int FIRST_SHARE = 5;

    private static final int MAX_FIRST = 300;
    private static final int TASKS = 16;

    private GaussianShift() {}

    static Shifts of(Drawn drawn, FitTask fit, Work work) {
        Basis basis = drawn.basis();
        if (basis.exact().isEmpty() && basis.correction().isEmpty()) {
            return new Shifts(List.of(), 0);
        }
        if (!basis.isExact()
                || PosteriorSamplers.named(drawn.sampled().sampler()).restsOnOptimum()) {
            return ofPeaks(basis, basis.found().search().heaviest().gaussian(), fit, work);
        }
        WeightedDraws exact = drawn.weighted()
                .orElseGet(() -> WeightedDraws.of(drawn.draws(), basis.posterior()::newDensity, work.runner()));
        return ofWeights(exact, fit.guide().posterior(), work).orElseGet(() -> {
            Shifts peaks = ofPeaks(
                    basis, basis.proposal().overall().matched(exact.positions(), exact.weights(), 0.999), fit, work);
            // The weights have shown that the two differ, whatever their peaks say.
            return new Shifts(peaks.rows(), peaks.matter() ? peaks.largest() : Double.NaN);
        });
    }

    private static Optional<Shifts> ofWeights(WeightedDraws exact, Posterior gaussian, Work work) {
        double[] logs = new double[exact.size()];
        Arrays.fill(logs, Double.NEGATIVE_INFINITY);
        Supplier<Shifts> shifts = () ->
                Shifts.between(gaussian, exact.positions(), exact.under(logs).weights(), exact.weights());
        int stride = Math.max(FIRST_SHARE, exact.size() / MAX_FIRST);
        evaluate(gaussian, exact, k -> k % stride == 0, logs, work);
        double worth = exact.under(logs).worth();
        // A tail's quantile has an error of about two sds over the root of the worth.
        boolean settled = worth >= MIN_WORTH && shifts.get().largest() > Shifts.THAT_MATTERS + 8 / Math.sqrt(worth);
        if (!settled && 2 * FIRST_SHARE * worth >= MIN_WORTH) {
            evaluate(gaussian, exact, k -> k % stride != 0, logs, work);
        }
        return exact.under(logs).worth() >= MIN_WORTH ? Optional.of(shifts.get()) : Optional.empty();
    }

    /** Puts the Gaussian posterior's density at some of the points into an array. */
    private static void evaluate(
            Posterior gaussian, WeightedDraws points, IntPredicate chosen, double[] logs, Work work) {
        work.runner().map(TASKS, task -> {
            LogDensity density = gaussian.newDensity();
            IntStream.range(logs.length * task / TASKS, logs.length * (task + 1) / TASKS)
                    .filter(k -> chosen.test(k) && Double.isFinite(points.logProposals()[k]))
                    .forEach(k -> logs[k] = density.at(points.positions().get(k), null));
            return task;
        });
    }

    private static Shifts ofPeaks(Basis basis, Gaussian after, FitTask fit, Work work) {
        return fit.guide()
                .leading(basis.method())
                .map(found -> found.search().heaviest().gaussian())
                .or(() -> nearestPeak(fit, after, work))
                .map(before -> Shifts.between(fit.guide().posterior(), before, after))
                // A table of absurd numbers would say nothing.
                .filter(found -> found.rows().stream()
                        .allMatch(row -> Math.abs(row.before()) + row.sdBefore()
                                < 1e6 * (Math.abs(row.after()) + row.sdAfter())))
                .orElse(new Shifts(List.of(), Double.NaN));
    }

    private static Optional<Gaussian> nearestPeak(FitTask fit, Gaussian near, Work work) {
        try {
            return (double) fit.data().rows()
                                    * Packed.size(fit.model()
                                            .dynamics()
                                            .model()
                                            .network()
                                            .states()
                                            .size())
                            > MAX_MOMENTS
                    ? Optional.empty()
                    : Optional.of(fit.guide()
                            .posterior()
                            .climb(near, work.in("gaussian peak"))
                            .gaussian());
        } catch (NumericalException failure) {
            return Optional.empty();
        }
    }
}
