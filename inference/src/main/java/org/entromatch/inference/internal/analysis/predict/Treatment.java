package org.entromatch.inference.internal.analysis.predict;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Pumps;

/**
 * What a prediction does to the inputs.
 *
 * @param steps for some inputs, the value that each takes from a time on. A dose is given at each of its times, and an
 *     interpolated input passes through its values.
 */
record Treatment(Network network, Map<String, NavigableMap<Double, Double>> steps) {
    Treatment {
        List<String> names = network.inputs().stream()
                .filter(input -> input.kind() != Network.Input.Kind.LABEL && !Network.Input.isDerived(input.name()))
                .map(Network.Input::name)
                .toList();
        for (String name : steps.keySet()) {
            if (!names.contains(name)) {
                throw new InputException("`input()`: the model has no input '" + name + "'."
                        + (names.isEmpty() ? "" : " Its inputs are " + String.join(", ", names) + "."));
            }
        }
    }

    /** For a new cell, with these inputs wherever no step says otherwise. */
    Protocol fromStart(double[] times, double[] inputs) {
        var start = new BitSet();
        start.set(0);
        return applied(
                new Protocol(new double[] {network.startTime()}, new double[][] {inputs}, List.of(), start),
                times,
                Double.NEGATIVE_INFINITY);
    }

    /** For a tracked cell: its own rows, and the steps from its last measurement on. */
    Protocol after(Experiment cell, double[] times) {
        double last = cell.times()[cell.lastMeasured()];
        steps.forEach((name, values) -> {
            if (values.firstKey() < last) {
                throw new InputException("`input()` changes " + name + " at " + Numbers.exact(values.firstKey())
                        + ", before the last measurement of "
                        + (cell.cell().isEmpty() ? "the data" : "'" + cell.cell() + "'") + " at "
                        + Numbers.exact(last) + ". A forecast can change only what comes after it.");
            }
        });
        Protocol own = cell.protocol();
        // A change at the time of the last measurement needs a row of its own, after that one.
        int[] rows = IntStream.concat(IntStream.range(0, own.times().length), IntStream.of(own.rowAt(last)))
                .sorted()
                .toArray();
        Protocol doubled = cell.protocol(rows);
        double[] added = doubled.inputs()[own.rowAt(last) + 1];
        Arrays.setAll(added, i -> network.inputs().get(i).isOfOneRow() ? 0 : added[i]);
        return applied(doubled, times, last);
    }

    private Protocol applied(Protocol base, double[] times, double from) {
        double[] all = DoubleStream.concat(
                        Arrays.stream(times),
                        steps.values().stream()
                                .flatMap(values -> values.keySet().stream())
                                .mapToDouble(time -> Math.max(time, network.startTime()))
                                .filter(time -> time <= times[times.length - 1]))
                .sorted()
                .toArray();
        Protocol protocol = base.glancingAt(all, network).printing(times);
        double[][] inputs =
                Arrays.stream(protocol.inputs()).map(double[]::clone).toArray(double[][]::new);
        for (int row = 0; row < inputs.length; row++) {
            double time = protocol.times()[row];
            for (int i = 0; time >= from && protocol.rowAt(time) == row && i < inputs[row].length; i++) {
                NavigableMap<Double, Double> values =
                        steps.get(network.inputs().get(i).name());
                int chooser = network.inputs().indexOf(network.inputs().get(i).chooser());
                if (values != null
                        && chooser >= 0
                        && (time >= values.firstKey() || network.inputs().get(i).kind() == Network.Input.Kind.LINEAR)) {
                    inputs[row][chooser] = -1;
                }
                inputs[row][i] = values == null
                        ? inputs[row][i]
                        : valueAt(network.inputs().get(i), values, time, inputs[row][i]);
            }
        }
        new Pumps(network.inputs()).set(protocol.times(), inputs);
        return new Protocol(protocol.times(), inputs, List.of(), protocol.glances());
    }

    private double valueAt(Network.Input input, NavigableMap<Double, Double> values, double time, double otherwise) {
        if (input.kind() == Network.Input.Kind.DOSE) {
            if (values.firstKey() < network.startTime()) {
                throw new InputException(
                        "`input()`: the dose " + input.name() + " at " + Numbers.exact(values.firstKey())
                                + " lies before the model's start at " + Numbers.exact(network.startTime()) + ".");
            }
            return otherwise + values.getOrDefault(time, 0.0);
        }
        if (input.kind() == Network.Input.Kind.DURATION) {
            double duration = values.getOrDefault(time, otherwise);
            if (duration < 0) {
                throw new InputException("`input()`: the duration " + input.name() + " cannot be negative.");
            }
            return duration;
        }
        Map.Entry<Double, Double> before = values.floorEntry(time);
        Map.Entry<Double, Double> after = values.higherEntry(time);
        if (before == null) {
            return input.kind() == Network.Input.Kind.LINEAR
                    ? values.firstEntry().getValue()
                    : otherwise;
        }
        return input.kind() != Network.Input.Kind.LINEAR || after == null
                ? before.getValue()
                : before.getValue()
                        + (after.getValue() - before.getValue())
                                * (time - before.getKey())
                                / (after.getKey() - before.getKey());
    }
}
