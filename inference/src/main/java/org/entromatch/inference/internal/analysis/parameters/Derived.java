package org.entromatch.inference.internal.analysis.parameters;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.entromatch.common.Estimate;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.fit.posterior.Estimates;
import org.entromatch.inference.internal.run.Run;

/** The named expressions that depend on estimated parameters, and on nothing but parameters. */
public final class Derived {
    private static final int MAX = 200;

    private Derived() {}

    public static List<Estimate> of(Run run, Consumer<String> notes) {
        List<Expr> estimated = run.names().stream().map(Exprs::symbol).toList();
        List<Network.Definition> derived = definitions(run.problem().network());
        if (derived.size() > MAX) {
            notes.accept("Only the first " + MAX + " of " + derived.size() + " derived quantities have rows.");
        }
        return derived.stream()
                .limit(MAX)
                .map(definition -> row(run, definition, estimated, notes))
                .toList();
    }

    /** With the values of fixed parameters in their places. */
    public static List<Network.Definition> definitions(Network network) {
        List<Expr> estimated = network.estimated().stream()
                .map(parameter -> symbol(parameter.name()))
                .toList();
        Map<Expr, Expr> fixed = new HashMap<>();
        network.parameters().forEach(parameter -> fixed.put(symbol(parameter.name()), constant(parameter.value())));
        estimated.forEach(fixed::remove);
        return network.definitions().stream()
                .filter(definition -> !estimated.contains(symbol(definition.name())))
                .map(definition ->
                        new Network.Definition(definition.name(), Graphs.substitute(definition.value(), fixed)))
                .filter(definition ->
                        !definition.value().isConstant() && estimated.containsAll(Graphs.symbols(definition.value())))
                .toList();
    }

    private static Estimate row(Run run, Network.Definition definition, List<Expr> estimated, Consumer<String> notes) {
        BoundFunction function = CompiledFunction.of(List.of(definition.value()), estimated, List.of())
                .bind(new Slots(0));
        double[] value = new double[1];
        ToDoubleFunction<double[]> quantity = parameters -> {
            function.apply(0, parameters, value);
            return value[0];
        };
        double[][] chains = run.draws().of(quantity);
        boolean finite = Arrays.stream(chains).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
        if (!finite) {
            notes.accept(definition.name() + " is not finite in every draw, so it has no summary.");
        }
        return Estimates.of(definition.name(), quantity.applyAsDouble(run.best()), finite ? chains : new double[0][]);
    }
}
