package org.entromatch.forward.internal.ode;

import static org.entromatch.forward.internal.compile.Formula.UNUSED;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.entromatch.common.internal.Packed;
import org.entromatch.forward.internal.compile.Formula;
import org.entromatch.forward.internal.expression.Expr;
import org.jspecify.annotations.Nullable;

/** Measures errors in units of the tolerance, by the {@link ErrorEquations}. One thread's. */
final class ErrorNorm {
    /** In a larger system only the means' scales are compiled, and loops do the rest. */
    private static final int LARGEST_UNROLLED = Packed.size(16);

    private static final Map<List<Integer>, Formulas> COMPILED = new ConcurrentHashMap<>();

    /** Laid out as {@link ErrorEquations#scales}, in lanes. */
    final double[] scales;

    private final int lanes;
    private final int n;
    private final int size;
    private final int tolerancesAt;
    private final double perMean;
    private final double perCovariance;
    private final Formula rescale;
    private final @Nullable Formula squares;
    private final double[] scratch;
    private double rtol;
    private boolean begun;

    private record Formulas(Formula rescale, @Nullable Formula squares) {}

    ErrorNorm(OdeSystem system, double rtol) {
        lanes = system.lanes();
        n = system.meanCount();
        size = system.size();
        tolerancesAt = size + 3 * n;
        scales = new double[tolerancesAt + 4 * lanes];
        perMean = 1.0 / Math.max(1, n);
        perCovariance = 1.0 / Math.max(1, size - n);
        Formulas formulas =
                COMPILED.computeIfAbsent(List.of(n, size, lanes), key -> compile(n / lanes, size / lanes, lanes));
        rescale = formulas.rescale;
        squares = formulas.squares;
        scratch = new double[Math.max(rescale.scratchSize(), squares == null ? 0 : squares.scratchSize())];
        setTolerance(rtol);
        reset();
    }

    private static Formulas compile(int means, int size, int lanes) {
        boolean unrolled = lanes > 1 || size <= LARGEST_UNROLLED;
        var equations = new ErrorEquations(means, size);
        List<Expr> from = ErrorEquations.symbols("from", size);
        List<Expr> to = ErrorEquations.symbols("to", size);
        List<List<Expr>> arrays = List.of(from, to, equations.scales(), List.of());
        return new Formulas(
                new Formula(
                        unrolled ? equations.rescale(from, to) : equations.rescaleMeans(from, to),
                        List.of(),
                        arrays,
                        lanes),
                unrolled ? new Formula(equations.squares(from, Map.of()), List.of(), arrays, lanes) : null);
    }

    void setTolerance(double relative) {
        rtol = relative;
        Arrays.fill(scales, tolerancesAt, tolerancesAt + lanes, 1 / relative);
    }

    double rtol() {
        return rtol;
    }

    void reset() {
        Arrays.fill(scales, size, size + n, 0);
        setSmallestUnit(1e-12);
        begun = false;
    }

    /** Raises the floors of a state that is still near zero, where a kink in its slope would stall the solver. */
    void relax() {
        setSmallestUnit(Math.min(1, 10 * scales[tolerancesAt + lanes]));
    }

    private void setSmallestUnit(double unit) {
        Arrays.fill(scales, tolerancesAt + lanes, tolerancesAt + 2 * lanes, unit);
    }

    /** Takes the scales from the state at which an interval begins. */
    void begin(double[] y) {
        if (!begun) {
            begun = true;
            double largest = 0;
            for (int i = 0; i < n; i++) {
                largest = Math.max(largest, Math.abs(y[i]));
            }
            for (int i = 0; i < n; i++) {
                scales[size + n + i] = Math.abs(y[i]) > 1e-14 * largest ? 1 : 0;
            }
        }
        rescale(y, y);
    }

    /** Takes the scales from both ends of a step, and notes the first as a state that was reached. */
    void rescale(double[] from, double[] to) {
        rescale.apply(0, UNUSED, from, to, scales, UNUSED, scratch);
        if (squares == null && size > n) {
            weighCovariances();
        }
    }

    private void weighCovariances() {
        int inverseSds = size + 2 * n;
        int at = n;
        for (int i = 0; i < n; i++) {
            double row = scales[tolerancesAt] * scales[inverseSds + i];
            for (int j = 0; j <= i; j++) {
                scales[at++] = row * scales[inverseSds + j];
            }
        }
    }

    /** A lower bound on {@link #of}, from the first entry alone. */
    double atLeast(double[] error) {
        return n == 0 ? 0 : Math.abs(error[0]) * scales[0] * perMean;
    }

    /** The root mean square over the means or over the covariances, whichever is larger. NaN if any entry is. */
    double of(double[] error) {
        if (squares == null) {
            return root(sumOfSquares(error, 0, n), sumOfSquares(error, n, size));
        }
        squares.apply(0, UNUSED, error, UNUSED, scales, UNUSED, scratch);
        return ofSums();
    }

    /** The same, once {@link ErrorEquations#squares} are among the scales. */
    double ofSums() {
        int sums = tolerancesAt + 2 * lanes;
        double means = scales[sums];
        double covariances = scales[sums + lanes];
        for (int lane = 1; lane < lanes; lane++) {
            means += scales[sums + lane];
            covariances += scales[sums + lanes + lane];
        }
        return root(means, covariances);
    }

    private double root(double means, double covariances) {
        return Math.sqrt(Math.max(perMean * means, perCovariance * covariances));
    }

    /** The matching norm for adjoints. */
    double dual(double[] adjoint) {
        double total = 0;
        for (int i = 0; i < size; i++) {
            total += Math.abs(adjoint[i]) / scales[i];
        }
        return total;
    }

    /** The state whose mean or variance is changed most, or is not finite. */
    int worstState(double[] change) {
        int worst = 0;
        double most = -1;
        for (int i = 0; i < (size > n ? 2 * n : n); i++) {
            int state = i % n / lanes;
            int at = i < n ? i : Packed.index(n / lanes, state, state) * lanes + i % lanes;
            if (!Double.isFinite(change[at])) {
                return i % n;
            }
            if (Math.abs(change[at]) * scales[at] > most) {
                most = Math.abs(change[at]) * scales[at];
                worst = i % n;
            }
        }
        return worst;
    }

    private double sumOfSquares(double[] error, int from, int to) {
        double total = 0;
        for (int i = from; i < to; i++) {
            double scaled = error[i] * scales[i];
            total += scaled * scaled;
        }
        return total;
    }
}
