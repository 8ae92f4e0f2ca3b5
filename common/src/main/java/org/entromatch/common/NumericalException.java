package org.entromatch.common;

/** The input was well formed, but a computation on it failed. The message is meant for the user. */
public final class NumericalException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public NumericalException(String message) {
        // A fit rejects points by the thousand, so no stack trace is collected.
        super(message, null, false, false);
    }
}
