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
import static org.entromatch.forward.internal.ode.ErrorNorm.FLOOR;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.internal.Packed;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/** An {@link ErrorNorm}'s work on one step as straight-line code, for a single lane. */
final class ErrorEquations {
    private final int n;
    private final List<Expr> weights;
    private final List<Expr> peaks;
    private final List<Expr> distinct;
    private final Expr inverseRtol = symbol("#inverse rtol");
    private final Expr smallestUnit = symbol("#smallest unit");
    private final Expr ofMeans = symbol("#squares of means");
    private final Expr ofCovariances = symbol("#squares of covariances");

    ErrorEquations(int means, int size) {
        n = means;
        weights = symbols("weight", size);
        peaks = symbols("peak", n);
        distinct = symbols("distinct", n);
    }

    static List<Expr> symbols(String name, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> symbol("#" + name + " " + i))
                .toList();
    }

    /** The layout of {@link ErrorNorm#scales}. */
    List<Expr> scales() {
        return Stream.of(weights, peaks, distinct, List.of(inverseRtol, smallestUnit, ofMeans, ofCovariances))
                .flatMap(List::stream)
                .toList();
    }

    /** The new scales after {@link ErrorNorm#rescale}, with the sums of the error's weighed squares. */
    Map<Expr, Expr> measure(List<Expr> from, List<Expr> to, List<Expr> error) {
        Map<Expr, Expr> scales = new LinkedHashMap<>();
        List<Expr> reached = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            reached.add(larger(peaks.get(i), abs(from.get(i))));
            scales.put(peaks.get(i), reached.get(i));
        }
        List<Expr> newWeights = weigh(from, to, reached);
        List<Expr> squares = new ArrayList<>();
        for (int i = 0; i < error.size(); i++) {
            scales.put(weights.get(i), newWeights.get(i));
            squares.add(square(mul(error.get(i), newWeights.get(i))));
        }
        scales.put(ofMeans, sum(squares.subList(0, n)));
        scales.put(ofCovariances, sum(squares.subList(n, squares.size())));
        return scales;
    }

    private List<Expr> weigh(List<Expr> from, List<Expr> to, List<Expr> reached) {
        Expr largest = IntStream.range(0, n)
                .mapToObj(i -> larger(reached.get(i), abs(to.get(i))))
                .reduce(ErrorEquations::larger)
                .orElse(Exprs.ZERO);
        Expr unit = smaller(Exprs.ONE, larger(largest, smallestUnit));
        Expr ownLeast = mul(FLOOR * 1e-4, unit);
        Expr least = larger(ownLeast, mul(1e-15, mul(largest, inverseRtol)));
        List<Expr> result = new ArrayList<>();
        List<Expr> inverseSds = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            Expr sd = Exprs.ZERO;
            if (from.size() > n) {
                int variance = Packed.index(n, i, i);
                sd = sqrt(larger(abs(from.get(variance)), abs(to.get(variance))));
                inverseSds.add(recip(add(sd, add(mul(FLOOR, unit), least))));
            }
            Expr floor = add(ifElse(distinct.get(i), ownLeast, least), mul(FLOOR, smaller(reached.get(i), unit)));
            result.add(div(inverseRtol, add(add(larger(abs(from.get(i)), abs(to.get(i))), floor), sd)));
        }
        for (int i = 0; i < inverseSds.size(); i++) {
            for (int j = 0; j <= i; j++) {
                result.add(mul(mul(inverseRtol, inverseSds.get(i)), inverseSds.get(j)));
            }
        }
        return result;
    }

    /** {@link Exprs#max} pays for its care over NaN and signed zeros. */
    private static Expr larger(Expr a, Expr b) {
        return ifElse(less(b, a), a, b);
    }

    private static Expr smaller(Expr a, Expr b) {
        return ifElse(less(a, b), a, b);
    }
}
