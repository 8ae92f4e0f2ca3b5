package org.entromatch.forward.stability;

import java.util.List;
import java.util.Locale;
import org.entromatch.common.internal.Numbers;

/**
 * A state at which the drift vanishes.
 *
 * @param eigenvalues of the drift's Jacobian, without the zeros of conservation laws; the largest real part first
 */
public record FixedPoint(double[] state, List<Eigenvalue> eigenvalues) {
    /** A complex number. */
    public record Eigenvalue(double real, double imaginary) {
        public double magnitude() {
            return Math.sqrt(real * real + imaginary * imaginary);
        }

        @Override
        public String toString() {
            return Numbers.rounded(real, 6)
                    + (imaginary == 0 ? "" : (imaginary > 0 ? "+" : "") + Numbers.rounded(imaginary, 6) + "i");
        }
    }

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

    public Kind kind() {
        if (eigenvalues.isEmpty() || eigenvalues.get(0).real == 0) {
            return Kind.MARGINAL;
        }
        Eigenvalue leading = eigenvalues.get(0);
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
}
