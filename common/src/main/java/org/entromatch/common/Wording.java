package org.entromatch.common;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How messages name options and jobs. The library writes them as its methods are called, such as {@code `draws()`} or
 * {@code `sampler(smc)`}; a program with other names for them, such as the command line, gives its own.
 */
@FunctionalInterface
public interface Wording {
    /** The library's own. */
    Wording PLAIN = Wording::mention;

    /**
     * What to write for an option or a job.
     *
     * @param value the value that the message suggests or complains of; or empty
     */
    String of(String name, String value);

    /** An option as the library writes it. */
    static String mention(String name, String value) {
        return "`" + name + "(" + value + ")`";
    }

    /** A message of the library in this wording. */
    default String apply(String message) {
        return message.indexOf('`') < 0
                ? message
                : Pattern.compile("`([a-z][A-Za-z]*)\\(([^`]*)\\)`")
                        .matcher(message)
                        .replaceAll(found -> Matcher.quoteReplacement(of(found.group(1), found.group(2))));
    }

    default List<String> apply(List<String> messages) {
        return messages.stream().map(this::apply).toList();
    }
}
