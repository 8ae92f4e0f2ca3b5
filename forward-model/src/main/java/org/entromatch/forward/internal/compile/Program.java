package org.entromatch.forward.internal.compile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.entromatch.forward.internal.compile.Bank.Cell;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;

/**
 * Expressions compiled to kernels. HotSpot silently leaves a method of over 8,000 bytes to its interpreter, so a long
 * program is cut into pieces, which hand values on through a scratch array.
 */
record Program(Kernel kernel, int scratchSize) {
    private static final int PIECE_BYTES = 7000;
    private static final int MOST_KEPT = 256;
    private static final Map<Source, Program> RECENT = new LinkedHashMap<>(16, 0.75f, true);

    /** A result and where it goes. */
    record Store(Cell cell, Expr value) {}

    /** Equal programs are compiled once, so that the replicates of a study run code that the JIT has already warmed. */
    static Program compile(List<Store> stores, Map<Expr, Cell> symbols) {
        Source source = new Source(stores, symbols);
        synchronized (RECENT) {
            Program known = RECENT.get(source);
            if (known != null) {
                return known;
            }
        }
        Program program = generate(stores, symbols);
        synchronized (RECENT) {
            RECENT.put(source, program);
            if (RECENT.size() > MOST_KEPT) {
                RECENT.remove(RECENT.keySet().iterator().next());
            }
        }
        return program;
    }

    private record Source(List<Store> stores, Map<Expr, Cell> symbols) {}

    private static Program generate(List<Store> stores, Map<Expr, Cell> symbols) {
        Map<Expr, List<Cell>> targets = new LinkedHashMap<>();
        stores.forEach(store ->
                targets.computeIfAbsent(store.value(), key -> new ArrayList<>()).add(store.cell()));
        List<Expr> order = Graphs.topological(targets.keySet());
        order.removeIf(node -> node.args().isEmpty() && !targets.containsKey(node));
        Map<Expr, Integer> lastUse = new HashMap<>();
        for (int i = 0; i < order.size(); i++) {
            for (Expr arg : order.get(i).args()) {
                lastUse.put(arg, i);
            }
        }

        Map<Expr, Cell> homes = new HashMap<>(symbols);
        List<Kernel> pieces = new ArrayList<>();
        int next = 0;
        while (next < order.size()) {
            KernelWriter writer = new KernelWriter(homes);
            int first = next;
            int mayOutlive = 0;
            while (next < order.size() && writer.size() + mayOutlive * KernelWriter.STORE_BYTES < PIECE_BYTES) {
                Expr node = order.get(next);
                writer.compute(node);
                targets.getOrDefault(node, List.of()).forEach(cell -> writer.store(node, cell));
                mayOutlive += lastUse.containsKey(node) && !node.args().isEmpty() ? 1 : 0;
                for (Expr arg : Set.copyOf(node.args())) {
                    if (!arg.args().isEmpty() && !homes.containsKey(arg) && lastUse.getOrDefault(arg, 0) == next) {
                        mayOutlive--;
                    }
                }
                next++;
            }
            for (Expr node : order.subList(first, next)) {
                if (!node.args().isEmpty() && lastUse.getOrDefault(node, 0) >= next) {
                    Cell home = Bank.SCRATCH.at(homes.size() - symbols.size());
                    writer.store(node, home);
                    homes.put(node, home);
                }
            }
            pieces.add(writer.finish());
        }
        return new Program(pieces.size() == 1 ? pieces.get(0) : new Sequence(pieces), homes.size() - symbols.size());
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
