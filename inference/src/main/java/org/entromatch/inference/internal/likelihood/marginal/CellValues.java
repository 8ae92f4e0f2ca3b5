package org.entromatch.inference.internal.likelihood.marginal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.closure.SymbolicGaussian;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.likelihood.RowDensity;

/**
 * A cell's own values, such as the logarithms of its rates: formulas {@code a + B z} of the parameters and the effects z. Precise data
 * fix those values whatever the population's mean and spread, so a cell's mode is carried to other parameters with them. A parameter
 * that acts only through them changes no solve that they are held in. Threads share it.
 */
final class CellValues {
    /** The parameters that act in some other way too. */
    final BitSet direct = new BitSet();

    private final int parameters;
    private final int q;

    /** By value: a, and then its row of B. */
    private final CompiledFunction coefficients;

    /** The effects at other parameters that give the same values: {@code offset + matrix z}. */
    record Carry(DMatrixRMaj offset, DMatrixRMaj matrix, double logDeterminant) {
        double[] apply(double[] effects) {
            DMatrixRMaj result = offset.copy();
            CommonOps_DDRM.multAdd(matrix, DMatrixRMaj.wrap(effects.length, 1, effects), result);
            return result.data;
        }
    }

    /** The free symbols are the parameters, and then the effects. */
    CellValues(Network network, List<String> free, int parameters) {
        this.parameters = parameters;
        List<Expr> symbols = free.stream().map(Exprs::symbol).toList();
        List<Expr> effects = symbols.subList(parameters, symbols.size());
        q = effects.size();
        List<Expr> roots = Stream.of(
                        network.rates().stream(),
                        network.states().stream().map(state -> state.initial().mean()),
                        network.events().stream().flatMap(event -> event.formulas().stream()),
                        RowDensity.arguments(network.observables()).stream())
                .flatMap(each -> each)
                .toList();
        var algebra = new SymbolicGaussian(effects, false);
        List<Expr> candidates = Graphs.dependents(roots, effects::contains).stream()
                .filter(node -> symbols.containsAll(Graphs.symbols(node)) && algebra.isAffine(node))
                .toList();
        // Each is the largest whose last effect is its own, so B is triangular.
        List<Expr> values = IntStream.range(0, q)
                .mapToObj(k -> candidates.stream()
                        .filter(node -> algebra.gradient(node).keySet().stream().reduce(-1, Math::max) == k)
                        .reduce((smaller, larger) -> larger)
                        .orElse(effects.get(k)))
                .toList();
        Map<Expr, Expr> zeros = effects.stream().collect(Collectors.toMap(effect -> effect, effect -> Exprs.ZERO));
        coefficients = CompiledFunction.of(
                values.stream()
                        .flatMap(value -> Stream.concat(
                                Stream.of(Graphs.substitute(value, zeros)),
                                IntStream.range(0, q)
                                        .mapToObj(k -> algebra.gradient(value).getOrDefault(k, Exprs.ZERO))))
                        .toList(),
                symbols.subList(0, parameters),
                List.of());
        Set<Expr> outside = Set.copyOf(Graphs.topological(roots, values::contains));
        boolean leaks = effects.stream().anyMatch(outside::contains);
        IntStream.range(0, parameters)
                .filter(p -> leaks || outside.contains(symbols.get(p)))
                .forEach(direct::set);
    }

    /** Empty where the values at the second parameters do not decide the effects, as with a spread of zero. */
    Optional<Carry> carry(double[] from, double[] to) {
        BoundFunction function = coefficients.bind(new Slots(0));
        double[] before = new double[q * (q + 1)];
        double[] after = new double[before.length];
        function.apply(0, Arrays.copyOf(from, parameters), before);
        function.apply(0, Arrays.copyOf(to, parameters), after);
        var solved = DMatrixRMaj.wrap(q, q + 1, before);
        double logDeterminant = 0;
        for (int i = 0; i < q; i++) {
            int row = i * (q + 1);
            before[row] -= after[row];
            for (int j = 0; j <= q; j++) {
                for (int k = 0; k < i; k++) {
                    before[row + j] -= after[row + 1 + k] * before[k * (q + 1) + j];
                }
                before[row + j] /= after[row + 1 + i];
            }
            logDeterminant += Math.log(Math.abs(before[row + 1 + i]));
        }
        return Double.isFinite(Vectors.largestMagnitude(before))
                ? Optional.of(new Carry(
                        CommonOps_DDRM.extract(solved, 0, q, 0, 1),
                        CommonOps_DDRM.extract(solved, 0, q, 1, q + 1),
                        logDeterminant))
                : Optional.empty();
    }

    Carry identity() {
        return new Carry(new DMatrixRMaj(q, 1), CommonOps_DDRM.identity(q), 0);
    }
}
