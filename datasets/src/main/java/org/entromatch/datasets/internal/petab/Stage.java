package org.entromatch.datasets.internal.petab;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;

/**
 * A period of an experiment, before its formulas are turned into {@link Choices}.
 *
 * @param time when it begins; negative infinity for a pre-equilibration
 * @param inputs the shared model's inputs, in terms of the estimated parameters
 * @param assignments what happens to the states as it begins, by their index, under the inputs of the stage before
 */
record Stage(double time, List<Expr> inputs, Map<Integer, Expr> assignments) {
    /** The inputs by their symbols. */
    Map<Expr, Expr> byInput(Network shared) {
        Map<Expr, Expr> values = new HashMap<>();
        shared.inputs().forEach(input -> values.put(symbol(input.name()), inputs.get(values.size())));
        return values;
    }
}
