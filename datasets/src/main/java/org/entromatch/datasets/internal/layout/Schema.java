package org.entromatch.datasets.internal.layout;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.WorkingScale;

/**
 * What the data must supply.
 *
 * @param positive the observables that are measured on a log scale
 * @param defaults the value of each input where the data give none
 */
record Schema(List<String> observables, Set<String> positive, List<String> inputs, double[] defaults, double start) {
    static Schema of(Network network) {
        return new Schema(
                network.observables().stream().map(Observable::name).toList(),
                network.observables().stream()
                        .filter(observable -> observable.scale() == WorkingScale.LOG)
                        .map(Observable::name)
                        .collect(Collectors.toSet()),
                network.inputs().stream().map(Network.Input::name).toList(),
                network.inputs().stream().mapToDouble(Network.Input::value).toArray(),
                network.startTime());
    }

    /** For data that are read without a model. */
    static Schema of(List<String> observables) {
        return new Schema(observables, Set.of(), List.of(), new double[0], Double.NEGATIVE_INFINITY);
    }

    Set<String> names() {
        return Stream.concat(observables.stream(), inputs.stream()).collect(Collectors.toSet());
    }
}
