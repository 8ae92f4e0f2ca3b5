package org.entromatch.common.internal;

import java.util.Arrays;
import java.util.List;

/** Keeps results small. */
public final class Thinning {
    private Thinning() {}

    /** At most so many of the indexes below {@code size}, evenly spaced from the first to the last. */
    public static int[] evenly(int size, int most) {
        int[] kept = new int[Math.min(size, Math.max(1, most))];
        for (int i = 1; i < kept.length; i++) {
            kept[i] = (int) ((long) i * (size - 1) / (kept.length - 1));
        }
        return kept;
    }

    public static <T> List<T> evenly(List<T> items, int most) {
        return Arrays.stream(evenly(items.size(), most)).mapToObj(items::get).toList();
    }

    /** To about seven significant digits, which halves a file of draws. */
    public static double shortened(double value) {
        double decimals = 6 - Math.floor(Math.log10(Math.abs(value)));
        if (!(decimals > 0 && decimals < 22)) {
            return value;
        }
        double scale = Math.pow(10, decimals);
        return Math.rint(value * scale) / scale;
    }
}
