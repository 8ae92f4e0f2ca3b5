package org.entromatch.inference.internal.likelihood.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Thinning;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.master.Extent;
import org.entromatch.forward.internal.master.MasterEquation;
import org.entromatch.forward.internal.master.Projection;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.likelihood.RowDensity;

/** How a model's observables read the states of its master equation. Threads share it. */
final class Measuring {
    final MasterEquation equation;
    final List<Observable> observables;

    /** As {@link RowDensity} takes them. */
    final CompiledFunction arguments;

    /** By observable: the states of the lattice that it reads, and the effects that only observables do. */
    final int[][] states;

    final int[][] effects;

    /** The inputs that any reads. */
    final int[] inputs;

    final boolean readsTime;
    final boolean readsParameters;

    /** By observable: the variance of its error, that with the effects' share, and then its slope in each state. */
    private final CompiledFunction scatter;

    private final int n;

    Measuring(MasterEquation equation) {
        this.equation = equation;
        Network network = equation.model().network();
        observables = network.observables();
        arguments = equation.compile(RowDensity.arguments(observables));
        List<Expr> symbols = network.stateSymbols();
        n = symbols.size();
        states = new int[observables.size()][];
        effects = new int[observables.size()][];
        var differentiator = new Differentiator();
        List<Expr> outputs = new ArrayList<>();
        for (int o = 0; o < states.length; o++) {
            Observable observable = observables.get(o);
            Set<Expr> read = Set.copyOf(Graphs.topological(observable.law().arguments()));
            states[o] = IntStream.range(0, n)
                    .filter(i -> read.contains(symbols.get(i)) && !equation.isMeasuringEffect(i))
                    .toArray();
            effects[o] = IntStream.range(0, n)
                    .filter(i -> read.contains(symbols.get(i)) && equation.isMeasuringEffect(i))
                    .toArray();
            List<Expr> slopes = symbols.stream()
                    .map(state -> differentiator.derivative(observable.signal(), state))
                    .toList();
            outputs.add(observable.errorVariance());
            outputs.add(Exprs.add(
                    observable.errorVariance(),
                    Exprs.sum(Arrays.stream(effects[o])
                            .mapToObj(i -> Exprs.square(slopes.get(i)))
                            .toList())));
            outputs.addAll(slopes);
        }
        scatter = equation.compile(outputs);
        Set<Expr> read = Set.copyOf(Graphs.topological(RowDensity.arguments(observables)));
        inputs = IntStream.range(0, network.inputs().size())
                .filter(i -> read.contains(Exprs.symbol(network.inputs().get(i).name())))
                .toArray();
        readsTime = read.contains(Exprs.TIME);
        readsParameters = equation.model().free().stream().map(Exprs::symbol).anyMatch(read::contains);
    }

    /** Sets the inputs that observables read. */
    void enter(Readings.Reading reading, Slots slots) {
        for (int i = 0; i < inputs.length; i++) {
            slots.set(equation.model().free().size() + inputs[i], reading.inputs()[i]);
        }
    }

    private Function<double[], double[]> scatterAt(double[] parameters, Protocol protocol) {
        Slots slots = equation.model().newSlots();
        slots.set(0, parameters);
        slots.set(parameters.length, protocol.inputs()[protocol.times().length - 1]);
        return amounts -> {
            double[] out = new double[scatter.outputCount()];
            synchronized (slots) {
                scatter.bind(slots).apply(protocol.end(), Arrays.copyOf(amounts, 2 * n), out);
            }
            return out;
        };
    }

    /** The change of a state that moves some signal by its error, with the other states at typical amounts. */
    Extent.Grain grain(double[] parameters, Protocol protocol, double[] typical) {
        Function<double[], double[]> at = scatterAt(parameters, protocol);
        return (state, amount) -> {
            double[] amounts = typical.clone();
            amounts[state] = amount;
            double[] out = at.apply(amounts);
            return IntStream.range(0, states.length)
                    .filter(o -> Arrays.binarySearch(states[o], state) >= 0)
                    .mapToDouble(o -> Math.sqrt(out[o * (n + 2) + 1]) / Math.abs(out[o * (n + 2) + 2 + state]))
                    .map(grain -> Double.isNaN(grain) ? 0 : grain)
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
        };
    }

    /** By observable, the least sd of its error in any state, on its working scale. It is zero unless that error is normal. */
    double[] finestErrors(double[] parameters, Protocol protocol, Projection projection) {
        Function<double[], double[]> at = scatterAt(parameters, protocol);
        List<double[]> tried = Arrays.stream(Thinning.evenly(projection.size(), 50))
                .mapToObj(state -> at.apply(projection.amounts(state)))
                .toList();
        return IntStream.range(0, states.length)
                .mapToDouble(o -> observables.get(o).law().isNormalOnScale()
                        ? Math.sqrt(tried.stream()
                                .mapToDouble(out -> out[o * (n + 2)])
                                .min()
                                .orElse(0))
                        : 0)
                .toArray();
    }
}
