package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.observation.LawSampler;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.ObservationModel;
import org.entromatch.forward.internal.observation.ObservationModels;

/**
 * {@code p(y | x)}: the density of a row given the state, by each observable's own family and with all constants. It
 * reads the families' arguments from one array, as {@link #arguments} orders them. One thread's.
 */
public final class RowDensity {
    /** A value without error must agree this well, which covers the solver's error and a file's rounding. */
    private static final double AGREEMENT = 1e-5;

    private final List<Observable> observables;
    private final ObservationModel[] families;
    private final int[] firsts;
    private final double[][] own;
    private final double[] derivatives = new double[3];

    public RowDensity(List<Observable> observables) {
        this.observables = observables;
        var laws = new LawSampler(observables.stream().map(Observable::law).toList());
        families = observables.stream().map(Observable::family).toArray(ObservationModel[]::new);
        firsts = IntStream.range(0, families.length).map(laws::first).toArray();
        own = observables.stream()
                .map(each -> new double[each.law().arguments().size()])
                .toArray(double[][]::new);
    }

    public static List<Expr> arguments(List<Observable> observables) {
        return new LawSampler(observables.stream().map(Observable::law).toList()).readouts();
    }

    public double logDensity(MeasuredRow row, double[] arguments) {
        double total = 0;
        for (int i = 0; i < families.length && total > Double.NEGATIVE_INFINITY; i++) {
            total += logDensity(row, i, arguments);
        }
        return total;
    }

    /** Of one observable; zero where it is missing. Never NaN. */
    public double logDensity(MeasuredRow row, int observable, double[] arguments) {
        if (!row.has(observable)) {
            return 0;
        }
        double value = row.values()[observable];
        double[] given = take(observable, arguments);
        if (isCertain(observable, given)) {
            double expected = families[observable].mean(given);
            boolean equal = Math.abs(value - expected) <= AGREEMENT * Math.min(Math.abs(value), 1e4) + 1e-9;
            boolean agrees = row.censoring()[observable].isLimit()
                    ? row.censoring()[observable].hides(equal ? value : expected, value)
                    : equal;
            return agrees ? 0 : Double.NEGATIVE_INFINITY;
        }
        double result = row.censoring()[observable].logProbability(families[observable], value, given);
        return Double.isNaN(result) ? Double.NEGATIVE_INFINITY : result;
    }

    /** Of an observable without error, as if it had a Gaussian one of this variance. */
    public double logDensityBlurred(MeasuredRow row, int observable, double[] arguments, double variance) {
        return row.has(observable)
                ? row.censoring()[observable].logProbability(
                        ObservationModels.NORMAL,
                        row.values()[observable],
                        new double[] {arguments[firsts[observable]], Math.sqrt(variance)})
                : 0;
    }

    /** Adds a multiple of the derivatives of a finite log density by the arguments. */
    public void addScore(MeasuredRow row, double[] arguments, double weight, double[] adjoint) {
        for (int i = 0; i < families.length; i++) {
            addScore(row, i, arguments, weight, adjoint);
        }
    }

    /** The same for one observable. */
    public void addScore(MeasuredRow row, int i, double[] arguments, double weight, double[] adjoint) {
        if (row.has(i) && !isCertain(i, take(i, arguments))) {
            row.censoring()[i].score(families[i], row.values()[i], own[i], derivatives);
            for (int a = 0; a < own[i].length; a++) {
                adjoint[firsts[i] + a] += weight * derivatives[a];
            }
        }
    }

    /** Where an observable's arguments begin. */
    public int first(int observable) {
        return firsts[observable];
    }

    /** Why a row has no density. */
    public NumericalException impossible(MeasuredRow row, double[] arguments, double time) {
        int i = IntStream.range(0, families.length)
                .filter(each -> !Double.isFinite(logDensity(row, each, arguments)))
                .findFirst()
                .orElse(0);
        return new NumericalException("the data are impossible under the model: at t = " + Numbers.rounded(time, 6)
                + ", " + observables.get(i).name() + " is " + row.censoring()[i].text(row.values()[i])
                + ", which " + families[i].name()
                + Arrays.stream(take(i, arguments))
                        .mapToObj(each -> Numbers.rounded(each, 4))
                        .collect(Collectors.joining(", ", "(", ")"))
                + " cannot give");
    }

    private boolean isCertain(int observable, double[] given) {
        return families[observable].isGaussian() && (given.length == 1 || given[1] == 0);
    }

    private double[] take(int observable, double[] arguments) {
        System.arraycopy(arguments, firsts[observable], own[observable], 0, own[observable].length);
        return own[observable];
    }
}
