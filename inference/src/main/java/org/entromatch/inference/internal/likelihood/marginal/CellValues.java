package org.entromatch.inference.internal.likelihood.marginal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;

/**
 * Carries a cell's effects to other parameters so that its own rates stay what they were. Precise data fix those rates
 * whatever the population's mean and spread, so that is where the cell's mode goes.
 */
final class CellValues {
    /** By effect: the largest formula of parameters and that effect in which it enters linearly, if there is one. */
    private final List<Optional<ToDoubleFunction<double[]>>> formulas;

    /** The free symbols are the parameters, and then the effects. */
    CellValues(Network network, List<String> free, int parameters) {
        List<Expr> symbols = free.stream().map(Exprs::symbol).toList();
        List<Expr> nodes = Graphs.topological(Stream.of(
                        network.rates().stream(),
                        network.states().stream().map(state -> state.initial().mean()),
                        network.observables().stream().map(Observable::signal))
                .flatMap(each -> each)
                .toList());
        var differentiator = new Differentiator();
        formulas = symbols.subList(parameters, symbols.size()).stream()
                .map(effect -> nodes.stream()
                        .filter(node -> Graphs.symbols(node).contains(effect)
                                && Graphs.symbols(node).stream()
                                        .allMatch(symbol -> symbol.equals(effect)
                                                || symbols.subList(0, parameters)
                                                        .contains(symbol))
                                && !Graphs.symbols(differentiator.derivative(node, effect))
                                        .contains(effect)
                                && !differentiator.derivative(node, effect).is(0))
                        .reduce((smaller, larger) -> larger)
                        .map(node -> Graphs.interpreted(node, symbols)))
                .toList();
    }

    /** From the parameters and effects as they were, and the same effects under the new parameters. */
    double[] carried(double[] before, double[] after) {
        int first = before.length - formulas.size();
        double[] effects = Arrays.copyOfRange(before, first, before.length);
        for (int k = 0; k < effects.length; k++) {
            double[] further = Vectors.plus(after, 1, Vectors.unit(after.length, first + k));
            effects[k] += formulas.get(k)
                    .map(formula -> (formula.applyAsDouble(before) - formula.applyAsDouble(after))
                            / (formula.applyAsDouble(further) - formula.applyAsDouble(after)))
                    .filter(Double::isFinite)
                    .orElse(0.0);
        }
        return effects;
    }
}
