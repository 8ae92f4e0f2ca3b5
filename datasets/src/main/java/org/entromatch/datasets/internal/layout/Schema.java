package org.entromatch.datasets.internal.layout;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.ObservationModel;
import org.entromatch.forward.internal.observation.ObservationModels;
import org.entromatch.forward.internal.observation.WorkingScale;

/**
 * What the data must supply.
 *
 * @param families by observable; empty where there is no model to ask
 * @param given the model's inputs, of every kind
 * @param strict false for a run folder's copy, which an earlier release may have let through
 */
record Schema(
        List<String> observables,
        Map<String, ObservationModel> families,
        List<Network.Input> given,
        double start,
        boolean steady,
        boolean resets,
        Set<String> usedByDoses,
        boolean strict) {
    static Schema of(Network network, boolean strict) {
        return new Schema(
                network.observables().stream().map(Observable::name).toList(),
                network.observables().stream().collect(Collectors.toMap(Observable::name, Observable::family)),
                network.inputs(),
                network.startTime(),
                network.steady(),
                network.resets(),
                network.events().stream()
                        .filter(event -> event.cue() == Network.Event.Cue.DOSE)
                        .flatMap(event -> event.assignments().values().stream())
                        .flatMap(value -> Graphs.symbols(value).stream())
                        .map(Expr::name)
                        .collect(Collectors.toSet()),
                strict);
    }

    /** For data that are read without a model. */
    static Schema of(List<String> observables) {
        return new Schema(observables, Map.of(), List.of(), Double.NEGATIVE_INFINITY, false, false, Set.of(), true);
    }

    boolean hasModel() {
        return !families.isEmpty();
    }

    /** The observables that are measured on a log scale. */
    Set<String> positive() {
        return observables.stream()
                .filter(name -> hasModel() && family(name).scale() == WorkingScale.LOG)
                .collect(Collectors.toSet());
    }

    ObservationModel family(String observable) {
        return families.getOrDefault(observable, ObservationModels.NORMAL);
    }

    List<String> inputs() {
        return given.stream().map(Network.Input::name).toList();
    }

    boolean is(int input, Network.Input.Kind kind) {
        return given.get(input).kind() == kind;
    }

    int[] indexes(Network.Input.Kind kind) {
        return IntStream.range(0, given.size()).filter(i -> is(i, kind)).toArray();
    }

    boolean takesDoses() {
        return indexes(Network.Input.Kind.DOSE).length > 0;
    }

    boolean isDosed(Row row) {
        for (int i = 0; i < given.size(); i++) {
            if (is(i, Network.Input.Kind.DOSE) && Math.abs(row.inputs()[i]) > 0) {
                return true;
            }
        }
        return false;
    }

    Set<String> names() {
        return Stream.concat(observables.stream(), inputs().stream()).collect(Collectors.toSet());
    }
}
