package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.entromatch.forward.internal.closure.SymbolicGaussian;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;

/**
 * A network with its reactions as Gaussian noise, by the chemical Langevin equation.
 *
 * @param noises each Wiener process's coefficients, by state
 */
record Langevin(List<Expr> drift, List<Map<Integer, Expr>> noises) {
    static Langevin of(Network network) {
        List<Expr> drift = new ArrayList<>();
        List<Map<Integer, Expr>> noises = new ArrayList<>();
        network.states().forEach(state -> drift.add(state.drift()));
        network.noises().forEach(noise -> noises.add(noise.coefficients()));
        network.reactions().forEach(reaction -> add(network, reaction, drift, noises));
        return new Langevin(drift, noises);
    }

    /**
     * The Langevin equation lets amounts fall below zero. A linear rate brings them back and keeps the mean exact, but
     * a nonlinear or autocatalytic one could run away there, so it sees such an amount as zero.
     */
    private static void add(
            Network network, Network.Reaction reaction, List<Expr> drift, List<Map<Integer, Expr>> noises) {
        List<Expr> states = network.stateSymbols();
        var algebra = new SymbolicGaussian(states, false);
        Expr rate = reaction.propensity();
        boolean autocatalytic = reaction.needs().keySet().stream()
                .anyMatch(i -> reaction.change().getOrDefault(i, 0.0) > 0
                        || reaction.bursts().stream().anyMatch(burst -> burst.state() == i));
        if (autocatalytic || !algebra.isAffine(rate)) {
            Map<Expr, Expr> clamped = new HashMap<>();
            for (int i : algebra.statesIn(rate)) {
                if (network.reactions().stream()
                        .anyMatch(other -> other.meanChange().containsKey(i))) {
                    clamped.put(states.get(i), ifElse(less(states.get(i), Exprs.ZERO), Exprs.ZERO, states.get(i)));
                }
            }
            rate = Graphs.substitute(rate, clamped);
        }
        Map<Integer, Expr> noise = new TreeMap<>();
        for (Map.Entry<Integer, Expr> change : reaction.meanChange().entrySet()) {
            drift.set(change.getKey(), Exprs.add(drift.get(change.getKey()), mul(change.getValue(), rate)));
            noise.put(change.getKey(), mul(change.getValue(), sqrt(rate)));
        }
        noises.add(noise);
        for (Network.Burst burst : reaction.bursts()) {
            noises.add(new TreeMap<>(Map.of(burst.state(), sqrt(mul(burst.variance(), rate)))));
        }
    }
}
