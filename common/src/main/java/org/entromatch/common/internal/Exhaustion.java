package org.entromatch.common.internal;

import java.util.function.Supplier;
import org.entromatch.common.InputException;

/** What to say when the heap or the stack runs out, although no limit was passed. */
public final class Exhaustion {
    private Exhaustion() {}

    /** Runs a reader. All that it built is garbage once it has failed, so the caller can safely go on. */
    public static <T> T whileReading(Object source, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (OutOfMemoryError | StackOverflowError problem) {
            throw new InputException(source + " cannot be read: " + describe(problem), problem);
        }
    }

    /** The cause and the remedy. */
    public static String describe(VirtualMachineError problem) {
        if (problem instanceof StackOverflowError) {
            return "out of stack space. Allow more, for example with JAVA_OPTS=-Xss256m.";
        }
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return "out of memory, of which Java may use " + megabytes + " MB. Allow more, for example with JAVA_OPTS=-Xmx"
                + (megabytes / 256 + 1) + "g.";
    }
}
