package org.entromatch.inference.internal.analysis.check;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.likelihood.HiddenStates;

/**
 * For long tracks of a deterministic model whose cells differ. A Gaussian filter can lose such a cell, and its
 * innovations then hide any misfit. So after the first measurement, which shows the population's level, each one is
 * compared with the cell's own fitted curve.
 */
public final class OwnCurveResiduals implements HiddenStates {
    /** With fewer, a cell's effects absorb too much of a misfit. */
    private static final int MIN_ROWS = 30;

    private final HiddenStates gaussian;
    private final List<Observable> observables;
    private final Smoothing curves;

    /** The smoothing follows the {@link #readouts}. */
    public OwnCurveResiduals(HiddenStates gaussian, List<Observable> observables, Smoothing curves) {
        this.gaussian = gaussian;
        this.observables = observables;
        this.curves = curves;
    }

    public static boolean suit(TimeCourses data) {
        return !data.isCensored()
                && data.rows() >= MIN_ROWS * data.experiments().size();
    }

    public static List<Expr> readouts(List<Observable> observables) {
        return observables.stream()
                .flatMap(each -> Stream.of(each.signal(), each.errorVariance()))
                .toList();
    }

    @Override
    public BiFunction<Experiment, double[], double[][]> newInnovations(int maxSteps) {
        var filter = gaussian.newInnovations(maxSteps);
        return (cell, parameters) -> {
            int first = IntStream.range(0, cell.times().length)
                    .filter(cell::isMeasured)
                    .findFirst()
                    .orElse(0);
            double[][] rows = Arrays.copyOf(
                    filter.apply(cell.select(IntStream.rangeClosed(0, first).toArray()), parameters),
                    cell.times().length);
            double[][] curve = curves.smooth(cell, cell.protocol(), parameters);
            for (int row = first + 1; row < rows.length; row++) {
                rows[row] = new double[observables.size()];
                for (int i = 0; i < rows[row].length; i++) {
                    double measured = observables.get(i).scale().apply(cell.values()[i][row]);
                    // Each readout has a mean and then a variance.
                    rows[row][i] = (measured - curve[row][4 * i]) / Math.sqrt(curve[row][4 * i + 2]);
                }
            }
            return rows;
        };
    }

    @Override
    public Smoothing smoother(List<Expr> variables) {
        return gaussian.smoother(variables);
    }
}
