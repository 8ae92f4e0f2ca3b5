package org.entromatch.common.internal;

/** Users' text in the commands that are printed for them to run. */
public final class Shell {
    private Shell() {}

    /** As one word for a POSIX shell. */
    public static String quoted(String word) {
        return word.matches("[A-Za-z0-9_=.+/-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
