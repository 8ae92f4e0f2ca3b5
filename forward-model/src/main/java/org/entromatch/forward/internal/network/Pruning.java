package org.entromatch.forward.internal.network;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.observation.Law;

/** Takes out of a network the states on which nothing measured depends. That changes no likelihood. */
public final class Pruning {
    private final Network whole;
    private final List<Expr> symbols;
    private final BitSet kept = new BitSet();

    private Pruning(Network whole) {
        this.whole = whole;
        symbols = whole.stateSymbols();
    }

    /** The network itself, if it has no such states. */
    public static Network of(Network network) {
        var pruning = new Pruning(network);
        network.observables().forEach(each -> each.law().arguments().forEach(pruning::keep));
        for (Event event : network.events()) {
            pruning.keep(event.trigger());
            pruning.keep(event.precedence().priority());
        }
        return pruning.kept.cardinality() == network.states().size() ? network : pruning.pruned();
    }

    private void keep(Expr formula) {
        Graphs.symbols(formula).stream().mapToInt(symbols::indexOf).forEach(this::keep);
    }

    /** A state, and all that moves it. */
    private void keep(int state) {
        if (state < 0 || kept.get(state)) {
            return;
        }
        kept.set(state);
        keep(whole.states().get(state).drift());
        whole.states().get(state).initial().arguments().forEach(this::keep);
        whole.noises().forEach(noise -> keep(noise.coefficients().getOrDefault(state, Exprs.ZERO)));
        whole.events().forEach(event -> event.laws()
                .getOrDefault(state, Law.exact(Exprs.ZERO))
                .arguments()
                .forEach(this::keep));
        for (Network.Reaction reaction : whole.reactions()) {
            if (reaction.change().containsKey(state)
                    || reaction.bursts().stream().anyMatch(each -> each.state() == state)) {
                keep(reaction.propensity());
                reaction.needs().keySet().forEach(this::keep);
                reaction.bursts().stream().filter(each -> each.state() == state).forEach(each -> keep(each.mean()));
            }
        }
    }

    private Network pruned() {
        return new Network(
                whole.parameters(),
                whole.inputs(),
                kept.stream().mapToObj(whole.states()::get).toList(),
                whole.reactions().stream()
                        .map(this::pruned)
                        .filter(each ->
                                !each.change().isEmpty() || !each.bursts().isEmpty())
                        .toList(),
                whole.noises().stream()
                        .map(each -> new Network.Noise(each.label(), renumbered(each.coefficients())))
                        .filter(each -> !each.coefficients().isEmpty())
                        .toList(),
                // Experiments name events by their places, so even an empty one stays.
                whole.events().stream()
                        .map(each -> each.with(renumbered(each.laws())))
                        .toList(),
                whole.observables(),
                whole.definitions().stream().filter(this::stillHolds).toList(),
                whole.outputs().stream().filter(this::stillHolds).toList(),
                whole.timing());
    }

    private Network.Reaction pruned(Network.Reaction reaction) {
        return new Network.Reaction(
                reaction.name(),
                renumbered(reaction.needs()),
                renumbered(reaction.change()),
                reaction.propensity(),
                reaction.netRate(),
                reaction.bursts().stream()
                        .filter(each -> kept.get(each.state()))
                        .map(each -> new Network.Burst(placeOf(each.state()), each.mean(), each.unit()))
                        .toList(),
                reaction.molecule());
    }

    private boolean stillHolds(Network.Definition definition) {
        return Graphs.symbols(definition.value()).stream()
                .mapToInt(symbols::indexOf)
                .allMatch(state -> state < 0 || kept.get(state));
    }

    private <T> Map<Integer, T> renumbered(Map<Integer, T> byState) {
        Map<Integer, T> renumbered = new TreeMap<>();
        byState.forEach((state, value) -> {
            if (kept.get(state)) {
                renumbered.put(placeOf(state), value);
            }
        });
        return renumbered;
    }

    private int placeOf(int state) {
        return kept.get(0, state).cardinality();
    }
}
