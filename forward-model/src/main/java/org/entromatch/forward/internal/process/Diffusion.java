package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.LongToDoubleFunction;
import org.entromatch.common.Scheme;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Layout.Setting;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.jspecify.annotations.Nullable;

/**
 * A diffusion, whose paths all take the same steps. Reactions enter by the {@link Langevin} equation.
 *
 * <p>The default is Strang splitting: half a step of drift by the classical Runge-Kutta formula, a step of noise, and
 * half a step of drift. Every part has weak order two and the composition is symmetric, so the whole has too.
 */
final class Diffusion implements MarkovProcess.Compiled {
    /** A blow-up is placed to within so many steps. */
    private static final int STEPS_BETWEEN_CHECKS = 32;

    private final Frame frame;
    private final boolean splits;
    private final List<Expr> drift;
    private final List<Column> normals;
    private final List<Column> increments;
    private final Setting time;
    private final Setting rootOfNoiseStep;
    private final Setting driftStep;

    /** A step of noise and then one of drift, with the Wiener processes in one order and in the other. */
    private final Sweep[] turns = new Sweep[2];

    private final Sweep check;
    private final @Nullable Bridge bridge;

    Diffusion(Prepared model, Scheme scheme, boolean steered) {
        frame = new Frame(model, steered);
        splits = scheme == Scheme.SPLITTING;
        Langevin langevin = Langevin.of(frame.network);
        drift = langevin.drift().stream().map(frame::frozen).toList();
        var wiener = new Wiener(frame, langevin.noises());
        normals = frame.layout.columns(wiener.count());
        increments = frame.layout.columns(wiener.count());
        time = frame.layout.setting();
        rootOfNoiseStep = frame.layout.setting();
        driftStep = frame.layout.setting();
        turns[0] = sweep(splits ? splitting(wiener, false) : euler(wiener));
        turns[1] = splits && !wiener.isAdditive() ? sweep(splitting(wiener, true)) : turns[0];
        check = frame.layout.sweep(
                Map.of(frame.check, sum(frame.symbols.stream().map(Exprs::abs).toList())));
        bridge = steered && wiener.count() > 0 ? new Bridge(frame, wiener, normals) : null;
    }

    private Sweep sweep(List<Expr> state) {
        return frame.layout.sweep(Frame.assigning(frame.states, state));
    }

    private List<Expr> euler(Wiener wiener) {
        List<Expr> x = Frame.moved(frame.symbols, driftStep.symbol(), drift);
        for (int j = 0; j < wiener.count(); j++) {
            x = Frame.moved(x, mul(rootOfNoiseStep.symbol(), normals.get(j).symbol()), wiener.column(j));
        }
        return frame.at(x, frame.symbols, time.symbol());
    }

    private List<Expr> splitting(Wiener wiener, boolean reversed) {
        Expr t = time.symbol();
        Expr step = driftStep.symbol();
        Expr half = mul(0.5, step);
        List<Expr> x = wiener.platen(rootOfNoiseStep.symbol(), Frame.symbols(normals), t, reversed);
        List<Expr> k1 = frame.at(drift, x, t);
        List<Expr> k2 = frame.at(drift, Frame.moved(x, half, k1), add(t, half));
        List<Expr> k3 = frame.at(drift, Frame.moved(x, half, k2), add(t, half));
        List<Expr> k4 = frame.at(drift, Frame.moved(x, step, k3), add(t, step));
        List<Expr> total = Frame.moved(Frame.moved(k1, Exprs.ONE, k4), constant(2), Frame.moved(k2, Exprs.ONE, k3));
        return Frame.moved(x, mul(1.0 / 6, step), total);
    }

    @Override
    public MarkovProcess bind(Slots slots, Steps steps, Assignments assignments) {
        return new Bound(slots, steps, new Lanes(frame, slots, assignments));
    }

    @Override
    public boolean isInLockstep() {
        return true;
    }

    private final class Bound implements MarkovProcess {
        private final Slots slots;
        private final Steps steps;
        private final Lanes lanes;

        Bound(Slots slots, Steps steps, Lanes lanes) {
            this.slots = slots;
            this.steps = steps;
            this.lanes = lanes;
        }

        @Override
        public void advance(Swarm paths, double from, double to) {
            long count = steps.count(to - from);
            cross(paths, count, k -> k == count ? to : from + k * (to - from) / count, k -> {});
        }

        /** The stretches are the steps. */
        @Override
        public void advance(Swarm paths, List<? extends Stretch> stretches, double strength) {
            int count = stretches.size();
            cross(
                    paths,
                    count,
                    k -> k == count
                            ? stretches.get(count - 1).to()
                            : stretches.get((int) k).from(),
                    bridge == null ? k -> {} : bridge.along(lanes, slots, stretches, strength));
        }

        /** The two half steps of drift between two steps of noise are taken as one, unless triggers must see between. */
        private void cross(Swarm paths, long count, LongToDoubleFunction boundary, LongConsumer steer) {
            double end = boundary.applyAsDouble(count);
            Watch watch = frame.watch;
            for (int next = 0; next < paths.size(); ) {
                next = lanes.load(paths, next, boundary.applyAsDouble(0), end);
                for (long k = 0; k < count && lanes.count > 0; k++) {
                    double from = boundary.applyAsDouble(k);
                    double to = boundary.applyAsDouble(k + 1);
                    double middle = (from + to) / 2;
                    boolean pauses = k + 1 == count || watch != null;
                    if (splits && (k == 0 || watch != null)) {
                        normals.forEach(normal -> lanes.fill(normal, 0));
                        step(0, from, 0, middle - from);
                    }
                    drawNormals();
                    steer.accept(k);
                    if (splits) {
                        step(k, middle, to - from, (pauses ? to : (to + boundary.applyAsDouble(k + 2)) / 2) - middle);
                    } else {
                        step(k, from, to - from, to - from);
                    }
                    if (pauses || k % STEPS_BETWEEN_CHECKS == 0) {
                        lanes.fill(frame.clock, to);
                        if (watch != null) {
                            watch.fireDue(lanes);
                        }
                        lanes.run(check);
                        lanes.retire(k + 1 == count ? end : Double.POSITIVE_INFINITY);
                    }
                }
            }
        }

        private void drawNormals() {
            frame.draws.normals(lanes.bench, normals, lanes.count);
            for (int part = 1; part < steps.coupling(); part++) {
                double share = part == steps.coupling() - 1 ? 1 / Math.sqrt(steps.coupling()) : 1;
                frame.draws.normals(lanes.bench, increments, lanes.count);
                for (int j = 0; j < normals.size(); j++) {
                    int sum = normals.get(j).offset();
                    int increment = increments.get(j).offset();
                    for (int lane = 0; lane < lanes.count; lane++) {
                        lanes.values[sum + lane] = share * (lanes.values[sum + lane] + lanes.values[increment + lane]);
                    }
                }
            }
        }

        private void step(long turn, double from, double ofNoise, double ofDrift) {
            lanes.bench.set(time, from);
            lanes.bench.set(rootOfNoiseStep, Math.sqrt(ofNoise));
            lanes.bench.set(driftStep, ofDrift);
            lanes.run(turns[(int) (turn & 1)]);
        }
    }
}
