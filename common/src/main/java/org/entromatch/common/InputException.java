package org.entromatch.common;

/** A file, flag or argument is wrong. The message names the place and the cause, and is meant for the user. */
public class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int KEPT_AT_EACH_END = 2000;

    public InputException(String message) {
        super(printable(message));
    }

    public InputException(String message, Throwable cause) {
        super(printable(message), cause);
    }

    /** A message quotes its file, which must neither flood the terminal nor send it commands. */
    private static String printable(String message) {
        String shown = message.length() <= 2 * KEPT_AT_EACH_END
                ? message
                : message.substring(0, KEPT_AT_EACH_END) + " ... "
                        + message.substring(message.length() - KEPT_AT_EACH_END);
        return shown.replaceAll("[\\p{Cc}&&[^\t\n]]", "?");
    }
}
