package org.entromatch.inference.internal.analysis.predict;

import java.util.List;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.result.Forecast;

/** Something to predict. A state is like an observable without error. */
record Variable(String kind, Observable observable) {
    static List<Variable> observables(Network network) {
        return network.observables().stream()
                .map(each -> new Variable(Forecast.OBSERVABLE, each))
                .toList();
    }

    static List<Variable> states(Network network, int maxStates) {
        return network.outputs().stream()
                .limit(maxStates)
                .map(output -> new Variable(Forecast.STATE, new Observable(output.name(), Law.exact(output.value()))))
                .toList();
    }

    Law law() {
        return observable.law();
    }
}
