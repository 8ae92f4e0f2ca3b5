package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.ifNegative;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.expression.Bits;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Timing;

/** Draws a step's gamma noises in lanes, by the method of Marsaglia and Tsang (2000). The few that it rejects are drawn one by one. */
final class GammaDraws {
    /** Below this variance, the noise is lost in rounding. */
    private static final double NONE = 1e-24;

    /** A tilt changes the noise's rate by at most this share, which keeps the variance of its weight small. */
    private static final double MAX_TILT = 0.6;

    /** By noise. */
    final List<Column> values;

    /** By noise, the standard normal that {@link #draw} needs. */
    final List<Column> normals;

    private final Frame frame;

    private final Column shape;
    private final List<Sweep> sweeps = new ArrayList<>();
    private final List<Sweep> tilts = new ArrayList<>();

    /** The function puts a formula into the terms of a step. */
    GammaDraws(Frame frame, UnaryOperator<Expr> inStep) {
        this.frame = frame;
        List<Expr> sds = frame.network.timing().gammaSds();
        values = frame.layout.columns(sds.size());
        normals = frame.layout.columns(sds.size());
        shape = frame.layout.column();
        for (Expr sd : sds) {
            Column normal = normals.get(sweeps.size());
            Expr variance = inStep.apply(Frame.larger(div(square(sd), Timing.STEP), constant(NONE)));
            // A draw with one more in its shape, times a power of a uniform, serves every shape.
            Expr d = add(recip(variance), constant(2 / 3.0));
            Expr base = add(Exprs.ONE, mul(normal.symbol(), recip(sqrt(mul(9, d)))));
            Expr cube = mul(base, square(base));
            Expr logChance = add(
                    mul(0.5, square(normal.symbol())),
                    mul(
                            d,
                            add(
                                    sub(Exprs.ONE, cube),
                                    mul(3, Bits.logarithm(Frame.larger(base, constant(1e-100)), 0, 7)))));
            Expr boost =
                    exp(Frame.larger(mul(variance, Bits.logarithm(frame.draws.second.symbol(), 0, 6)), constant(-300)));
            Expr drawn = ifNegative(
                    add(logChance, frame.draws.first.symbol()), constant(-1), mul(mul(d, variance), mul(cube, boost)));
            sweeps.add(frame.layout.sweep(Map.of(values.get(sweeps.size()), drawn, shape, recip(variance))));
            if (frame.tilt != null) {
                tilts.add(tilt(frame.tilt, tilts.size(), variance, inStep));
            }
        }
    }

    /** A gamma density times {@code exp(θ g)} is a gamma density at another scale. θ is the lookahead's slope in the noise. */
    private Sweep tilt(Tilt lookahead, int noise, Expr variance, UnaryOperator<Expr> inStep) {
        var differentiator = new Differentiator();
        List<Expr> drift = DriftDiffusion.of(frame.network).drift();
        Expr slope = sum(IntStream.range(0, drift.size())
                .mapToObj(i -> mul(
                        inStep.apply(
                                mul(Timing.STEP, differentiator.derivative(drift.get(i), Timing.gammaNoise(noise)))),
                        lookahead.slope(Map.of(i, 1.0))))
                .toList());
        Expr share = Frame.smaller(Frame.larger(mul(slope, variance), constant(-MAX_TILT)), constant(MAX_TILT));
        Expr rate = sub(Exprs.ONE, share);
        Expr value = div(values.get(noise).symbol(), rate);
        return frame.layout.sweep(Map.of(
                values.get(noise),
                value,
                frame.logRatio,
                sub(
                        frame.logRatio.symbol(),
                        mul(recip(variance), add(mul(share, value), Bits.logarithm(rate, 0, 6))))));
    }

    void draw(Lanes lanes) {
        double[] all = lanes.values;
        for (int g = 0; g < sweeps.size(); g++) {

            lanes.run(frame.draws.waits);
            lanes.run(sweeps.get(g));
            int first = values.get(g).offset();
            for (int lane = 0; lane < lanes.count; lane++) {
                if (all[first + lane] < 0) {
                    double own = all[shape.offset() + lane];
                    all[first + lane] = again(own, lanes.random(lane)) / own;
                }
            }
            lanes.spend(3.0 * lanes.count);
            if (!tilts.isEmpty()) {
                lanes.run(tilts.get(g));
            }
        }
    }

    private static double again(double shape, RandomGenerator random) {
        double d = shape + 2 / 3.0;
        while (true) {
            double normal = random.nextGaussian();
            double cube = Math.pow(1 + normal / Math.sqrt(9 * d), 3);
            if (cube > 0 && Math.log(random.nextDouble()) < 0.5 * normal * normal + d * (1 - cube + Math.log(cube))) {
                return d * cube * Math.pow(random.nextDouble(), 1 / shape);
            }
        }
    }
}
