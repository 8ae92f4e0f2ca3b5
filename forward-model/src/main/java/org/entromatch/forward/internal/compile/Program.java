package org.entromatch.forward.internal.compile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.Bank.Cell;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;

/** Expressions compiled to a kernel, with the length of the scratch array that it needs. */
record Program(Kernel kernel, int scratchSize) {
    private static final int MAX_KEPT = 256;

    /** The JIT takes about 2 ms for each operation in vector code. */
    private static final int MAX_VECTOR_OPERATIONS = 4000;

    private static final Map<Source, Program> RECENT = new LinkedHashMap<>(16, 0.75f, true);

    /** A result and where it goes. */
    record Store(Cell cell, Expr value) {}

    private record Source(List<Store> stores, Map<Expr, Cell> symbols, int lanes) {}

    /** Equal programs are compiled once, so that the replicates of a study run code that the JIT has already warmed. */
    static Program compile(List<Store> stores, Map<Expr, Cell> symbols, int lanes) {
        Source source = new Source(stores, symbols, lanes);
        synchronized (RECENT) {
            Program known = RECENT.get(source);
            if (known != null) {
                return known;
            }
        }
        Program program = lanes == 1 ? Pieces.cut(stores, symbols, 1, 1) : inLanes(stores, symbols, lanes);
        synchronized (RECENT) {
            RECENT.put(source, program);
            if (RECENT.size() > MAX_KEPT) {
                RECENT.remove(RECENT.keySet().iterator().next());
            }
        }
        return program;
    }

    static List<Store> outputs(List<Expr> values) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> new Store(Bank.OUTPUTS.at(i), values.get(i)))
                .toList();
    }

    static List<Store> lowered(List<Store> stores) {
        List<Expr> values = Lowering.apply(stores.stream().map(Store::value).toList());
        return IntStream.range(0, stores.size())
                .mapToObj(i -> new Store(stores.get(i).cell(), values.get(i)))
                .toList();
    }

    private static Program inLanes(List<Store> given, Map<Expr, Cell> symbols, int lanes) {
        List<Store> stores = lowered(given);
        int operations =
                Graphs.topological(stores.stream().map(Store::value).toList()).size();
        if (operations > MAX_VECTOR_OPERATIONS) {
            return Pieces.cut(given, symbols, lanes, 1);
        }
        var kernel = new LaneKernel(
                Pieces.cut(stores, symbols, lanes, 1).kernel,
                () -> VectorModule.LENGTH == 1
                        ? null
                        : Pieces.cut(stores, symbols, lanes, Math.min(CompiledFunction.LANES, VectorModule.LENGTH))
                                .kernel,
                lanes);
        return new Program(kernel, operations * lanes);
    }
}
