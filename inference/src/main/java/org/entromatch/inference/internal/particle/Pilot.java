package org.entromatch.inference.internal.particle;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.likelihood.Anchors;

/**
 * Chooses a filter's guide and number of particles by trial runs. A log-likelihood with a variance near one is the
 * cheapest to sample from (Doucet, Pitt, Deligiannidis and Kohn 2015).
 */
final class Pilot {
    /** Less than one, since the estimate is noisier away from where it was tried. */
    private static final double WANTED_VARIANCE = 0.6;

    private static final double WANTED_WHEN_PRECISE = 0.005;

    /** A precise value may take a few seconds before it settles for less. */
    private static final double COST_WHEN_PRECISE = 4e9;

    private static final int FIRST_PARTICLES = 32;
    private static final int MIN_PARTICLES = 16;
    private static final int REPEATS = 12;
    private static final int MAX_EXPERIMENTS = 16;
    private static final int MAX_ROUNDS = 8;
    private static final double[] STRENGTHS = {1, 0.5, 0};

    private final ParticleLikelihood likelihood;
    private final int[] tried;
    private final Anchors anchors;
    private final TaskRunner runner;

    /**
     * What some settings gave, scaled up to all experiments.
     *
     * @param logMean of the estimates themselves, and so the best guess of the log-likelihood
     */
    record Result(FilterSettings settings, double meanLog, double logMean, double variance, double cost) {
        /** A mean that lies below what the variance explains shows a tail that these runs have missed. */
        double spread(double best) {
            return Double.isFinite(variance)
                    ? Math.max(variance, 2 * (best - meanLog) - 0.5)
                    : Double.POSITIVE_INFINITY;
        }
    }

    Pilot(ParticleLikelihood likelihood, int experiments, Anchors anchors, TaskRunner runner) {
        this.likelihood = likelihood;
        tried = Thinning.evenly(experiments, MAX_EXPERIMENTS);
        this.anchors = anchors;
        this.runner = runner;
    }

    /**
     * The settings, with their variance and cost.
     *
     * @param given the number of particles, or 0 to choose it
     */
    Result choose(FilterSettings first, boolean guided, int given) {
        double scale = likelihood.experiments() / (double) tried.length;
        Result chosen = compare(first.with(FIRST_PARTICLES), guided, scale);
        double wanted = anchors.precise() ? WANTED_WHEN_PRECISE : WANTED_VARIANCE;
        // The variance falls as one over the number only once it is small.
        for (int round = 0; round < MAX_ROUNDS && chosen.variance() > 1.5 * scale && affords(chosen, 2); round++) {
            chosen = run(
                    chosen.settings()
                            .with(chosen.settings().particles()
                                    * Math.min(8, Math.max(2, chosen.variance() / scale / WANTED_VARIANCE))),
                    1 + round,
                    scale);
        }
        if (Double.isFinite(chosen.variance()) && given == 0 && !anchors.precise()) {
            chosen = run(
                    chosen.settings()
                            .with(Math.max(
                                    MIN_PARTICLES,
                                    chosen.settings().particles()
                                            * Math.min(4, chosen.variance() / scale / WANTED_VARIANCE))),
                    -1,
                    scale);
        }
        if (!Double.isFinite(chosen.variance()) && given == 0) {
            throw new TooExpensive(
                    "none of " + chosen.settings().particles()
                            + " particles could follow the data at these parameters, and more would take too long. Use `method(em)`.");
        }
        if (guided && given == 0 && !anchors.precise()) {
            chosen = blindIfCheaper(chosen, scale);
        }
        double own = chosen.settings().particles();
        double count = given > 0
                ? given
                : Math.max(
                        MIN_PARTICLES,
                        own
                                * Math.min(
                                        chosen.variance() / wanted,
                                        anchors.precise()
                                                ? Math.max(chosen.variance(), COST_WHEN_PRECISE / chosen.cost())
                                                : Double.POSITIVE_INFINITY));
        return new Result(
                chosen.settings().with(count),
                chosen.meanLog(),
                chosen.logMean(),
                chosen.variance() * own / count,
                chosen.cost() * Math.max(0.7, count / own));
    }

    /** Where the data say little, few particles are needed, and working out the guide is most of the cost. */
    private Result blindIfCheaper(Result guided, double scale) {
        if (guided.settings().particles() > 2 * MIN_PARTICLES) {
            return guided;
        }
        Result blind =
                run(guided.settings().blind().with(2.0 * guided.settings().particles()), -2, scale);
        boolean pays = blind.cost() < guided.cost() / 2
                && blind.spread(guided.logMean()) <= Math.max(guided.variance(), WANTED_VARIANCE);
        return pays ? blind : guided;
    }

    private boolean affords(Result result, double factor) {
        return result.cost() * factor < anchors.maxCost();
    }

    /** The strength with the least variance for its cost. */
    private Result compare(FilterSettings first, boolean guided, double scale) {
        FilterSettings settings = first;
        for (int round = 0; ; round++) {
            FilterSettings base = settings;
            List<Result> results = Arrays.stream(guided ? STRENGTHS : new double[] {0})
                    .mapToObj(strength -> run(base.guidedBy(strength), 100, scale))
                    .toList();
            double best = results.stream().mapToDouble(Result::logMean).max().orElseThrow();
            Result chosen = Collections.min(
                    results, Comparator.comparingDouble(each -> (each.spread(best) + 1e-3) * each.cost()));
            if (Double.isFinite(chosen.variance())
                    || round == MAX_ROUNDS
                    || results.stream().anyMatch(each -> !affords(each, 4))) {
                return chosen;
            }
            settings = settings.with(4.0 * settings.particles());
        }
    }

    private Result run(FilterSettings settings, long stream, double scale) {
        int repeats = tried.length > 4 ? REPEATS / 3 : stream < 0 ? 2 * REPEATS : REPEATS;
        List<double[]> runs = runner.map(
                repeats * tried.length,
                task -> likelihood.trial(
                        settings,
                        tried[task / repeats],
                        anchors,
                        Seeds.derive(Seeds.derive(anchors.seed(), stream), task)));
        double meanLog = 0;
        double logMean = 0;
        double variance = 0;
        for (int i = 0; i < tried.length; i++) {
            double[] logs = runs.subList(i * repeats, (i + 1) * repeats).stream()
                    .mapToDouble(run -> run[0])
                    .toArray();
            double[] finite = Arrays.stream(logs).filter(Double::isFinite).toArray();
            meanLog += StatUtils.mean(finite);
            logMean += Vectors.logSumExp(logs) - Math.log(repeats);
            // An estimate that is zero now and then has that much more relative variance.
            variance += 2 * finite.length <= repeats
                    ? Double.POSITIVE_INFINITY
                    : StatUtils.variance(finite) + 3.0 * (repeats - finite.length) / finite.length;
        }
        return new Result(
                settings,
                scale * meanLog,
                scale * logMean,
                scale * variance,
                scale * runs.stream().mapToDouble(run -> run[1]).sum() / repeats);
    }
}
