package org.entromatch.forward.internal.language;

import java.util.List;

/** An expression as written. */
sealed interface Term {
    /** Where a message about it points. */
    int offset();

    record Literal(double value, int offset) implements Term {}

    record Name(String base, List<Term> indexes, int offset) implements Term {}

    /** A function, a distribution, or the prefix {@code -} or {@code not}. */
    record Call(String function, List<Term> arguments, int offset) implements Term {}

    /** Operands joined from left to right. It is flat, so that a long sum does not need a deep stack. */
    record Chain(List<Term> operands, List<Token> operators, int offset) implements Term {}

    record Sum(Range range, Term body, int offset) implements Term {}

    /** {@code variable in first..last}. */
    record Range(Token variable, Term first, Term last) {}
}
