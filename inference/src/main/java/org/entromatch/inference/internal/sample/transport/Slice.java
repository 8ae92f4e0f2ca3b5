package org.entromatch.inference.internal.sample.transport;

import java.util.Arrays;
import org.entromatch.common.internal.LogDensity;
import org.jspecify.annotations.Nullable;

/** A density with one coordinate held fixed. */
record Slice(LogDensity whole, int axis, double place) implements LogDensity {
    @Override
    public int dimension() {
        return whole.dimension() - 1;
    }

    @Override
    public double at(double[] position, double @Nullable [] gradientOut) {
        double[] gradient = new double[whole.dimension()];
        double value = whole.at(with(position, axis, place), gradientOut == null ? null : gradient);
        if (gradientOut != null) {
            System.arraycopy(without(gradient, axis), 0, gradientOut, 0, gradientOut.length);
        }
        return value;
    }

    static double[] with(double[] rest, int axis, double value) {
        double[] all = Arrays.copyOf(rest, rest.length + 1);
        System.arraycopy(rest, axis, all, axis + 1, rest.length - axis);
        all[axis] = value;
        return all;
    }

    static double[] without(double[] all, int axis) {
        double[] rest = Arrays.copyOf(all, all.length - 1);
        System.arraycopy(all, axis + 1, rest, axis, rest.length - axis);
        return rest;
    }
}
