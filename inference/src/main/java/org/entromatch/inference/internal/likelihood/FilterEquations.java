package org.entromatch.inference.internal.likelihood;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.internal.Packed;
import org.entromatch.forward.internal.closure.Closure;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.jspecify.annotations.Nullable;

/**
 * A {@link AssumedDensityFilter}'s update as straight-line code, for the ordinary case: every measurement has an error,
 * and no variance is negative. It maps the state and a {@link Batch}'s row to the new state, the row's log density, and
 * a count of the reasons why the case is not ordinary.
 */
final class FilterEquations {
    /** The code grows with the cube of this, the number of states and observables. */
    private static final int LARGEST_DIMENSION = 16;

    /** So many variances share one logarithm. More could underflow. */
    private static final int VARIANCES_PER_LOG = 4;

    private final int n;
    private final int d;
    private final List<Expr> joint;
    private final List<Expr> variances = new ArrayList<>();
    private final List<Expr> penalties = new ArrayList<>();
    private final List<Expr> doubts = new ArrayList<>();

    private FilterEquations(Closure closure, List<Expr> states, List<Observable> observables) {
        n = states.size();
        d = n + observables.size();
        joint = GaussianMaps.of(
                closure,
                Stream.concat(states.stream(), observables.stream().map(Observable::signal))
                        .toList());
        for (int i = 0; i < observables.size(); i++) {
            Observable observable = observables.get(i);
            condition(i, closure.average(observable.errorVariance()), states.indexOf(observable.signal()));
        }
    }

    /** Null for a model that this form does not suit. */
    static @Nullable CompiledFunction compile(Dynamics dynamics) {
        Network network = dynamics.model().network();
        List<Observable> observables = network.observables();
        if (network.states().size() + observables.size() > LARGEST_DIMENSION
                || observables.stream()
                        .anyMatch(observable -> observable.errorVariance().is(0))) {
            return null;
        }
        List<Expr> row = Stream.concat(
                        IntStream.range(0, observables.size()).mapToObj(FilterEquations::value),
                        IntStream.range(0, observables.size()).mapToObj(FilterEquations::isMeasured))
                .toList();
        return dynamics.compileTotal(
                closure -> new FilterEquations(closure, network.stateSymbols(), observables)
                        .outputs(dynamics.hasCovariance()),
                row);
    }

    private static Expr value(int observable) {
        return symbol("#value" + observable);
    }

    private static Expr isMeasured(int observable) {
        return symbol("#measured" + observable);
    }

    private Expr covariance(int i, int j) {
        return joint.get(Packed.index(d, i, j));
    }

    /**
     * A value that is missing gets a variance of one and no gain. {@code own} is the state measured directly, or -1.
     */
    private void condition(int observable, Expr error, int own) {
        int measured = n + observable;
        Expr present = isMeasured(observable);
        Expr absent = sub(Exprs.ONE, present);
        Expr signal = covariance(measured, measured);
        Expr variance = add(mul(present, add(signal, error)), absent);
        Expr inverse = recip(variance);
        Expr precision = mul(present, inverse);
        Expr residual = sub(value(observable), joint.get(measured));
        Expr kept = mul(add(mul(present, error), absent), inverse);
        variances.add(variance);
        penalties.add(add(mul(square(residual), precision), mul(Readout.LOG_TWO_PI, present)));
        doubts.add(Exprs.lessEqual(error, Exprs.ZERO));
        doubts.add(less(signal, mul(-Readout.CANCELLED, error)));
        List<Expr> column =
                IntStream.range(0, d).mapToObj(i -> covariance(i, measured)).toList();
        for (int i = 0; i < d; i++) {
            Expr gain = mul(column.get(i), precision);
            joint.set(i, add(joint.get(i), mul(gain, residual)));
            for (int j = 0; j <= i; j++) {
                // The subtraction loses the little that a precise measurement leaves of its own state.
                Expr entry = i == own || j == own
                        ? mul(column.get(i == own ? j : i), kept)
                        : sub(covariance(i, j), mul(gain, column.get(j)));
                joint.set(Packed.index(d, i, j), entry);
            }
        }
    }

    private List<Expr> outputs(boolean hasCovariance) {
        List<Expr> outputs = new ArrayList<>(joint.subList(0, n));
        for (int i = 0; hasCovariance && i < n; i++) {
            for (int j = 0; j <= i; j++) {
                outputs.add(covariance(i, j));
            }
            doubts.add(less(covariance(i, i), Exprs.ZERO));
        }
        for (int i = 0; i < variances.size(); i += VARIANCES_PER_LOG) {
            List<Expr> group = variances.subList(i, Math.min(variances.size(), i + VARIANCES_PER_LOG));
            penalties.add(log(group.stream().reduce(Exprs.ONE, Exprs::mul)));
        }
        outputs.add(mul(-0.5, sum(penalties)));
        outputs.add(sum(doubts));
        return outputs;
    }
}
