package org.entromatch.inference.internal.likelihood.marginal;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.closure.SymbolicGaussian;
import org.entromatch.forward.internal.compile.Layout;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;

/**
 * The states whose equations are linear among themselves between events, with sweeps for their matrix exponential. That is a Taylor
 * series of a short step, squared up. Entries that are always zero are left out.
 */
final class LinearPart {
    /** The series is exact to about 1e-10 while the matrix's norm times the step is no more than this. */
    static final double SHORT = 0.125;

    private static final int TERMS = 6;

    /** The sweeps grow with the cube of the states. */
    private static final int MAX_STATES = 8;

    final List<Integer> states;
    final Layout.Setting length;

    /** An upper bound on the matrix's norm in each lane, from its formula. */
    final Expr norm;

    final Sweep series;
    final Sweep square;

    /** By state and then by state or constant: the exponential's entry. */
    private final Expr[][] entries;

    /** The function moves what is the same throughout a lane's solve into a column. */
    LinearPart(Layout layout, List<Expr> symbols, List<Expr> drifts, UnaryOperator<Expr> constants) {
        var algebra = new SymbolicGaussian(symbols, false);
        states = closed(algebra, drifts);
        length = layout.setting();
        int n = states.size();
        Map<Expr, Expr> zeros = symbols.stream().collect(Collectors.toMap(symbol -> symbol, symbol -> Exprs.ZERO));
        Expr[][] matrix = new Expr[n][n + 1];
        for (int i = 0; i < n; i++) {
            Expr drift = drifts.get(states.get(i));
            Map<Integer, Expr> slopes = algebra.gradient(drift);
            Arrays.setAll(
                    matrix[i],
                    j -> constants.apply(
                            j < n ? slopes.getOrDefault(states.get(j), Exprs.ZERO) : Graphs.substitute(drift, zeros)));
        }
        norm = sum(IntStream.range(0, n * n)
                .mapToObj(at -> abs(matrix[at / n][at % n]))
                .toList());
        Expr[][] power = identity(n);
        for (int term = TERMS; term > 0; term--) {
            Expr[][] product = product(matrix, power);
            power = identity(n);
            for (int at = 0; at < n * (n + 1); at++) {
                power[at % n][at / n] =
                        add(power[at % n][at / n], mul(div(length.symbol(), constant(term)), product[at % n][at / n]));
            }
        }
        // Squaring fills in what a longer chain than the series has terms leads to.
        Expr[][] pattern = product(power, power);
        entries = new Expr[n][n + 1];
        Map<Column, Integer> places = new LinkedHashMap<>();
        for (int at = 0; at < n * (n + 1); at++) {
            Column column = pattern[at % n][at / n].is(0) ? null : layout.column();
            entries[at % n][at / n] = column == null ? Exprs.ZERO : column.symbol();
            if (column != null) {
                places.put(column, at);
            }
        }
        Function<Expr[][], Sweep> storing = values -> layout.sweep(places.entrySet().stream()
                .collect(
                        Collectors.toMap(Map.Entry::getKey, each -> values[each.getValue() % n][each.getValue() / n])));
        series = storing.apply(power);
        square = storing.apply(product(entries, entries));
    }

    private static List<Integer> closed(SymbolicGaussian algebra, List<Expr> drifts) {
        List<Integer> linear = new ArrayList<>(IntStream.range(0, drifts.size())
                .filter(i -> algebra.isAffine(drifts.get(i))
                        && !Graphs.symbols(drifts.get(i)).contains(Exprs.TIME))
                .boxed()
                .toList());
        for (int before = -1; before != linear.size(); ) {
            before = linear.size();
            List<Integer> kept = List.copyOf(linear);
            linear.removeIf(i -> !kept.containsAll(algebra.statesIn(drifts.get(i))));
        }
        return linear.size() <= MAX_STATES ? linear : List.of();
    }

    private static Expr[][] identity(int n) {
        return IntStream.range(0, n)
                .mapToObj(i -> IntStream.rangeClosed(0, n)
                        .mapToObj(j -> i == j ? Exprs.ONE : Exprs.ZERO)
                        .toArray(Expr[]::new))
                .toArray(Expr[][]::new);
    }

    /** The right matrix stands for one with a last row that keeps the constant one. */
    private static Expr[][] product(Expr[][] left, Expr[][] right) {
        int n = left.length;
        return Arrays.stream(left)
                .map(row -> IntStream.rangeClosed(0, n)
                        .mapToObj(j -> add(
                                sum(IntStream.range(0, n)
                                        .mapToObj(k -> mul(row[k], right[k][j]))
                                        .toList()),
                                j == n ? row[n] : Exprs.ZERO))
                        .toArray(Expr[]::new))
                .toArray(Expr[][]::new);
    }

    /** A whole state, with these states moved by the exponential that the columns hold. */
    List<Expr> moved(List<Expr> state) {
        List<Expr> after = new ArrayList<>(state);
        for (int i = 0; i < states.size(); i++) {
            Expr[] row = entries[i];
            after.set(
                    states.get(i),
                    add(
                            row[states.size()],
                            sum(IntStream.range(0, states.size())
                                    .mapToObj(j -> mul(row[j], state.get(states.get(j))))
                                    .toList())));
        }
        return after;
    }
}
