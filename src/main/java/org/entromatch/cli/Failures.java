package org.entromatch.cli;

import java.io.PrintWriter;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;

/** Turns what went wrong into a message and an exit status. */
final class Failures {
    static final int BAD_INPUT = 2;
    private static final int NUMERICS_FAILED = 3;
    private static final int DEEPEST_CAUSE = 20;

    private Failures() {}

    static int report(Throwable problem, PrintWriter err) {
        // Threads, class loading and reflection each wrap what they meet.
        Throwable cause = problem;
        for (int depth = 0; cause != null && depth < DEEPEST_CAUSE; depth++, cause = cause.getCause()) {
            if (cause instanceof InputException || cause instanceof NumericalException) {
                err.println("error: " + Flags.WORDING.apply(String.valueOf(cause.getMessage())));
                return cause instanceof InputException ? BAD_INPUT : NUMERICS_FAILED;
            }
            if (cause instanceof StandardOutput.Abandoned) {
                return BAD_INPUT;
            }
            if (cause instanceof OutOfMemoryError || cause instanceof StackOverflowError) {
                err.println("error: " + NumericalException.describe((VirtualMachineError) cause));
                return NUMERICS_FAILED;
            }
        }
        err.println("internal error: " + problem + "\nPlease report it. ENTROMATCH_DEBUG=1 shows where it arose.");
        if (System.getenv("ENTROMATCH_DEBUG") != null) {
            problem.printStackTrace(err);
        }
        return 1;
    }
}
