package org.entromatch.common;

/** A file, flag or argument is wrong. The message names the place and the cause, and is meant for the user. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
