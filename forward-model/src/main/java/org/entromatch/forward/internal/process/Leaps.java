package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.ifNegative;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * Single jumps beside whatever moves between them: equations, and reactions that fire many at a time (Haseltine and
 * Rawlings 2002). Each path chooses its own step. The next single jump is found by thinning against a bound on its rate,
 * and ends the step, so it falls at its exact time. A path that gains nothing by leaping is handed to {@link Jumps}.
 */
final class Leaps implements MarkovProcess.Compiled {
    /** After so many jumps, a path asks again whether it should leap. */
    private static final int JUMPS_BETWEEN_PLANS = 4 * Partition.JUMPS_PER_LEAP;

    /** A step of this share of an interval is taken whatever its error, as it must be at a kink or at an event. */
    private static final double SHORTEST = 1e-5;

    private final Frame frame;
    private final @Nullable Jumps jumps;
    private final Partition partition;
    private final MeanCourse course;
    private final Trapezoid trapezoid;
    private final Firing firing;
    private final List<Column> normals;
    private final Column level;
    private final Column began;
    private final Sweep cut;
    private final List<Sweep> noise = new ArrayList<>();
    private final Sweep fire;

    /** Without leaps, every reaction fires singly. */
    Leaps(Frame frame, boolean leaps) {
        this.frame = frame;
        List<Expr> rates = Propensities.of(frame.model);
        List<Expr> drift = frame.network.states().stream()
                .map(state -> frame.frozen(state.drift()))
                .toList();
        var wiener = new Wiener(
                frame,
                frame.network.noises().stream().map(Network.Noise::coefficients).toList());
        jumps = frame.network.isPureJump() ? new Jumps(frame) : null;
        partition = new Partition(frame, rates, leaps);
        course = new MeanCourse(frame, partition, rates, drift, wiener.variances());
        trapezoid = new Trapezoid(frame, partition, course, rates, drift);
        firing = new Firing(frame);
        normals = frame.layout.columns(wiener.count());
        level = frame.layout.column();
        began = frame.layout.column();
        cut = frame.layout.sweep(cut());
        if (wiener.count() > 0) {
            noise.add(frame.layout.sweep(halfOfTheNoise(wiener, false)));
            noise.add(frame.layout.sweep(halfOfTheNoise(wiener, true)));
        }
        fire = frame.layout.sweep(fire(frame.now(rates)));
    }

    /** Ends a step at a candidate for a single jump, and lets the next one be as long as this one's error allows. */
    private Map<Column, Expr> cut() {
        Expr length = partition.length.symbol();
        Expr wait = div(frame.draws.first.symbol(), course.bound.symbol());
        Expr early = sub(wait, length);
        Expr growth = Frame.larger(div(constant(0.9), sqrt(course.error.symbol())), Exprs.ONE);
        return Map.of(
                partition.length,
                ifNegative(early, wait, length),
                level,
                ifNegative(
                        early,
                        mul(frame.draws.second.symbol(), course.bound.symbol()),
                        constant(Double.POSITIVE_INFINITY)),
                frame.reach,
                mul(length, Frame.smaller(growth, constant(8))),
                began,
                frame.clock.symbol());
    }

    /** A tilt shifts each normal, which has the likelihood ratio of Girsanov's theorem. */
    private Map<Column, Expr> halfOfTheNoise(Wiener wiener, boolean reversed) {
        Expr root = sqrt(mul(0.5, partition.length.symbol()));
        List<Expr> shifted = new ArrayList<>(Frame.symbols(normals));
        Expr logRatio = frame.logRatio.symbol();
        for (int j = 0; frame.tilt != null && j < shifted.size(); j++) {
            List<Expr> column = frame.now(wiener.column(j));
            Expr shift = Exprs.ZERO;
            for (int i = 0; i < column.size(); i++) {
                shift = add(shift, mul(mul(root, column.get(i)), frame.tilt.slope(Map.of(i, 1.0))));
            }
            logRatio = sub(logRatio, mul(shift, add(shifted.get(j), mul(0.5, shift))));
            shifted.set(j, add(shifted.get(j), shift));
        }
        Map<Column, Expr> after =
                Frame.assigning(frame.states, wiener.platen(root, shifted, frame.clock.symbol(), reversed));
        after.put(frame.logRatio, logRatio);
        return after;
    }

    private Map<Column, Expr> fire(List<Expr> rates) {
        List<Expr> single = IntStream.range(0, rates.size())
                .mapToObj(k -> mul(sub(Exprs.ONE, partition.many.get(k)), rates.get(k)))
                .toList();
        // A leap that was taken back has not reached its candidate.
        Expr reached =
                ifElse(less(began.symbol(), frame.clock.symbol()), level.symbol(), constant(Double.POSITIVE_INFINITY));
        Map<Column, Expr> after = Frame.assigning(
                frame.states, firing.at(reached, single, frame.clock.symbol()).state());
        after.put(frame.check, add(sum(frame.symbols.stream().map(Exprs::abs).toList()), sum(rates)));
        return after;
    }

    @Override
    public MarkovProcess bind(Slots slots, Steps steps, Assignments assignments) {
        return new OwnClocks(frame, slots, assignments) {
            private final @Nullable Lanes jumping = jumps == null ? null : newLanes();

            @Override
            void run(Lanes paths, double from, double to, long most) {
                paths.bench.set(partition.share, steps.share());
                paths.bench.set(partition.longest, steps.step());
                if (jumping != null) {
                    // Work that was broken off may have left some behind.
                    tilted(jumping).count = 0;
                }
                for (long done = 0; paths.count > 0 && done < most; done += Partition.JUMPS_PER_LEAP) {
                    paths.run(partition.plan);
                    boolean someJump = jumping != null && handOver(paths, jumping);
                    if (paths.count > 0) {
                        step(paths, SHORTEST * (to - from));
                        paths.retire(to);
                    }
                    if (someJump && jumps != null && jumping != null) {
                        jumps.run(jumping, to, JUMPS_BETWEEN_PLANS);
                        done += JUMPS_BETWEEN_PLANS;
                        jumping.fill(frame.until, to);
                        jumping.fill(frame.reach, to - from);
                        while (jumping.count > 0) {
                            jumping.move(jumping.count - 1, paths);
                        }
                    }
                }
            }
        };
    }

    private boolean handOver(Lanes paths, Lanes jumping) {
        for (int lane = paths.count - 1; lane >= 0; lane--) {
            if (!(paths.values[partition.gain.offset() + lane] > 0)) {
                paths.move(lane, jumping);
            }
        }
        if (jumping.count > 0 && paths.count > 0) {
            paths.run(partition.plan);
        }
        paths.spend(10.0 * jumping.count);
        return jumping.count > 0;
    }

    /** Half the noise of the equations comes first and half last, which keeps the second order (Strang 1968). */
    private void step(Lanes lanes, double shortest) {
        do {
            lanes.run(course.predict);
        } while (shorten(lanes, shortest));
        lanes.run(frame.draws.waits);
        lanes.run(cut);
        addNoise(lanes, 0);
        if (!noise.isEmpty() || hasCandidate(lanes)) {
            lanes.run(course.predict);
        }
        trapezoid.leap(lanes);
        addNoise(lanes, 1);
        firing.prepare(lanes);
        lanes.run(fire);
        if (frame.watch != null) {
            frame.watch.fireDue(lanes);
        }
    }

    /** No random number has been drawn yet, so this biases nothing. */
    private boolean shorten(Lanes lanes, double shortest) {
        boolean any = false;
        for (int lane = 0; lane < lanes.count; lane++) {
            double error = lanes.values[course.error.offset() + lane];
            int at = partition.length.offset() + lane;
            if (!(error <= 1) && lanes.values[at] > shortest) {
                lanes.values[at] = Math.max(shortest, lanes.values[at] * (error < 16 ? 0.8 / Math.sqrt(error) : 0.2));
                any = true;
            }
        }
        return any;
    }

    private boolean hasCandidate(Lanes lanes) {
        for (int lane = 0; lane < lanes.count; lane++) {
            if (lanes.values[level.offset() + lane] < Double.POSITIVE_INFINITY) {
                return true;
            }
        }
        return false;
    }

    private void addNoise(Lanes lanes, int half) {
        if (!noise.isEmpty()) {
            frame.draws.normals(lanes.bench, normals, lanes.count);
            lanes.run(noise.get(half));
        }
    }
}
