package org.entromatch.common;

/** The input was well formed, but a computation on it failed. The message is meant for the user. */
public final class NumericalException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean unfinished;

    public NumericalException(String message) {
        this(message, false);
    }

    private NumericalException(String message, boolean unfinished) {
        // A fit rejects points by the thousand, so no stack trace is collected.
        super(message, null, false, false);
        this.unfinished = unfinished;
    }

    /** The same failure, of a computation that gave up and might have ended with more effort. */
    public NumericalException unfinished() {
        return new NumericalException(String.valueOf(getMessage()), true);
    }

    public boolean isUnfinished() {
        return unfinished;
    }

    /** What to tell a user when the heap or the stack has run out: the cause and the remedy. */
    public static String describe(VirtualMachineError problem) {
        if (problem instanceof StackOverflowError) {
            return "out of stack space. Allow more, for example with JAVA_OPTS=-Xss256m.";
        }
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return "out of memory, of which Java may use " + megabytes + " MB. Allow more, for example with JAVA_OPTS=-Xmx"
                + (megabytes / 256 + 1) + "g.";
    }
}
