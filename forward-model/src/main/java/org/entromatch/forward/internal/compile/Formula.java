package org.entromatch.forward.internal.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.entromatch.forward.internal.compile.Bank.Cell;
import org.entromatch.forward.internal.compile.Program.Store;
import org.entromatch.forward.internal.expression.Expr;

/**
 * Assignments between the elements of four arrays, as bytecode. The first array is only read. Unlike a
 * {@link CompiledFunction} it has no derivative, and it may update an element that only its own new value
 * reads.
 */
public final class Formula {

    private static final List<Bank> BANKS = List.of(Bank.SUMS, Bank.WEIGHTS, Bank.VARIABLES, Bank.OUTPUTS);

    private final Kernel kernel;
    private final int scratchSize;

    /**
     * Compiles it.
     *
     * @param assignments each symbol's new value
     * @param coefficients the symbols in a further array, which is only read
     * @param arrays the symbols in each of the four
     */
    public Formula(Map<Expr, Expr> assignments, List<Expr> coefficients, List<List<Expr>> arrays) {
        Map<Expr, Cell> cells = Bank.COEFFICIENTS.holding(coefficients);
        for (int i = 0; i < BANKS.size(); i++) {
            cells.putAll(BANKS.get(i).holding(arrays.get(i)));
        }
        List<Store> stores = new ArrayList<>();
        assignments.forEach((symbol, value) -> stores.add(new Store(Objects.requireNonNull(cells.get(symbol)), value)));
        Program program = Program.compile(stores, cells, 1);
        kernel = program.kernel();
        scratchSize = program.scratchSize();
    }

    /** The length of the work space that each thread must bring. */
    public int scratchSize() {
        return scratchSize;
    }

    public void apply(
            double time, double[] coefficients, double[] a, double[] b, double[] c, double[] d, double[] scratch) {
        kernel.run(time, c, coefficients, b, d, a, scratch, 1);
    }
}
