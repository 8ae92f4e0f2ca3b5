package org.entromatch.common.internal;

import org.entromatch.common.InputException;
import org.entromatch.common.Wording;

/** The limits on the counts that users choose. */
public final class Counts {
    public static final int MAX_STARTS = 100_000;
    public static final int MAX_THREADS = 4096;
    public static final int MAX_PATHS = 100_000_000;
    public static final int MAX_CHAINS = 1000;
    public static final int MAX_ITERATIONS = 1_000_000;

    private Counts() {}

    public static int checked(String option, int count, int least, int most) {
        if (count < least || count > most) {
            throw new InputException(
                    Wording.mention(option, "") + " must lie between " + least + " and " + most + ", not " + count);
        }
        return count;
    }
}
