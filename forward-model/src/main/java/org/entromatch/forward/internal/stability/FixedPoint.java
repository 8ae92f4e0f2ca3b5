package org.entromatch.forward.internal.stability;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.ejml.data.Complex_F64;

/**
 * A state at which the drift vanishes.
 *
 * @param eigenvalues of the drift's Jacobian, without the zeros of conservation laws; the largest real part first
 */
public record FixedPoint(double[] state, List<Complex_F64> eigenvalues) {
    /** Relative to the largest eigenvalue: a smaller part is rounding. */
    private static final double NEGLIGIBLE = 1e-12;

    private static final double NEGLIGIBLE_ROTATION = 1e-4;

    /** What a small displacement does. */
    public enum Kind {
        STABLE_NODE,
        STABLE_FOCUS,
        MARGINAL,
        SADDLE,
        UNSTABLE_FOCUS,
        UNSTABLE_NODE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /** Clears the parts of eigenvalues that are only rounding, and orders them. */
    static FixedPoint of(double[] state, List<Complex_F64> raw) {
        double largest =
                raw.stream().mapToDouble(Complex_F64::getMagnitude).max().orElse(0);
        return new FixedPoint(
                state,
                raw.stream()
                        .map(value -> new Complex_F64(
                                Math.abs(value.real) <= NEGLIGIBLE * largest + 1e-9 * Math.abs(value.imaginary)
                                        ? 0
                                        : value.real,
                                // A repeated real eigenvalue splits into a complex pair under rounding.
                                Math.abs(value.imaginary)
                                                <= NEGLIGIBLE * largest + NEGLIGIBLE_ROTATION * Math.abs(value.real)
                                        ? 0
                                        : value.imaginary))
                        .sorted(Comparator.<Complex_F64>comparingDouble(value -> -value.real)
                                .thenComparingDouble(value -> -value.imaginary))
                        .toList());
    }

    public Kind kind() {
        if (eigenvalues.isEmpty() || eigenvalues.get(0).real == 0) {
            return Kind.MARGINAL;
        }
        Complex_F64 leading = eigenvalues.get(0);
        if (leading.real < 0) {
            return leading.imaginary == 0 ? Kind.STABLE_NODE : Kind.STABLE_FOCUS;
        }
        if (leading.imaginary != 0) {
            return Kind.UNSTABLE_FOCUS;
        }
        return eigenvalues.get(eigenvalues.size() - 1).real < 0 ? Kind.SADDLE : Kind.UNSTABLE_NODE;
    }

    public boolean isStable() {
        return kind() == Kind.STABLE_NODE || kind() == Kind.STABLE_FOCUS;
    }

    /** The largest real part of an eigenvalue. */
    public double growthRate() {
        return eigenvalues.isEmpty() ? 0 : eigenvalues.get(0).real;
    }

    /** Whether it may be one of a continuum. */
    boolean isDegenerate() {
        return eigenvalues.stream().anyMatch(value -> value.getMagnitude() == 0);
    }
}
