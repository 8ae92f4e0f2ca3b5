package org.entromatch.forward.internal.dynamics;

import static org.entromatch.forward.internal.expression.Exprs.add;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.entromatch.forward.internal.closure.Closure;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.closure.SymbolicGaussian;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.ode.Sparsity;
import org.jspecify.annotations.Nullable;

/**
 * The compiled right-hand side of entropic matching (Ramalho, Selig, Gerland and Enßlin 2013): {@code dm/dt = <f>},
 * {@code dC/dt = <J> C + C <J>ᵀ + <X>}. A small system is one piece of straight-line code. In a large one only the
 * averages are, and a {@link SparseMomentSystem} loops over J.
 */
final class MomentEquations {
    private static final int MAX_UNROLLED_PRODUCTS = 400;

    /** An entry of a sparse matrix. */
    record Entry(int row, int column) {}

    final List<String> names;
    final int size;
    /** The whole right-hand side; or {@code <f>}, then the entries of {@code <J>}, then those of {@code <X>}. */
    final CompiledFunction function;

    final List<Entry> jacobian = new ArrayList<>();
    final List<Entry> diffusion = new ArrayList<>();
    final boolean unrolled;
    private final Supplier<Slopes> compileSlopes;
    private @Nullable Slopes slopes;

    /** The derivatives of the drift by the states. */
    record Slopes(Sparsity sparsity, CompiledFunction function) {}

    MomentEquations(Prepared model, DriftDiffusion process, Closure closure) {
        SymbolicGaussian gaussian = closure.gaussian();
        int n = gaussian.size();
        List<Expr> variables = gaussian.packed();
        names = model.network().states().stream().map(Network.State::name).toList();
        size = variables.size();
        List<Expr> drift =
                process.drift().stream().map(model.timetable()::frozen).toList();
        List<Expr> outputs =
                new ArrayList<>(drift.stream().map(closure::average).toList());
        List<Map<Integer, Expr>> rows =
                gaussian.hasCovariance() ? drift.stream().map(closure::slopes).toList() : List.of();
        UnaryOperator<Expr> averaged =
                entry -> closure.average(model.timetable().frozen(entry));
        unrolled = !gaussian.hasCovariance()
                || (long) n * (n + rows.stream().mapToInt(Map::size).sum()) <= MAX_UNROLLED_PRODUCTS;
        if (unrolled) {
            for (int i = 0; i < rows.size(); i++) {
                for (int j = 0; j <= i; j++) {
                    Expr flow = add(gaussian.covariance(j, rows.get(i)), gaussian.covariance(i, rows.get(j)));
                    outputs.add(
                            add(flow, averaged.apply(process.diffusion().get(i).getOrDefault(j, Exprs.ZERO))));
                }
            }
        } else {
            list(rows, UnaryOperator.identity(), jacobian, outputs);
            list(process.diffusion(), averaged, diffusion, outputs);
        }
        function = CompiledFunction.total(outputs, variables, model.slotSymbols());
        compileSlopes = () -> {
            List<Entry> entries = new ArrayList<>();
            List<Expr> values = new ArrayList<>();
            // One of its own, since other threads may be deriving with the closure's.
            var point = new SymbolicGaussian(variables, false);
            list(drift.stream().map(point::gradient).toList(), UnaryOperator.identity(), entries, values);
            return new Slopes(
                    new Sparsity(
                            n,
                            entries.stream().mapToInt(Entry::row).toArray(),
                            entries.stream().mapToInt(Entry::column).toArray()),
                    CompiledFunction.total(values, variables, model.slotSymbols()));
        };
    }

    /** Compiled on first use, since only large stiff systems without noise need them. */
    synchronized Slopes slopes() {
        if (slopes == null) {
            slopes = compileSlopes.get();
        }
        return slopes;
    }

    private static void list(
            List<Map<Integer, Expr>> rows, UnaryOperator<Expr> rule, List<Entry> entries, List<Expr> values) {
        for (int i = 0; i < rows.size(); i++) {
            for (Map.Entry<Integer, Expr> entry : rows.get(i).entrySet()) {
                entries.add(new Entry(i, entry.getKey()));
                values.add(rule.apply(entry.getValue()));
            }
        }
    }

    /** Only an unrolled system has lanes. */
    MomentSystem bind(Slots slots, int lanes) {
        return unrolled ? new MomentSystem(this, slots, lanes) : new SparseMomentSystem(this, slots);
    }
}
