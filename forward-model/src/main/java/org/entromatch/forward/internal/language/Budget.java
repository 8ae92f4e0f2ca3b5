package org.entromatch.forward.internal.language;

import java.util.List;
import org.entromatch.common.internal.Limits;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;

/** Counts the work of reading a model, which loops and named expressions can make far larger than its text. */
final class Budget {
    private final Source source;
    private long terms;
    private long visits;

    Budget(Source source) {
        this.source = source;
    }

    /** Counts one more term, when so many different ones are held. */
    void term(int different, int offset) {
        if (++terms > Limits.TERMS) {
            throw source.error(offset, "the model expands to more than " + Limits.TERMS + " terms.");
        }
        if (different > Limits.DIFFERENT_TERMS) {
            throw source.error(
                    offset, "the model expands to more than " + Limits.DIFFERENT_TERMS + " different terms.");
        }
    }

    void visit(long count, int offset) {
        visits += count;
        if (visits > Limits.VISITS) {
            throw source.error(
                    offset,
                    "the model is too entangled: checking it visits more than " + Limits.VISITS
                            + " terms. Shorten the chains of values that depend on each other, or the sums of noises.");
        }
    }

    /** The symbols of an expression, at the price of a visit to each of its terms. */
    List<Expr> symbols(Expr value, int offset) {
        List<Expr> nodes = Graphs.topological(List.of(value));
        visit(nodes.size(), offset);
        return nodes.stream().filter(node -> node.op() == Op.SYMBOL).toList();
    }
}
