package org.entromatch.datasets.internal.synthetic;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Family;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Observable;
import org.entromatch.forward.internal.stochastic.Variates;

/** Measures simulated cells, errors included. */
public final class Measurements {
    private Measurements() {}

    /** What a path must read for {@link #measure}: each observable's signal, then each one's error sd. */
    public static List<Expr> readouts(Network network) {
        return Stream.concat(
                        network.observables().stream().map(Observable::signal),
                        network.observables().stream().map(Observable::sd))
                .toList();
    }

    /** One measurement of an observable, from a row of those readouts. */
    public static double measure(
            List<Observable> observables, int observable, double[] readouts, RandomGenerator random) {
        return Variates.draw(
                observables.get(observable).family(),
                readouts[observable],
                readouts[observables.size() + observable],
                random);
    }

    /** The same, but the logarithm of a lognormal measurement. */
    public static double measureOnGaussianScale(
            List<Observable> observables, int observable, double[] readouts, RandomGenerator random) {
        double value = measure(observables, observable, readouts, random);
        return observables.get(observable).family() == Family.LOGNORMAL ? Math.log(value) : value;
    }
}
