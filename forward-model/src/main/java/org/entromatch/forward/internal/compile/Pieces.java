package org.entromatch.forward.internal.compile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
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

    /** Stores that would overwrite a symbol, and so wait until all else is done. */
    private final Deque<Store> inPlace = new ArrayDeque<>();

    private final int lanes;
    private final int atOnce;
    private int scratchCells;

    private Pieces(List<Store> stores, Map<Expr, Cell> symbols, int lanes, int atOnce) {
        this.lanes = lanes;
        this.atOnce = atOnce;
        homes = new HashMap<>(symbols);
        order = Graphs.topological(stores.stream().map(Store::value).toList());
        Set<Cell> read =
                order.stream().filter(symbols::containsKey).map(symbols::get).collect(Collectors.toSet());
        for (Store store : stores) {
            if (lanes > CompiledFunction.LANES && read.contains(store.cell())) {
                inPlace.add(store);
            } else {
                targets.computeIfAbsent(store.value(), key -> new ArrayList<>()).add(store.cell());
            }
        }
        if (atOnce > 1) {
            groupByKind();
        }
        order.removeIf(node -> node.args().isEmpty() && !targets.containsKey(node));
        for (int i = 0; i < order.size(); i++) {
            for (Expr arg : order.get(i).args()) {
                lastUse.put(arg, i);
            }
        }
        inPlace.forEach(store -> lastUse.put(store.value(), order.size()));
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
        for (int next = 0; next < order.size() || !inPlace.isEmpty(); ) {
            KernelWriter writer = (next < order.size() ? isVector(order.get(next)) : atOnce > 1)
                    ? new VectorWriter(homes, lanes, atOnce)
                    : new ScalarWriter(homes, lanes);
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
        while (next == order.size() && !inPlace.isEmpty() && writer.hasRoom(0)) {
            writer.store(inPlace.element().value(), inPlace.remove().cell());
        }
        for (Expr node : order.subList(first, next < order.size() || !inPlace.isEmpty() ? next : first)) {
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
                double[] scratch,
                int count) {
            for (Kernel piece : pieces) {
                piece.run(time, variables, coefficients, weights, outputs, sums, scratch, count);
            }
        }
    }
}
