package org.entromatch.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/**
 * Standard output that remembers a failure, which {@code System.out} would hide. A summary that cannot be printed does
 * not stop a fit from being saved, but a table that cannot be is not written to its end.
 */
final class StandardOutput extends FilterOutputStream {
    private static final int LONGEST_SUMMARY = 1 << 20;

    /** What a shell reports of a program whose reader has gone. */
    private static final int CLOSED_PIPE = 141;

    private @Nullable IOException failure;
    private long lost;

    /** Ends a command whose output goes nowhere. */
    static final class Abandoned extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    StandardOutput(OutputStream out) {
        super(out);
    }

    @Override
    public void write(int one) {
        write(new byte[] {(byte) one}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
        if (failure == null) {
            try {
                out.write(bytes, from, length);
            } catch (IOException cause) {
                failure = cause;
            }
        } else if (lost <= LONGEST_SUMMARY) {
            lost += length;
            if (lost > LONGEST_SUMMARY) {
                throw new Abandoned();
            }
        }
    }

    /** The exit status, given the command's own. */
    int status(int own, PrintWriter err) {
        if (failure == null) {
            return own;
        }
        if (String.valueOf(failure.getMessage()).contains("pipe")) {
            return CLOSED_PIPE;
        }
        err.println("error: standard output cannot be written: " + failure.getMessage());
        return Failures.BAD_INPUT;
    }
}
