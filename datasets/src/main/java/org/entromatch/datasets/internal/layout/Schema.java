package org.entromatch.datasets.internal.layout;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.CountObservables;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Infusions;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.ObservationModel;
import org.entromatch.forward.internal.observation.ObservationModels;
import org.entromatch.forward.internal.observation.WorkingScale;

/**
 * What the data must supply.
 *
 * @param families by observable; empty where there is no model to ask
 * @param counts the observables that can only be whole numbers from zero on
 * @param given the model's inputs, of every kind, and last the duration of its doses if it takes any
 * @param unclearResets by observable, a state in it whose reset does not say after which rows it comes
 * @param measuring the inputs that may differ between the cells of one snapshot
 * @param strict false for a run folder's copy, which an earlier release may have let through
 */
record Schema(
        List<String> observables,
        Map<String, ObservationModel> families,
        Set<String> counts,
        List<Network.Input> given,
        double start,
        boolean steady,
        boolean resets,
        Map<String, String> unclearResets,
        Set<String> usedByDoses,
        BitSet measuring,
        boolean strict) {
    static Schema of(Network network, boolean strict) {
        return new Schema(
                network.observables().stream().map(Observable::name).toList(),
                network.observables().stream().collect(Collectors.toMap(Observable::name, Observable::family)),
                network.observables().stream()
                        .filter(each -> CountObservables.isCount(each, network))
                        .map(Observable::name)
                        .collect(Collectors.toSet()),
                withDuration(network),
                network.startTime(),
                network.steady(),
                network.resets(),
                unclearResets(network),
                network.events().stream()
                        .filter(event -> event.cue() == Event.Cue.DOSE)
                        .flatMap(event -> event.assignments().values().stream())
                        .flatMap(value -> Graphs.symbols(value).stream())
                        .map(Expr::name)
                        .collect(Collectors.toSet()),
                network.measuringInputs(),
                strict);
    }

    /** Only in snapshots is each row a cell of its own. */
    Schema under(Design design) {
        return design == Design.SNAPSHOT
                ? this
                : new Schema(
                        observables,
                        families,
                        counts,
                        given,
                        start,
                        steady,
                        resets,
                        unclearResets,
                        usedByDoses,
                        new BitSet(),
                        strict);
    }

    private static List<Network.Input> withDuration(Network network) {
        if (network.inputs().stream().noneMatch(input -> input.kind() == Network.Input.Kind.DOSE)) {
            return network.inputs();
        }
        return Stream.concat(network.inputs().stream(), Stream.of(Infusions.duration(network)))
                .toList();
    }

    private static Map<String, String> unclearResets(Network network) {
        Map<String, String> states = new LinkedHashMap<>();
        network.events().stream()
                .filter(event ->
                        event.cue() == Event.Cue.RESET && event.column().isEmpty())
                .flatMap(event -> event.assignments().keySet().stream())
                .map(network.stateSymbols()::get)
                .forEach(state -> network.observables().stream()
                        .filter(each ->
                                Graphs.topological(each.law().arguments()).contains(state))
                        .forEach(each -> states.putIfAbsent(each.name(), state.name())));
        return states;
    }

    /** For data that are read without a model. */
    static Schema of(List<String> observables) {
        return new Schema(
                observables,
                Map.of(),
                Set.of(),
                List.of(),
                Double.NEGATIVE_INFINITY,
                false,
                false,
                Map.of(),
                Set.of(),
                new BitSet(),
                true);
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

    /** The index of the doses' duration, in a schema that {@link #takesDoses}. */
    int duration() {
        return given.size() - 1;
    }

    boolean isDosed(Row row) {
        return isDosed(row.inputs());
    }

    boolean isDosed(double[] inputs) {
        for (int i = 0; i < given.size(); i++) {
            if (is(i, Network.Input.Kind.DOSE) && Math.abs(inputs[i]) > 0) {
                return true;
            }
        }
        return false;
    }

    /** Those that the model gives. */
    Set<String> names() {
        return Stream.concat(
                        observables.stream(),
                        given.stream()
                                .filter(input -> input.kind() != Network.Input.Kind.DURATION)
                                .map(Network.Input::name))
                .collect(Collectors.toSet());
    }
}
