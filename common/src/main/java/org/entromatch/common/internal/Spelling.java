package org.entromatch.common.internal;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds what a mistyped name was meant to be. */
public final class Spelling {
    private static final int LONGEST = 100;

    private Spelling() {}

    /** " Did you mean 'x'?" for the nearest known name, or nothing when none is near. */
    public static String suggestion(String typed, Collection<String> known) {
        String best = null;
        int least = Math.max(1, (typed.length() + 1) / 3) + 1;
        for (String name : known) {
            if (typed.length() <= LONGEST && Math.abs(name.length() - typed.length()) < least) {
                int distance = distance(typed.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
                if (distance < least && !name.equals(typed)) {
                    least = distance;
                    best = name;
                }
            }
        }
        return best == null ? "" : " Did you mean '" + best + "'?";
    }

    /** Counts insertions, deletions, replacements and swaps of neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replaced = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replaced, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }

    /** A message with one mark at its end, whether or not it had any. */
    public static String sentence(@Nullable String message) {
        String text = String.valueOf(message).stripTrailing();
        return text.endsWith(".") || text.endsWith("?") ? text : text + ".";
    }
}
