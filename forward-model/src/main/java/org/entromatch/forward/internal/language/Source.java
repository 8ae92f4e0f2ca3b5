package org.entromatch.forward.internal.language;

import java.text.Normalizer;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;

/** A text being read, and the name under which its mistakes are reported. */
record Source(String name, String text) {
    private static final int CONTEXT = 70;

    static Source of(String name, String text) {
        if (text.length() > Limits.MODEL_CHARACTERS) {
            throw new InputException(
                    name + " is too long for a model: over " + Limits.MODEL_CHARACTERS + " characters.");
        }
        return new Source(
                name,
                Normalizer.normalize(text, Normalizer.Form.NFC)
                        .replace("\r\n", "\n")
                        .replace('\r', '\n'));
    }

    int lineOf(int offset) {
        return 1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count();
    }

    /** A message with the line and column, the line itself, and a caret under the place. */
    InputException error(int offset, String message) {
        int start = text.lastIndexOf('\n', offset - 1) + 1;
        int newline = text.indexOf('\n', offset);
        int end = newline < 0 ? text.length() : newline;
        String before = offset - start > CONTEXT
                ? "..." + text.substring(offset - CONTEXT, offset)
                : text.substring(start, offset);
        String after =
                end - offset > CONTEXT ? text.substring(offset, offset + CONTEXT) + "..." : text.substring(offset, end);
        return new InputException(name + ":" + lineOf(offset) + ":" + (text.codePointCount(start, offset) + 1) + ": "
                + message + "\n    " + (before + after).replaceAll("[\\p{Cc}&&[^\t]]", "?") + "\n    "
                + before.replaceAll("[^\t]", " ") + "^");
    }
}
