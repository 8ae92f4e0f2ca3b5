package org.entromatch.common.internal;

import java.util.function.Supplier;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;

/** What to say when the heap or the stack runs out, although no limit was passed. */
public final class Exhaustion {
    private Exhaustion() {}

    /** Runs a reader. All that it built is garbage once it has failed, so the caller can safely go on. */
    public static <T> T whileReading(Object source, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (OutOfMemoryError | StackOverflowError problem) {
            throw new InputException(source + " cannot be read: " + NumericalException.describe(problem), problem);
        }
    }
}
