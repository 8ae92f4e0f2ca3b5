package org.entromatch.inference.internal.likelihood.particle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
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
    private static final double WANTED_VARIANCE = 0.8;

    /** Where that costs too much. The draws then take about a third more work. */
    private static final double BEARABLE_VARIANCE = 2;

    private static final double WANTED_WHEN_PRECISE = 0.005;

    /** A precise value may take a few seconds before it settles for less. */
    private static final double COST_WHEN_PRECISE = 4e9;

    private static final int FIRST_PARTICLES = 32;
    private static final int MIN_PARTICLES = 16;
    private static final int REPEATS = 12;
    private static final int MAX_EXPERIMENTS = 16;
    private static final double GROWTH = 4;

    /** Of one experiment's estimate. */
    private static final double SMALL_VARIANCE = 1.5;

    /** A guide's weights are unbounded, and a few trials miss their tail. So it must gain this much over no guide. */
    private static final double DOUBT_OF_A_GUIDE = 2.5;

    private static final double[] STRENGTHS = {1, 0.5, 0};

    private final Filters filters;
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

    Pilot(Filters filters, Anchors anchors, TaskRunner runner) {
        this.filters = filters;
        tried = Thinning.evenly(filters.experiments.size(), MAX_EXPERIMENTS);
        this.anchors = anchors;
        this.runner = runner;
    }

    /**
     * The settings, with their variance and cost.
     *
     * @param given the number of particles, or 0 to choose it
     */
    Result choose(FilterSettings first, int given) {
        double scale = filters.experiments.size() / (double) tried.length;
        Result chosen = race(
                first.with(FIRST_PARTICLES),
                scale,
                given > 0 ? Math.max(GROWTH * FIRST_PARTICLES, given / GROWTH) : Double.POSITIVE_INFINITY);
        double wanted = anchors.precise() ? WANTED_WHEN_PRECISE : WANTED_VARIANCE;
        if (chosen.variance() <= SMALL_VARIANCE * tried.length * scale && given == 0 && !anchors.precise()) {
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
        double affordable = Math.floor(own * anchors.maxCost() / chosen.cost());
        count = given == 0 && affordable >= Math.max(MIN_PARTICLES, own * chosen.variance() / BEARABLE_VARIANCE)
                ? Math.min(count, affordable)
                : count;
        return new Result(
                chosen.settings().with(count),
                chosen.meanLog(),
                chosen.logMean(),
                chosen.variance() * own / count,
                chosen.cost() * Math.max(0.7, count / own));
    }

    private boolean affords(Result result, double factor) {
        return result.cost() * factor < anchors.maxCost();
    }

    /**
     * The strength with the least variance for its cost. A variance falls as one over the number of particles only once it
     * is small, so the cheapest contender that is not there yet gets more of them, for as long as it could still win.
     */
    private Result race(FilterSettings first, double scale, double most) {
        List<Result> results = new ArrayList<>();
        for (double strength : filters.canBeGuided() ? STRENGTHS : new double[] {0}) {
            results.add(run(first.guidedBy(strength), 100, scale));
        }
        for (int round = 1; ; round++) {
            double best = results.stream().mapToDouble(Result::logMean).max().orElseThrow();
            ToDoubleFunction<Result> price = each -> each.cost()
                    * Math.max(each.spread(best), WANTED_VARIANCE / 2)
                    * (each.settings().strength() > 0 ? DOUBT_OF_A_GUIDE : 1);
            Predicate<Result> settled = each -> each.spread(best) <= SMALL_VARIANCE * tried.length * scale;
            Optional<Result> leader = results.stream().filter(settled).min(Comparator.comparingDouble(price));
            double toBeat = leader.map(price::applyAsDouble).orElse(Double.POSITIVE_INFINITY);
            Optional<Result> next = results.stream()
                    .filter(settled.negate())
                    .filter(each -> affords(each, GROWTH)
                            && GROWTH * each.settings().particles() <= most
                            && SMALL_VARIANCE * tried.length * scale * each.cost() < toBeat)
                    .min(Comparator.comparingDouble(Result::cost));
            if (next.isEmpty()) {
                return leader.orElseGet(() ->
                        Collections.min(results, Comparator.comparingDouble(each -> each.cost() * each.spread(best))));
            }
            FilterSettings settings = next.get().settings();
            results.set(results.indexOf(next.get()), run(settings.with(GROWTH * settings.particles()), round, scale));
        }
    }

    /** One experiment's log-likelihood at the anchors' centre, and its cost. */
    private double[] trial(FilterSettings settings, int experiment, long seed) {
        Filters.Pass pass = filters.run(settings, experiment, anchors.centre(), 10 * anchors.maxCost(), seed);
        return new double[] {filters.experiments.get(experiment).total(pass.terms()), pass.cost()};
    }

    private Result run(FilterSettings settings, long stream, double scale) {
        int repeats = tried.length > 4 ? REPEATS / 3 : stream < 0 ? 2 * REPEATS : REPEATS;
        List<double[]> runs = runner.map(
                repeats * tried.length,
                task -> trial(
                        settings, tried[task / repeats], Seeds.derive(Seeds.derive(anchors.seed(), stream), task)));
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
