package org.entromatch.forward.internal.master;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.process.Propensities;

/**
 * One way in which probability moves between the points of a lattice.
 *
 * @param step by state: a jump's molecules or nodes, the direction of a drift, or one where a variance spreads
 * @param burst the state of which a jump makes a geometric number more, with this mean; or -1
 */
record Channel(Motion motion, int[] step, Expr rate, int burst, Expr mean) {
    /** What the rate is a rate of. */
    enum Motion {
        JUMP,
        DRIFT,
        SPREAD
    }

    /**
     * Reactions are channels themselves, and equations beside them are a drift each way and a spread. A model of equations alone
     * jumps up and down a grid of spacing h, with the rates {@code (√(X² + f²h²) ± f h) / 2h²}. They are positive, and match the
     * drift f exactly and the variance X to second order (Kushner and Dupuis 2001).
     */
    static List<Channel> of(Prepared model, List<Expr> spacings) {
        Network network = model.network();
        int n = network.states().size();
        List<Channel> channels = new ArrayList<>();
        List<Expr> rates = Propensities.of(model);
        for (Network.Reaction reaction : network.reactions()) {
            Optional<Network.Burst> burst = reaction.bursts().stream().findFirst();
            channels.add(new Channel(
                    Motion.JUMP,
                    IntStream.range(0, n)
                            .map(i -> (int) Math.rint(reaction.change().getOrDefault(i, 0.0) / reaction.molecule()))
                            .toArray(),
                    rates.get(channels.size()),
                    burst.map(Network.Burst::state).orElse(-1),
                    model.timetable().frozen(burst.map(Network.Burst::mean).orElse(Exprs.ZERO))));
        }
        List<Map<Integer, Expr>> diffusion =
                DriftDiffusion.of(DriftDiffusion.withoutReactions(network)).diffusion();
        for (int i = 0; i < n; i++) {
            Expr drift = model.timetable().frozen(network.states().get(i).drift());
            Expr variance = model.timetable().frozen(diffusion.get(i).getOrDefault(i, Exprs.ZERO));
            Expr push = mul(drift, spacings.get(i));
            for (int direction : new int[] {1, -1}) {
                if (network.reactions().isEmpty()) {
                    channels.add(along(
                            Motion.JUMP,
                            n,
                            i,
                            direction,
                            div(
                                    add(sqrt(add(square(variance), square(push))), mul(direction, push)),
                                    mul(2, square(spacings.get(i))))));
                } else if (!drift.is(0)) {
                    channels.add(along(Motion.DRIFT, n, i, direction, mul(direction, drift)));
                }
            }
            if (!network.reactions().isEmpty() && !variance.is(0)) {
                channels.add(along(Motion.SPREAD, n, i, 1, variance));
            }
        }
        return List.copyOf(channels);
    }

    private static Channel along(Motion motion, int n, int state, int direction, Expr rate) {
        int[] step = new int[n];
        step[state] = direction;
        return new Channel(motion, step, max(Exprs.ZERO, rate), -1, Exprs.ZERO);
    }

    /** The rate; and of a burst, the chances that it goes on after a molecule and that it ends. */
    List<Expr> outputs() {
        Expr ends = recip(add(Exprs.ONE, max(Exprs.ZERO, mean)));
        return burst < 0 ? List.of(rate) : List.of(rate, mul(max(Exprs.ZERO, mean), ends), ends);
    }

    /** How many outputs it has. */
    int width() {
        return burst < 0 ? 1 : 3;
    }

    /** Whether a burst can be made one molecule at a time, since its mean reads nothing that it changes. */
    boolean canUnfold(List<Expr> states) {
        Set<Expr> read = Graphs.symbols(mean);
        return IntStream.range(0, step.length)
                .noneMatch(i -> (step[i] != 0 || i == burst) && read.contains(states.get(i)));
    }
}
