package org.entromatch.forward.internal.stability;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Timing;
import org.entromatch.forward.stability.Stability;

/** A network's drift and its Jacobian, compiled once for any parameter values. Threads share it. */
public final class Drift {
    private final List<Integer> visible;
    private final List<int[]> jacobianEntries = new ArrayList<>();
    private final CompiledFunction driftAndJacobian;
    private final CompiledFunction withoutReactions;

    public Drift(Network source) {
        List<String> free =
                source.parameters().stream().map(Network.Parameter::name).toList();
        Network network = Prepared.of(
                        source.with(
                                source.inputs().stream()
                                        .map(input -> new Network.Input(input.name(), input.value()))
                                        .toList(),
                                source.events(),
                                source.observables()),
                        free)
                .network();
        visible = IntStream.range(0, network.states().size())
                .filter(i -> !network.states().get(i).isEffect())
                .boxed()
                .toList();
        List<Expr> states = visible.stream().map(network.stateSymbols()::get).toList();
        Map<Expr, Expr> medianCell = new HashMap<>();
        network.states().stream()
                .filter(Network.State::isEffect)
                .forEach(state -> medianCell.put(symbol(state.name()), Exprs.ZERO));
        network.timing().gammaNoises().forEach(noise -> medianCell.put(noise, Exprs.ONE));
        medianCell.put(Timing.STEP, Exprs.constant(network.timing().step()));
        List<Expr> drift = Graphs.substitute(
                visible.stream().map(DriftDiffusion.of(network).drift()::get).toList(), medianCell);
        List<Expr> outputs = new ArrayList<>(drift);
        Differentiator differentiator = new Differentiator();
        for (int i = 0; i < drift.size(); i++) {
            Set<Expr> used = Graphs.symbols(drift.get(i));
            for (int j = 0; j < states.size(); j++) {
                if (used.contains(states.get(j))) {
                    outputs.add(differentiator.derivative(drift.get(i), states.get(j)));
                    jacobianEntries.add(new int[] {i, j});
                }
            }
        }
        List<Expr> given = List.copyOf(givenValues(network).keySet());
        driftAndJacobian = CompiledFunction.of(outputs, states, given);
        withoutReactions = CompiledFunction.of(
                Graphs.substitute(
                        visible.stream()
                                .map(i -> network.states().get(i).drift())
                                .toList(),
                        medianCell),
                states,
                given);
    }

    /** The fixed points of a network that differs from the compiled one in its values at most. */
    public Stability search(Network network, double time) {
        List<String> names =
                visible.stream().map(i -> network.states().get(i).name()).toList();
        return new FixedPointSearch(new Field(network, time)).run(names);
    }

    private static Map<Expr, Double> givenValues(Network network) {
        Map<Expr, Double> values = new LinkedHashMap<>();
        network.parameters().forEach(parameter -> values.put(symbol(parameter.name()), parameter.value()));
        network.inputs().forEach(input -> values.put(symbol(input.name()), input.value()));
        return values;
    }

    /** The drift at particular values. One thread's. */
    final class Field {
        private final Network network;
        private final double time;
        private final Slots slots;
        private final BoundFunction function;
        private final double[] outputs = new double[driftAndJacobian.outputCount()];

        private Field(Network network, double time) {
            this.network = network;
            this.time = time;
            double[] values = givenValues(network).values().stream()
                    .mapToDouble(Double::doubleValue)
                    .toArray();
            slots = new Slots(values.length);
            slots.set(0, values);
            function = driftAndJacobian.bind(slots);
        }

        /** Says whether all of it is finite. */
        boolean evaluate(double[] state, double[] drift, DMatrixRMaj jacobian) {
            function.apply(time, state, outputs);
            System.arraycopy(outputs, 0, drift, 0, drift.length);
            jacobian.zero();
            for (int k = 0; k < jacobianEntries.size(); k++) {
                jacobian.unsafe_set(jacobianEntries.get(k)[0], jacobianEntries.get(k)[1], outputs[drift.length + k]);
            }
            for (double output : outputs) {
                if (!Double.isFinite(output)) {
                    return false;
                }
            }
            return true;
        }

        /** The mean initial state. */
        double[] initial() {
            Map<Expr, Double> known = givenValues(network);
            known.put(Exprs.TIME, network.startTime());
            for (Network.State state : network.states()) {
                known.put(
                        symbol(state.name()),
                        Graphs.evaluate(state.initial().mean(), name -> known.getOrDefault(name, 0.0)));
            }
            List<Expr> states = network.stateSymbols();
            return visible.stream()
                    .mapToDouble(i -> known.getOrDefault(states.get(i), 0.0))
                    .toArray();
        }

        /** Which states count molecules, and so cannot be negative. */
        boolean[] counts() {
            double[] initial = initial();
            boolean[] counts = new boolean[initial.length];
            for (double[] change : changes()) {
                for (int i = 0; i < counts.length; i++) {
                    counts[i] |= change[i] != 0 && initial[i] >= 0;
                }
            }
            return counts;
        }

        /** Vectors that span every direction in which the drift moves the state, as far as these probes show. */
        List<double[]> directions(List<double[]> probes) {
            List<double[]> directions = new ArrayList<>(changes());
            BoundFunction rest = withoutReactions.bind(slots);
            for (double[] probe : probes) {
                double[] direction = new double[probe.length];
                rest.apply(time, probe, direction);
                if (Arrays.stream(direction).allMatch(Double::isFinite)) {
                    directions.add(direction);
                }
            }
            return directions;
        }

        private List<double[]> changes() {
            // A burst has any size, so it moves its state on its own.
            return network.reactions().stream()
                    .flatMap(reaction -> Stream.concat(
                            Stream.of(reaction.change()),
                            reaction.bursts().stream().map(burst -> Map.of(burst.state(), burst.unit()))))
                    .map(change -> visible.stream()
                            .mapToDouble(i -> change.getOrDefault(i, 0.0))
                            .toArray())
                    .toList();
        }
    }

    /** At the network's own parameter values, default inputs and initial time. */
    public static Stability stability(Network network) {
        return stability(network, network.startTime());
    }

    public static Stability stability(Network network, double time) {
        return new Drift(network).search(network, time);
    }
}
