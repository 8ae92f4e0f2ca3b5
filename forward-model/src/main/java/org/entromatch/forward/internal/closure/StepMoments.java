package org.entromatch.forward.internal.closure;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.polynomial;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Exits;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Timing;

/** The mean and covariance of the state after one of a model's fixed steps, given the state before it. */
public final class StepMoments {
    /** Below this, a series keeps the digits that {@code 1 - exp(-x)} loses. */
    private static final double SMALL = 1e-3;

    private StepMoments() {}

    /** The Gaussian after a step of {@link Timing#STEP}. */
    public static List<Expr> of(Closure closure, Network network) {
        DriftDiffusion process = perUnitOfTime(network, closure.gaussian().hasCovariance());
        process.diffusion().forEach(row -> row.replaceAll((column, entry) -> mul(Timing.STEP, entry)));
        List<Expr> states = network.stateSymbols();
        return GaussianMaps.after(
                closure,
                IntStream.range(0, states.size())
                        .mapToObj(i -> add(
                                states.get(i), mul(Timing.STEP, process.drift().get(i))))
                        .toList(),
                process.diffusion());
    }

    /** A step's mean change and covariance, over its length. Gamma noise is taken to second order, or left out. */
    public static DriftDiffusion perUnitOfTime(Network network, boolean noisy) {
        List<Expr> states = network.stateSymbols();
        List<Network.Reaction> reactions = network.reactions();

        List<Expr> firings = new ArrayList<>(
                reactions.stream().map(Network.Reaction::propensity).toList());
        List<Expr> chances = new ArrayList<>(Collections.nCopies(firings.size(), Exprs.ZERO));
        Map<Integer, List<Integer>> exits = Exits.of(network);
        exits.forEach((state, own) -> {
            List<Expr> hazards = own.stream()
                    .map(k -> Exits.hazard(
                            firings.get(k), states.get(state), reactions.get(k).molecule()))
                    .toList();
            Expr x = mul(Timing.STEP, sum(hazards));
            Expr waning = ifElse(
                    less(abs(x), constant(SMALL)),
                    polynomial(x, 1, -0.5, 1 / 6.0, -1 / 24.0),
                    div(sub(Exprs.ONE, exp(neg(x))), x));
            for (int j = 0; j < own.size(); j++) {
                firings.set(own.get(j), mul(firings.get(own.get(j)), waning));
                chances.set(own.get(j), mul(Timing.STEP, mul(hazards.get(j), waning)));
            }
        });
        DriftDiffusion process = DriftDiffusion.of(network, firings);
        List<Map<Integer, Expr>> covariance = process.diffusion();
        exits.values()
                .forEach(own -> own.forEach(k -> own.forEach(l -> addProduct(
                        covariance,
                        reactions.get(k).meanChange(),
                        reactions.get(l).meanChange(),
                        neg(mul(firings.get(k), chances.get(l)))))));
        if (noisy) {
            addGammaNoise(network.timing(), process.drift(), covariance);
        }
        return process;
    }

    private static void addGammaNoise(Timing timing, List<Expr> means, List<Map<Integer, Expr>> covariance) {
        var differentiator = new Differentiator();
        List<Expr> plain = List.copyOf(means);
        for (int g = 0; g < timing.gammaSds().size(); g++) {
            Expr variance = div(square(timing.gammaSds().get(g)), Timing.STEP);
            Map<Integer, Expr> slopes = new TreeMap<>();
            for (int i = 0; i < means.size(); i++) {
                Expr slope = differentiator.derivative(plain.get(i), Timing.gammaNoise(g));
                slopes.put(i, slope);
                means.set(
                        i,
                        add(
                                means.get(i),
                                mul(mul(0.5, variance), differentiator.derivative(slope, Timing.gammaNoise(g)))));
            }
            addProduct(covariance, slopes, slopes, square(timing.gammaSds().get(g)));
        }
    }

    private static void addProduct(
            List<Map<Integer, Expr>> covariance, Map<Integer, Expr> left, Map<Integer, Expr> right, Expr factor) {
        left.forEach((i, a) -> right.forEach((j, b) -> {
            if (j <= i) {
                covariance.get(i).merge(j, mul(factor, mul(a, b)), Exprs::add);
            }
        }));
    }
}
