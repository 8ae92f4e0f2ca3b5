package org.entromatch.forward.internal.ode;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sum;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.internal.Packed;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/**
 * How errors are weighed, for one lane. A mean is judged against its size plus its standard deviation, and a covariance
 * against the two standard deviations, so that nothing is over-resolved where it crosses zero. The absolute floors
 * shrink with the states, for models in small units.
 */
final class ErrorEquations {
    private static final double FLOOR = 1e-3;

    private final List<Expr> weights;
    private final List<Expr> peaks;

    /** One for a state that began at a value of its own, which is no rounding error of the others however small. */
    private final List<Expr> distinct;

    private final List<Expr> inverseSds;
    private final Expr inverseRtol = symbol("#inverse rtol");
    private final Expr smallestUnit = symbol("#smallest unit");

    /** The sums of the squared, weighed errors. */
    private final Expr ofMeans = symbol("#squares of means");

    private final Expr ofCovariances = symbol("#squares of covariances");

    private final int n;

    ErrorEquations(int means, int size) {
        n = means;
        weights = symbols("weight", size);
        peaks = symbols("peak", n);
        distinct = symbols("distinct", n);
        inverseSds = symbols("inverse sd", n);
    }

    static List<Expr> symbols(String name, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> symbol("#" + name + " " + i))
                .toList();
    }

    /** The layout of an {@link ErrorNorm}'s scales. */
    List<Expr> scales() {
        return Stream.of(
                        weights,
                        peaks,
                        distinct,
                        inverseSds,
                        List.of(inverseRtol, smallestUnit, ofMeans, ofCovariances))
                .flatMap(List::stream)
                .toList();
    }

    /** The scales from both ends of a step, apart from the covariances' weights. Its start counts towards the peaks. */
    Map<Expr, Expr> rescaleMeans(List<Expr> from, List<Expr> to) {
        Map<Expr, Expr> scales = new LinkedHashMap<>();
        List<Expr> reached = new ArrayList<>();
        Expr largest = Exprs.ZERO;
        for (int i = 0; i < n; i++) {
            reached.add(larger(peaks.get(i), abs(from.get(i))));
            scales.put(peaks.get(i), reached.get(i));
            Expr own = larger(reached.get(i), abs(to.get(i)));
            largest = i == 0 ? own : larger(largest, own);
        }
        Expr unit = smaller(Exprs.ONE, larger(largest, smallestUnit));
        Expr ownLeast = mul(FLOOR * 1e-4, unit);
        Expr least = larger(ownLeast, mul(1e-15, mul(largest, inverseRtol)));
        for (int i = 0; i < n; i++) {
            Expr sd = Exprs.ZERO;
            if (from.size() > n) {
                int variance = Packed.index(n, i, i);
                sd = sqrt(larger(abs(from.get(variance)), abs(to.get(variance))));
                scales.put(inverseSds.get(i), recip(add(sd, add(mul(FLOOR, unit), least))));
            }
            Expr floor = add(ifElse(distinct.get(i), ownLeast, least), mul(FLOOR, smaller(reached.get(i), unit)));
            scales.put(weights.get(i), div(inverseRtol, add(add(larger(abs(from.get(i)), abs(to.get(i))), floor), sd)));
        }
        return scales;
    }

    /** All the scales from both ends of a step. */
    Map<Expr, Expr> rescale(List<Expr> from, List<Expr> to) {
        Map<Expr, Expr> scales = rescaleMeans(from, to);
        for (int i = 0; from.size() > n && i < n; i++) {
            Expr row = mul(inverseRtol, Objects.requireNonNull(scales.get(inverseSds.get(i))));
            for (int j = 0; j <= i; j++) {
                scales.put(
                        weights.get(Packed.index(n, i, j)),
                        mul(row, Objects.requireNonNull(scales.get(inverseSds.get(j)))));
            }
        }
        return scales;
    }

    /** The two sums, under new scales where there are some. */
    Map<Expr, Expr> squares(List<Expr> error, Map<Expr, Expr> scales) {
        List<Expr> squares = IntStream.range(0, error.size())
                .mapToObj(i -> square(mul(error.get(i), scales.getOrDefault(weights.get(i), weights.get(i)))))
                .toList();
        Map<Expr, Expr> sums = new LinkedHashMap<>();
        sums.put(ofMeans, sum(squares.subList(0, n)));
        sums.put(ofCovariances, sum(squares.subList(n, squares.size())));
        return sums;
    }

    /** {@link Exprs#max} pays for its care over NaN and signed zeros. */
    private static Expr larger(Expr a, Expr b) {
        return ifElse(less(b, a), a, b);
    }

    private static Expr smaller(Expr a, Expr b) {
        return ifElse(less(a, b), a, b);
    }
}
