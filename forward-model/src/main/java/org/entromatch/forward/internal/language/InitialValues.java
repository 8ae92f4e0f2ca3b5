package org.entromatch.forward.internal.language;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.observation.Law;

/** Puts initial values into the form that a network promises: free of time, and using only earlier states. */
final class InitialValues {
    record Written(String name, Law initial, int offset) {}

    private final Source source;
    private final List<Written> written;
    private final Map<Expr, Integer> positions = new HashMap<>();
    private final Expr startTime;
    private final Budget budget;

    InitialValues(Source source, List<Written> written, double startTime, Budget budget) {
        this.budget = budget;
        this.source = source;
        this.written = written;
        this.startTime = constant(startTime);
        written.forEach(state -> positions.put(symbol(state.name()), positions.size()));
    }

    Law of(int position) {
        return written.get(position).initial().map(value -> ordered(value, position));
    }

    /** Replaces later states by their own values. More rounds than there are states mean a cycle. */
    private Expr ordered(Expr value, int position) {
        Written owner = written.get(position);
        Set<Expr> met = new HashSet<>();
        Expr result = value;
        for (int round = 0; round <= met.size(); round++) {
            Map<Expr, Expr> later = new HashMap<>();
            for (Expr symbol : budget.symbols(result, owner.offset())) {
                int other = positions.getOrDefault(symbol, -1);
                if (other > position && !written.get(other).initial().isExact()) {
                    throw source.error(
                            owner.offset(),
                            "this initial value uses '" + symbol.name()
                                    + "', which is random. Declare that state before this one.");
                }
                if (other >= position) {
                    later.put(symbol, written.get(other).initial().mean());
                }
            }
            if (later.isEmpty()) {
                return Graphs.substitute(result, Map.of(Exprs.TIME, startTime));
            }
            if (later.containsKey(symbol(owner.name()))) {
                break;
            }
            met.addAll(later.keySet());
            result = Graphs.substitute(result, later);
        }
        throw source.error(owner.offset(), "the initial value of '" + owner.name() + "' is defined in a circle.");
    }
}
