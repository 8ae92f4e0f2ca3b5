package org.entromatch.forward.internal.language;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.forward.internal.expression.Expr;

/**
 * Erlang-distributed delays, by the linear chain trick: each of n stages relaxes towards the one before it, at the rate
 * n over the mean delay.
 */
final class Delays {
    /** A hidden state. Before the start, the delayed value had its initial value, and so has every stage. */
    record Stage(String name, Expr initial, Expr drift, int offset) {}

    private final Map<List<Expr>, Expr> outputs = new HashMap<>();
    private final Map<Expr, Stage> stages = new LinkedHashMap<>();

    /** The last stage. Equal delays share their stages. */
    Expr of(Expr value, Expr mean, int count, int offset) {
        return outputs.computeIfAbsent(List.of(value, mean, constant(count)), key -> {
            Expr before = value;
            for (int stage = 1; stage <= count; stage++) {
                String name = "stage " + stage + " of delay " + (outputs.size() + 1);
                stages.put(
                        symbol(name),
                        new Stage(name, value, mul(div(constant(count), mean), sub(before, symbol(name))), offset));
                before = symbol(name);
            }
            return before;
        });
    }

    boolean isStage(Expr symbol) {
        return stages.containsKey(symbol);
    }

    Collection<Stage> stages() {
        return stages.values();
    }
}
