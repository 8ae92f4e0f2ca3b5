package org.entromatch.forward.internal.compile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.jspecify.annotations.Nullable;

/**
 * One pass over the lanes of a {@link Bench}, as bytecode. What is the same in all lanes is worked out beforehand. It is
 * compiled on first use, and threads share it.
 */
public final class Sweep {
    final int index;
    private final Layout layout;
    private final Map<Layout.Column, Expr> assignments;
    private @Nullable Compiled compiled;

    /** The body, what computes its coefficients, and the operations that a lane takes. */
    record Compiled(Program body, Program prepare, int coefficients, int operations) {}

    Sweep(Layout layout, int index, Map<Layout.Column, Expr> assignments) {
        this.layout = layout;
        this.index = index;
        this.assignments = new TreeMap<>(Comparator.comparingInt(Layout.Column::offset));
        this.assignments.putAll(assignments);
        this.assignments.entrySet().removeIf(each -> each.getKey().symbol().equals(each.getValue()));
    }

    synchronized Compiled compiled() {
        if (compiled == null) {
            compiled = compile();
        }
        return compiled;
    }

    private Compiled compile() {
        Map<Expr, Bank.Cell> cells = Bank.VARIABLES.holding(layout.columns);
        List<Expr> reduced = StrengthReduction.apply(List.copyOf(assignments.values()));
        Set<Expr> varying = Graphs.dependents(reduced, cells::containsKey);
        Hoisted hoisted = Hoisted.from(Lowering.withLogarithms(reduced, varying::contains), cells::containsKey);
        List<Program.Store> stores = new ArrayList<>();
        for (Layout.Column column : assignments.keySet()) {
            stores.add(new Program.Store(
                    Bank.VARIABLES.at(column.offset() / layout.width()),
                    hoisted.body().get(stores.size())));
        }
        List<Expr> nodes = Graphs.topological(hoisted.body());
        // Without the columns that it ignores, a sweep that all models have is compiled once for them all.
        cells.keySet().retainAll(Set.copyOf(nodes));
        cells.putAll(Bank.COEFFICIENTS.holding(hoisted.coefficients()));
        Map<Expr, Bank.Cell> shared = Bank.VARIABLES.holding(layout.slots);
        shared.putAll(Bank.WEIGHTS.holding(layout.settings));
        return new Compiled(
                Program.compile(stores, cells, layout.width()),
                Program.compile(Program.outputs(hoisted.values()), shared, 1),
                hoisted.values().size(),
                nodes.size() + stores.size());
    }
}
