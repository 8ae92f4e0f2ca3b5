package org.entromatch.forward.internal.scan;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;

/** The ascending values that a scan gives one parameter or input. */
public record GridAxis(String name, double[] values, boolean logarithmic) {
    static final int MAX_POINTS = 40_000;

    /** So many values from low to high, at equal distances or equal ratios. */
    public static GridAxis of(String name, double low, double high, int count, boolean logarithmic) {
        if (!(low < high && Double.isFinite(high - low)) || (logarithmic && low <= 0)) {
            throw new InputException(
                    "`grid(" + name + ")`: LO must be below HI" + (logarithmic ? ", and above zero." : "."));
        }
        if (count < 2 || count > MAX_POINTS) {
            throw new InputException("`grid(" + name + ")`: COUNT must lie between 2 and " + MAX_POINTS + ".");
        }
        double[] values = IntStream.range(0, count)
                .mapToDouble(i -> i / (count - 1.0))
                .map(share -> logarithmic
                        ? Math.pow(low, 1 - share) * Math.pow(high, share)
                        : low * (1 - share) + high * share)
                .map(value -> !logarithmic && Math.abs(value) < 1e-14 * (high - low) ? 0 : value)
                .map(value ->
                        BigDecimal.valueOf(value).round(new MathContext(13)).doubleValue())
                .toArray();
        return new GridAxis(name, values, logarithmic);
    }
}
