package org.entromatch.forward.internal.compile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.forward.internal.expression.Expr;

/** The arrays of {@link Kernel#run}, in its order. Outputs are overwritten, and sums are added to. */
enum Bank {
    VARIABLES,
    COEFFICIENTS,
    WEIGHTS,
    OUTPUTS,
    SUMS,
    SCRATCH;

    /** One element of an array. */
    record Cell(Bank bank, int index) {}

    /** Coefficients are the same in all lanes, and are held once. */
    boolean hasLanes() {
        return this != COEFFICIENTS;
    }

    Cell at(int index) {
        return new Cell(this, index);
    }

    /** Places the symbols in this array, in order. */
    Map<Expr, Cell> holding(List<Expr> symbols) {
        Map<Expr, Cell> cells = new HashMap<>();
        for (int i = 0; i < symbols.size(); i++) {
            cells.put(symbols.get(i), at(i));
        }
        return cells;
    }
}
