package org.entromatch.export.internal.figure;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.entromatch.common.internal.Thinning;

/** Arrays to plot. */
public final class Curves {
    private Curves() {}

    public static double[] even(double from, double to, int count) {
        return of(count, i -> from + (to - from) * i / (count - 1));
    }

    public static double[] of(int count, IntToDoubleFunction value) {
        double[] values = new double[count];
        Arrays.setAll(values, value);
        return values;
    }

    public static double[] map(double[] values, DoubleUnaryOperator rule) {
        return of(values.length, i -> rule.applyAsDouble(values[i]));
    }

    public static double[] column(double[][] rows, int column) {
        return of(rows.length, row -> rows[row][column]);
    }

    /** At most so many values, evenly picked. */
    public static double[] thinned(double[] values, int most) {
        return Arrays.stream(Thinning.evenly(values.length, most))
                .mapToDouble(i -> values[i])
                .toArray();
    }

    public static double normalDensity(double x, double mean, double sd) {
        return Math.exp(-0.5 * Math.pow((x - mean) / sd, 2)) / (sd * Math.sqrt(2 * Math.PI));
    }
}
