package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;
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
        IntStream.range(0, states.size())
                .filter(i -> !network.states().get(i).drift().is(0))
                .forEach(counts::remove);
        network.noises().forEach(noise -> counts.removeAll(noise.coefficients().keySet()));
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

    /** A guard that the formula makes needless is left out, since it is a branch that cannot be predicted. */
    Expr guarded(Network.Reaction reaction, Expr rate) {
        Expr result = rate;
        Map<Expr, Double> guarded = new LinkedHashMap<>();
        for (Map.Entry<Integer, Double> need : reaction.needs().entrySet()) {
            Expr amount = states.get(need.getKey());
            if (need.getValue() == 1 && counts.contains(need.getKey()) && vanishesWith(rate, amount)) {
                result = withoutZeroOverZero(result, amount);
            } else {
                guarded.put(amount, need.getValue());
            }
        }
        result = notNegative(result);
        for (Map.Entry<Expr, Double> need : guarded.entrySet()) {
            result = ifElse(less(need.getKey(), constant(need.getValue() * (1 - 1e-9))), Exprs.ZERO, result);
        }
        return result;
    }

    /** Of a rate that is a product of counts and other factors, only those others are tested, and once for all paths. */
    private Expr notNegative(Expr rate) {
        List<Expr> amounts = new ArrayList<>();
        Expr rest = withoutCounts(rate, amounts);
        return amounts.stream().reduce(ifElse(less(rest, Exprs.ZERO), Exprs.ZERO, rest), Exprs::mul);
    }

    private Expr withoutCounts(Expr product, List<Expr> amounts) {
        if (product.op() == Op.SYMBOL && counts.contains(states.indexOf(product))) {
            amounts.add(product);
            return Exprs.ONE;
        }
        return switch (product.op()) {
            case MUL -> mul(withoutCounts(product.arg(0), amounts), withoutCounts(product.arg(1), amounts));
            case DIV ->
                Collections.disjoint(Graphs.symbols(product.arg(1)), stateSet)
                        ? div(withoutCounts(product.arg(0), amounts), product.arg(1))
                        : product;
            default -> product;
        };
    }

    /** Whether a rate is of mass action or of Michaelis and Menten's form, and zero wherever this amount is. */
    private boolean vanishesWith(Expr rate, Expr amount) {
        Set<Expr> varying = Graphs.dependents(List.of(rate), stateSet::contains);
        return varying.stream().allMatch(node -> switch (node.op()) {
                    case SYMBOL, ADD, SUB, MUL -> true;
                    case DIV -> !varying.contains(node.arg(1)) || saturates(node, amount);
                    default -> false;
                })
                && Graphs.substitute(withoutZeroOverZero(rate, amount), Map.of(amount, Exprs.ZERO))
                        .is(0);
    }

    private static boolean saturates(Expr node, Expr amount) {
        return node.op() == Op.DIV
                && node.arg(1).op() == Op.ADD
                && node.arg(1).args().contains(amount);
    }

    /** So that {@code X/(K + X)} is zero where both are. The addition is lost in rounding everywhere else. */
    private static Expr withoutZeroOverZero(Expr rate, Expr amount) {
        return Graphs.rewrite(
                        List.of(rate),
                        (original, node) ->
                                saturates(node, amount) ? div(node.arg(0), add(node.arg(1), constant(1e-100))) : node)
                .get(0);
    }
}
