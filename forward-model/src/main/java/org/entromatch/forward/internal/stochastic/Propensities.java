package org.entromatch.forward.internal.stochastic;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;

/** The rates of jumps: zero where a reaction lacks its reactants, or where its formula is negative. */
public final class Propensities {
    private final List<Expr> states;
    private final Set<Expr> stateSet;

    /** The states that are always whole numbers, and never negative. */
    private final Set<Integer> counts = new HashSet<>();

    Propensities(Network network) {
        states = network.stateSymbols();
        stateSet = Set.copyOf(states);
        IntStream.range(0, states.size())
                .filter(i -> isCount(network.states().get(i).initial()))
                .forEach(counts::add);
        network.events().forEach(event -> counts.removeAll(event.assignments().keySet()));
        for (Network.Reaction reaction : network.reactions()) {
            reaction.meanChange().keySet().stream()
                    .filter(i -> reaction.molecule() != 1
                            || !Network.isWhole(reaction.change().getOrDefault(i, 0.0)))
                    .forEach(counts::remove);
        }
    }

    /** By reaction, with the switches read from their slots. */
    public static List<Expr> of(Prepared model) {
        var propensities = new Propensities(model.network());
        return model.network().reactions().stream()
                .map(reaction ->
                        propensities.guarded(reaction, model.timetable().frozen(reaction.propensity())))
                .toList();
    }

    private static boolean isCount(Law law) {
        return law.isExact()
                ? law.mean().isConstant()
                        && law.mean().value() >= 0
                        && Network.isWhole(law.mean().value())
                : law.family().isCount();
    }

    Expr guarded(Network.Reaction reaction, Expr rate) {
        Expr result = ifElse(less(rate, Exprs.ZERO), Exprs.ZERO, rate);
        for (Map.Entry<Integer, Double> need : reaction.needs().entrySet()) {
            Expr amount = states.get(need.getKey());
            // A guard that mass action makes needless would be a branch that cannot be predicted.
            if (need.getValue() != 1 || !counts.contains(need.getKey()) || !vanishesWith(rate, amount)) {
                result = ifElse(less(amount, constant(need.getValue() * (1 - 1e-9))), Exprs.ZERO, result);
            }
        }
        return result;
    }

    /** Whether a rate is a polynomial in the states, and zero wherever this amount is. */
    private boolean vanishesWith(Expr rate, Expr amount) {
        Set<Expr> varying = Graphs.dependents(List.of(rate), stateSet::contains);
        return varying.stream().allMatch(node -> switch (node.op()) {
                    case SYMBOL, ADD, SUB, MUL -> true;
                    case DIV -> !varying.contains(node.arg(1));
                    default -> false;
                })
                && Graphs.substitute(rate, Map.of(amount, Exprs.ZERO)).is(0);
    }
}
