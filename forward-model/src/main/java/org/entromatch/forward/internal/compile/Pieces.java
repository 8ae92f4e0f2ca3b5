package org.entromatch.forward.internal.compile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.entromatch.forward.internal.compile.Bank.Cell;
import org.entromatch.forward.internal.compile.Program.Store;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;

/** Cuts a program into kernels that are short enough for the JIT. They hand values on through the scratch array. */
final class Pieces {
    private final Map<Expr, List<Cell>> targets = new LinkedHashMap<>();
    private final Map<Expr, Cell> homes;
    private final Map<Expr, Integer> lastUse = new HashMap<>();
    private final List<Expr> order;
    private final int lanes;
    private final int atOnce;
    private int scratchCells;

    private Pieces(List<Store> stores, Map<Expr, Cell> symbols, int lanes, int atOnce) {
        this.lanes = lanes;
        this.atOnce = atOnce;
        homes = new HashMap<>(symbols);
        stores.forEach(store ->
                targets.computeIfAbsent(store.value(), key -> new ArrayList<>()).add(store.cell()));
        order = Graphs.topological(targets.keySet());
        if (atOnce > 1) {
            groupByKind();
        }
        order.removeIf(node -> node.args().isEmpty() && !targets.containsKey(node));
        for (int i = 0; i < order.size(); i++) {
            for (Expr arg : order.get(i).args()) {
                lastUse.put(arg, i);
            }
        }
    }

    /** With more than one lane at once, in vector code. */
    static Program cut(List<Store> stores, Map<Expr, Cell> symbols, int lanes, int atOnce) {
        return new Pieces(stores, symbols, lanes, atOnce).write();
    }

    private boolean isVector(Expr node) {
        return atOnce > 1 && VectorWriter.OPERATIONS.contains(node.op());
    }

    /** Functions without a vector form need kernels of their own, so they are brought together. */
    private void groupByKind() {
        Map<Expr, Integer> phases = new HashMap<>();
        for (Expr node : order) {
            int earliest = node.args().stream().mapToInt(phases::get).max().orElse(0);
            phases.put(node, (earliest % 2 == 0) == isVector(node) ? earliest : earliest + 1);
        }
        order.sort(Comparator.comparing(phases::get));
    }

    private Program write() {
        List<Kernel> kernels = new ArrayList<>();
        for (int next = 0; next < order.size(); ) {
            KernelWriter writer =
                    isVector(order.get(next)) ? new VectorWriter(homes, lanes, atOnce) : new ScalarWriter(homes, lanes);
            next = fill(writer, next);
            kernels.add(writer.finish());
        }
        return new Program(kernels.size() == 1 ? kernels.get(0) : new Sequence(kernels), scratchCells * lanes);
    }

    /** Returns the first node that is left for the next kernel. */
    private int fill(KernelWriter writer, int first) {
        int next = first;
        int mayOutlive = 0;
        while (next < order.size()
                && isVector(order.get(next)) == isVector(order.get(first))
                && writer.hasRoom(mayOutlive)) {
            Expr node = order.get(next);
            if (!node.args().isEmpty()) {
                writer.compute(node);
                mayOutlive += lastUse.containsKey(node) ? 1 : 0;
            }
            targets.getOrDefault(node, List.of()).forEach(cell -> writer.store(node, cell));
            for (Expr arg : Set.copyOf(node.args())) {
                if (!arg.args().isEmpty() && !homes.containsKey(arg) && lastUse.getOrDefault(arg, 0) == next) {
                    mayOutlive--;
                }
            }
            next++;
        }
        for (Expr node : order.subList(first, next)) {
            if (!node.args().isEmpty() && lastUse.getOrDefault(node, 0) >= next) {
                Cell home = Bank.SCRATCH.at(scratchCells++);
                writer.store(node, home);
                homes.put(node, home);
            }
        }
        return next;
    }

    private static final class Sequence extends Kernel {
        private final Kernel[] pieces;

        Sequence(List<Kernel> pieces) {
            this.pieces = pieces.toArray(Kernel[]::new);
        }

        @Override
        void run(
                double time,
                double[] variables,
                double[] coefficients,
                double[] weights,
                double[] outputs,
                double[] sums,
                double[] scratch) {
            for (Kernel piece : pieces) {
                piece.run(time, variables, coefficients, weights, outputs, sums, scratch);
            }
        }
    }
}
