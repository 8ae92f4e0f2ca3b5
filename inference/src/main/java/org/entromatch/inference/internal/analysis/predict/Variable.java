package org.entromatch.inference.internal.analysis.predict;

import java.util.List;
import java.util.stream.Stream;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Family;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Observable;
import org.entromatch.inference.internal.analysis.Forecast;

/** Something to predict. A state is like an observable without error. */
record Variable(String kind, Observable law) {
    static List<Variable> of(Network network, int maxStates) {
        return Stream.concat(
                        network.observables().stream().map(observable -> new Variable(Forecast.OBSERVABLE, observable)),
                        network.outputs().stream()
                                .limit(maxStates)
                                .map(output -> new Variable(
                                        Forecast.STATE,
                                        new Observable(output.name(), Family.EXACT, output.value(), Exprs.ZERO))))
                .toList();
    }

    boolean isLognormal() {
        return law.family() == Family.LOGNORMAL;
    }
}
