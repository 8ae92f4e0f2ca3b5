package org.entromatch.inference.internal.likelihood;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.List;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Packed;
import org.entromatch.forward.internal.closure.Closure;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;

/**
 * The joint Gaussian of a row's signals, and for a filter of the states before them. Its array holds that Gaussian,
 * {@link Packed}; then each error variance R; then for each signal the size of the terms in its variance, which tells
 * a variance that has cancelled from one that is small.
 *
 * @param states how many states come first
 */
record Readout(CompiledFunction function, int states, List<Observable> observables) {
    /** A variance below this share of its terms is rounding. */
    static final double CANCELLED = 1e-9;

    static final double LOG_TWO_PI = Math.log(2 * Math.PI);

    static Readout of(Dynamics dynamics, boolean withStates) {
        Network network = dynamics.model().network();
        List<Expr> joint = new ArrayList<>(withStates && dynamics.hasCovariance() ? network.stateSymbols() : List.of());
        int states = joint.size();
        network.observables().forEach(observable -> joint.add(observable.signal()));
        CompiledFunction function = dynamics.compile(closure -> {
            List<Expr> outputs = GaussianMaps.of(closure, joint);
            network.observables().forEach(observable -> outputs.add(closure.average(observable.errorVariance())));
            network.observables().forEach(observable -> outputs.add(varianceTerms(closure, observable.signal())));
            return outputs;
        });
        return new Readout(function, states, network.observables());
    }

    private static Expr varianceTerms(Closure closure, Expr signal) {
        return sum(closure.slopes(signal).entrySet().stream()
                .map(slope -> mul(
                        square(slope.getValue()), abs(closure.gaussian().covariance(slope.getKey(), slope.getKey()))))
                .toList());
    }

    int dimension() {
        return states + observables.size();
    }

    int errorAt(int observable) {
        return Packed.size(dimension()) + observable;
    }

    int termsAt(int observable) {
        return errorAt(observables.size()) + observable;
    }

    int length() {
        return function.outputCount();
    }

    /**
     * The variance of a measurement, or zero if it has none left.
     *
     * @param signal the variance of its signal, given the values before it
     */
    static double variance(Observable observable, double time, double signal, double error, double terms) {
        boolean cancelled = Math.abs(signal) <= CANCELLED * terms;
        double total = (cancelled && (signal < 0 || error <= 0) ? 0 : signal) + Math.max(0, error);
        if (!(total >= 0 && total < Double.POSITIVE_INFINITY)) {
            throw new NumericalException(
                    "the predicted variance of " + observable.name() + " at t = " + Numbers.rounded(time, 6) + " is "
                            + Numbers.rounded(total, 3) + ". The approximation has broken down at these parameters.");
        }
        return total;
    }

    /** For a measurement without variance. The tolerance covers the solver's error and a file's rounding. */
    static void requireAgreement(Observable observable, double time, double miss, double size) {
        if (!(Math.abs(miss) <= 1e-5 * size + 1e-12)) {
            throw new NumericalException("at t = " + Numbers.rounded(time, 6)
                    + " the model leaves " + observable.name() + " no variance, yet the measurement is off by "
                    + Numbers.rounded(Math.abs(miss), 4) + ". Give it an error, as in 'observe " + observable.name()
                    + " ~ normal(..., sd)'.");
        }
    }

    static void requireFiniteMean(Observable observable, double time, double mean) {
        if (!Double.isFinite(mean)) {
            throw new NumericalException("the prediction of " + observable.name() + " at t = "
                    + Numbers.rounded(time, 6) + " is " + Numbers.exact(mean));
        }
    }
}
