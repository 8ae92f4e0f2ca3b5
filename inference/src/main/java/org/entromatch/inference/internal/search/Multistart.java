package org.entromatch.inference.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Point;
import org.jspecify.annotations.Nullable;

/**
 * A search for all the high peaks of a log density, by local climbs from many starts.
 *
 * @param fewest the number of starts that are always made
 * @param most the number up to which more are made while the result is in doubt
 * @param approach a density that each drawn start climbs before the target, if any
 * @param detour an easier density, by way of which a start that ended far down is tried again
 * @param elsewhere gives starts of another kind, which are tried if the best optimum is flat
 */
public record Multistart(
        LocalSearch optimizer,
        int fewest,
        int most,
        @Nullable Supplier<LogDensity> approach,
        @Nullable Supplier<LogDensity> detour,
        @Nullable Function<RandomGenerator, double[]> elsewhere) {
    public static final int MIN_BY_DEFAULT = 8;
    public static final int MAX_BY_DEFAULT = 64;
    private static final int BATCH = 8;
    private static final int CONFIRMATIONS = 3;
    /** Once starts have ended in different places, the best so far may be a wide trap beside a narrow peak. */
    private static final int MIN_WHEN_RUGGED = 16;
    /** Each start is the best of so many draws, which spares the slowest climbs. */
    private static final int CANDIDATES = 3;

    /** An optimum this far below the best holds none of the mass. */
    private static final double FAR_DOWN = 10;

    private static final int MAX_HOP_ROUNDS = 16;
    private static final int MAX_DRAWS = 100;

    /** An optimum with a larger sd, in unconstrained units, is held in some direction by little but the prior. */
    private static final double FLAT = 0.3;

    public Multistart(LocalSearch optimizer, int fewest, int most) {
        this(optimizer, fewest, most, null, null, null);
    }

    public Multistart via(Supplier<LogDensity> firstDensity) {
        return new Multistart(optimizer, fewest, most, firstDensity, detour, elsewhere);
    }

    public Multistart retryingVia(Supplier<LogDensity> easier) {
        return new Multistart(optimizer, fewest, most, approach, easier, elsewhere);
    }

    public Multistart distrustingPlateaus(Function<RandomGenerator, double[]> otherStarts) {
        return new Multistart(optimizer, fewest, most, approach, detour, otherStarts);
    }

    /** With the given number of starts, or with as many as the density turns out to need if that is zero. */
    public static Multistart of(LocalSearch optimizer, int starts) {
        return starts > 0
                ? new Multistart(optimizer, starts, starts)
                : new Multistart(optimizer, MIN_BY_DEFAULT, MAX_BY_DEFAULT);
    }

    /**
     * Searches.
     *
     * @param first the first start, or null to draw that one too
     * @param draw gives further starts; those that cannot be evaluated are drawn again
     * @throws NumericalException if no start could be evaluated
     */
    public Search search(
            Supplier<LogDensity> target,
            double @Nullable [] first,
            Function<RandomGenerator, double[]> draw,
            Work work) {
        List<Climb> climbs = new ArrayList<>();
        var peaks = new Peaks(optimizer);
        boolean trapped = false;
        while (true) {
            int done = climbs.size();
            int count = Math.min(BATCH, (done < fewest ? fewest : most) - done);
            // Only finished batches set the bar, so that the result does not depend on scheduling.
            double toBeat = peaks.highest();
            Runnable tick = work.stage("searching", done, Math.max(fewest, done + count));
            List<Climb> direct = work.in("starts from " + done)
                    .each(
                            count,
                            Climb.class,
                            (i, own) -> {
                                LogDensity density = own.in("target").density(target);
                                Climb climb = done + i == 0 && first != null
                                        ? optimizer.climb(density, first, 1, toBeat)
                                        : null;
                                return climb != null && Double.isFinite(climb.value())
                                        ? climb
                                        : climbFrom(
                                                drawStart(density, draw, work.random(done + i)),
                                                density,
                                                approach,
                                                toBeat,
                                                own);
                            },
                            i -> tick.run());
            List<Climb> batch = detour == null ? direct : retried(direct, done, target, draw, toBeat, work);
            trapped |= IntStream.range(0, count)
                    .anyMatch(i -> batch.get(i).value() > direct.get(i).value());
            climbs.addAll(
                    work.in("peaks from " + done).evaluating(target, density -> peaks.add(density.get(), batch, true)));
            if (climbs.size() >= fewest) {
                if (peaks.optima().isEmpty()) {
                    throw new NumericalException("the likelihood could not be computed at any starting point");
                }
                var search = new Search(List.copyOf(climbs), peaks.optima());
                if (climbs.size() >= most || isConfirmed(search, trapped)) {
                    if (trapped || search.best().starts() < climbs.size()) {
                        hop(target, peaks, draw, climbs.size(), work.part(-1));
                    }
                    if (elsewhere != null && fewest < most) {
                        leavePlateau(target, peaks, elsewhere, climbs, work.part(-2));
                    }
                    return new Search(List.copyOf(climbs), peaks.optima());
                }
            }
        }
    }

    /**
     * Every start climbs directly first, since all detours may lead to one peak and so hide its rivals. The last of a
     * batch always takes the detour too, in case all are in one trap.
     */
    private List<Climb> retried(
            List<Climb> direct,
            int done,
            Supplier<LogDensity> target,
            Function<RandomGenerator, double[]> draw,
            double toBeat,
            Work work) {
        double highest = direct.stream().mapToDouble(Climb::value).reduce(toBeat, Math::max);
        BiFunction<Integer, Work, Climb> retry = (i, own) -> {
            Climb before = direct.get(i);
            if (before.value() > highest - FAR_DOWN && (i < direct.size() - 1 || fewest == 1)) {
                return before;
            }
            LogDensity density = own.in("target").density(target);
            Climb after = climbFrom(drawStart(density, draw, work.random(done + i)), density, detour, highest, own);
            Climb kept = after.value() > before.value() + FAR_DOWN ? after : before;
            return new Climb(
                    kept.position(), kept.value(), before.evaluations() + after.evaluations(), kept.converged());
        };
        return work.in("detours from " + done).each(direct.size(), Climb.class, retry, i -> {});
    }

    /**
     * Climbs from the best optimum with some coordinates drawn afresh, until that stops paying. Local optima of a
     * kinetic model often have most parameters right, so this reaches peaks that few random starts do.
     */
    private void hop(
            Supplier<LogDensity> target, Peaks peaks, Function<RandomGenerator, double[]> draw, int starts, Work work) {
        int count = Math.min(BATCH, starts);
        int patience = Math.max(2, Math.min(starts, MAX_BY_DEFAULT) / BATCH / 2);
        int idle = 0;
        for (int round = 0; idle < patience && round < MAX_HOP_ROUNDS; round++) {
            double toBeat = peaks.highest();
            double[] base = peaks.optima().get(0).position();
            Work part = work.part(round);
            Runnable tick = work.stage("hopping", (long) idle * count, (long) patience * count);
            BiFunction<Integer, Work, Climb> hop =
                    (i, own) -> optimizer.climb(own.density(target), mixed(base, draw, part.random(i)), 1, toBeat);
            List<Climb> hops = part.in("hops").each(count, Climb.class, hop, i -> tick.run());
            part.in("peaks").evaluating(target, density -> peaks.add(density.get(), hops, false));
            idle = peaks.highest() > toBeat + Peaks.SAME_HEIGHT ? 0 : idle + 1;
        }
    }

    private void leavePlateau(
            Supplier<LogDensity> target,
            Peaks peaks,
            Function<RandomGenerator, double[]> draw,
            List<Climb> climbs,
            Work work) {
        int idle = 0;
        for (int round = 0;
                idle < 2 && round < MAX_HOP_ROUNDS && isFlat(peaks.optima().get(0));
                round++) {
            double toBeat = peaks.highest();
            Work part = work.part(round);
            Runnable tick = work.stage("searching other magnitudes", (long) idle * BATCH, 2L * BATCH);
            BiFunction<Integer, Work, Climb> climb = (i, own) -> {
                LogDensity density = own.density(target);
                return optimizer.climb(density, drawStart(density, draw, part.random(i)), 1, toBeat);
            };
            List<Climb> batch = part.in("climbs").each(BATCH, Climb.class, climb, i -> tick.run());
            climbs.addAll(part.in("peaks").evaluating(target, density -> peaks.add(density.get(), batch, true)));
            idle = peaks.highest() > toBeat + Peaks.SAME_HEIGHT ? 0 : idle + 1;
        }
    }

    private static boolean isFlat(Optimum optimum) {
        return !optimum.curvature().definite()
                || Vectors.largestMagnitude(optimum.gaussian().sds()) > FLAT;
    }

    private static double[] mixed(double[] base, Function<RandomGenerator, double[]> draw, RandomGenerator random) {
        double[] fresh = draw.apply(random);
        int certain = random.nextInt(base.length);
        double share = Math.min(0.3, 4.0 / base.length);
        double[] start = new double[base.length];
        Arrays.setAll(start, i -> i == certain || random.nextDouble() < share ? fresh[i] : base[i]);
        return start;
    }

    private static boolean isConfirmed(Search search, boolean trapped) {
        int starts = search.climbs().size();
        return ((search.best().starts() == starts && !trapped) || starts >= MIN_WHEN_RUGGED)
                && search.contenders().stream().allMatch(optimum -> optimum.starts() >= CONFIRMATIONS);
    }

    private Climb climbFrom(
            double[] start, LogDensity density, @Nullable Supplier<LogDensity> byWayOf, double toBeat, Work work) {
        if (byWayOf == null) {
            return optimizer.climb(density, start, 1, toBeat);
        }
        Climb first = optimizer.climb(work.in("approach").density(byWayOf), start, 1, Double.NEGATIVE_INFINITY);
        Climb second = optimizer.climb(density, first.position(), 1, toBeat);
        return new Climb(
                second.position(), second.value(), first.evaluations() + second.evaluations(), second.converged());
    }

    private static double[] drawStart(
            LogDensity density, Function<RandomGenerator, double[]> draw, RandomGenerator random) {
        Point best = Point.valueOnly(density, draw.apply(random));
        for (int i = 1; i < CANDIDATES || (best.failed() && i < MAX_DRAWS); i++) {
            Point candidate = Point.valueOnly(density, draw.apply(random));
            best = candidate.value() > best.value() ? candidate : best;
        }
        return best.position();
    }
}
