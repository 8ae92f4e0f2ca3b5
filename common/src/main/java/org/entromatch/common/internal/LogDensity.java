package org.entromatch.common.internal;

import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A log density on all of real space. An instance keeps work space, so each thread needs its own. */
public interface LogDensity {
    int dimension();

    /** From now on, solves with this multiple of the tolerance, if there is anything to solve. */
    default void loosen(double factor) {}

    /**
     * The log density, or negative infinity where it is zero or cannot be computed. Never NaN.
     *
     * @param gradientOut receives the gradient; null when only the value is wanted, which is cheaper
     */
    double at(double[] position, double @Nullable [] gradientOut);

    /** The job of {@link #at}. */
    interface Evaluation {
        double at(double[] position, double @Nullable [] gradientOut);
    }

    /** A density from its three parts. */
    static LogDensity of(int dimension, Evaluation evaluation, DoubleConsumer loosen) {
        return new LogDensity() {
            @Override
            public int dimension() {
                return dimension;
            }

            @Override
            public void loosen(double factor) {
                loosen.accept(factor);
            }

            @Override
            public double at(double[] position, double @Nullable [] gradientOut) {
                return evaluation.at(position, gradientOut);
            }
        };
    }
}
