package org.entromatch.forward.internal.language;

import java.util.Collection;
import org.entromatch.forward.internal.expression.Expr;
import org.jspecify.annotations.Nullable;

/** What an {@link Evaluator} needs to know of the model around an expression. */
interface Names {
    /** What a name stands for, or null if nothing declares it. */
    @Nullable
    Expr meaning(String name, int offset);

    Collection<String> known();

    /** The value of a fixed parameter's symbol; null for any other symbol. */
    @Nullable
    Double fixedValue(Expr symbol);

    /** A symbol in words, as in "x, a state". */
    String describe(Expr symbol);
}
