package org.entromatch.forward.internal.closure;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.mul;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Factors;
import org.entromatch.forward.internal.network.Network;

/**
 * A network as an Itô process. Reactions with rates r and changes v give {@code f = Σ E[v] r} and {@code X = Σ E[v vᵀ]
 * r}; only a burst makes v random.
 *
 * @param diffusion the entries of X on and below the diagonal that are not zero: by row, then column
 */
public record DriftDiffusion(List<Expr> drift, List<Map<Integer, Expr>> diffusion) {
    public static DriftDiffusion of(Network network) {
        return of(
                network,
                network.reactions().stream().map(Network.Reaction::propensity).toList());
    }

    /** With other rates for the reactions. */
    static DriftDiffusion of(Network network, List<Expr> rates) {
        List<Expr> drift = new ArrayList<>();
        List<Map<Integer, Expr>> diffusion = new ArrayList<>();
        for (Network.State state : network.states()) {
            drift.add(state.drift());
            diffusion.add(new TreeMap<>());
        }
        for (int k = 0; k < rates.size(); k++) {
            Network.Reaction reaction = network.reactions().get(k);
            Expr rate = rates.get(k);
            Map<Integer, Expr> change = reaction.meanChange();
            change.forEach((i, step) -> {
                drift.set(i, add(drift.get(i), mul(step, rate)));
                change.forEach((j, other) -> diffusion.get(i).merge(j, mul(mul(step, other), rate), Exprs::add));
            });
            reaction.bursts()
                    .forEach(burst ->
                            diffusion.get(burst.state()).merge(burst.state(), mul(burst.variance(), rate), Exprs::add));
        }
        for (Network.Noise noise : network.noises()) {
            noise.coefficients().forEach((i, a) -> noise.coefficients()
                    .forEach((j, b) -> diffusion.get(i).merge(j, Factors.withoutPairedRoots(a, b), Exprs::add)));
        }
        for (int i = 0; i < diffusion.size(); i++) {
            int row = i;
            diffusion
                    .get(i)
                    .entrySet()
                    .removeIf(entry -> entry.getKey() > row || entry.getValue().is(0));
        }
        return new DriftDiffusion(drift, diffusion);
    }

    /** The network in which each reaction has become its mean drift. */
    public static Network withoutReactions(Network network) {
        List<Expr> drifts = of(network).drift();
        List<Network.State> states = new ArrayList<>();
        for (Network.State state : network.states()) {
            states.add(new Network.State(state.name(), state.initial(), drifts.get(states.size()), state.hidden()));
        }
        return new Network(
                network.parameters(),
                network.inputs(),
                List.copyOf(states),
                List.of(),
                network.noises(),
                network.events(),
                network.observables(),
                network.definitions(),
                network.outputs(),
                network.timing());
    }
}
