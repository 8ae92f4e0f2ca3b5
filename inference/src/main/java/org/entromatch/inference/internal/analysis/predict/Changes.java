package org.entromatch.inference.internal.analysis.predict;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Labelling;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.run.Run;

/**
 * A fitted model with other values for some parameters. For a new cell they are simply fixed. A forecast needs the
 * fitted values first, so there they stay variable.
 */
final class Changes {
    private final Prepared model;
    private final int[] columns;
    private final double[] before;

    /** NaN where a parameter keeps its value. */
    private final double[] after;

    Changes(Run run, Map<String, Double> values, boolean midway) {
        Network fitted = run.problem().network();
        Network changed = run.problem().with(values).network();
        Map<String, Double> old = valuesOf(fitted);
        Map<String, Double> fresh = valuesOf(changed);
        Predicate<String> isSet = name -> values.containsKey(name)
                || run.model().network().parameters().stream()
                        .anyMatch(each -> !each.per().isEmpty()
                                && values.containsKey(each.name())
                                && Labelling.isOfLabel(name, each.name()));
        for (Network.Parameter each : changed.estimated()) {
            if (!isSet.test(each.name()) && !run.names().contains(each.name())) {
                throw new InputException("`set()` gives the model a parameter '" + each.name()
                        + "' that the fit did not estimate. Set that too.");
            }
        }
        if (midway
                && !(old.keySet().equals(fresh.keySet())
                        && fitted.stateSymbols().equals(changed.stateSymbols()))) {
            throw new InputException(
                    "`set()` changes the model's structure, or a parameter that follows others, and a forecast cannot do that midway.");
        }
        Predicate<String> changes = name ->
                isSet.test(name) || (!run.names().contains(name) && !Objects.equals(old.get(name), fresh.get(name)));
        List<String> free = changed.parameters().stream()
                .map(Network.Parameter::name)
                .filter(name -> changes.test(name) ? midway : run.names().contains(name))
                .toList();
        model = Prepared.of(changed, free);
        columns = free.stream().mapToInt(run.names()::indexOf).toArray();
        before = free.stream()
                .mapToDouble(name -> old.getOrDefault(name, Double.NaN))
                .toArray();
        after = free.stream()
                .mapToDouble(name -> changes.test(name) ? fresh.getOrDefault(name, Double.NaN) : Double.NaN)
                .toArray();
    }

    private static Map<String, Double> valuesOf(Network network) {
        return network.parameters().stream()
                .collect(Collectors.toMap(Network.Parameter::name, Network.Parameter::value));
    }

    Prepared model() {
        return model;
    }

    /** The model's free parameters at a draw. */
    double[] fitted(double[] draw) {
        return IntStream.range(0, columns.length)
                .mapToDouble(i -> columns[i] < 0 ? before[i] : draw[columns[i]])
                .toArray();
    }

    /** Those parameters after the change. */
    double[] changed(double[] fitted) {
        return IntStream.range(0, after.length)
                .mapToDouble(i -> Double.isNaN(after[i]) ? fitted[i] : after[i])
                .toArray();
    }
}
