package org.entromatch.forward.internal.scan;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;

/** The ascending values that a scan gives one parameter or input. */
public record GridAxis(String name, double[] values, boolean logarithmic) {
    static final int MAX_POINTS = 40_000;

    private static final String NUMBER = "([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)";
    private static final Pattern FORM = Pattern.compile("([^=]+)=" + NUMBER + ":" + NUMBER + ":(\\d+)(:log)?");

    /** Reads {@code NAME=LO:HI:COUNT}, with {@code :log} after it for equal ratios. */
    public static GridAxis parse(String text) {
        Matcher parts = FORM.matcher(text.replace(" ", ""));
        if (!parts.matches()) {
            throw new InputException(
                    "--grid " + text + ": expected NAME=LO:HI:COUNT or NAME=LO:HI:COUNT:log, as in k=0.1:2:20.");
        }
        double low = Double.parseDouble(parts.group(2));
        double high = Double.parseDouble(parts.group(3));
        double count = Double.parseDouble(parts.group(4));
        boolean logarithmic = parts.group(5) != null;
        if (!(low < high && Double.isFinite(high - low)) || (logarithmic && low <= 0)) {
            throw new InputException(
                    "--grid " + text + ": LO must be below HI" + (logarithmic ? ", and above zero." : "."));
        }
        if (count < 2 || count > MAX_POINTS) {
            throw new InputException("--grid " + text + ": COUNT must lie between 2 and " + MAX_POINTS + ".");
        }
        double[] values = IntStream.range(0, (int) count)
                .mapToDouble(i -> i / (count - 1))
                .map(share -> logarithmic
                        ? Math.pow(low, 1 - share) * Math.pow(high, share)
                        : low * (1 - share) + high * share)
                .map(value -> !logarithmic && Math.abs(value) < 1e-14 * (high - low) ? 0 : value)
                .map(value ->
                        BigDecimal.valueOf(value).round(new MathContext(13)).doubleValue())
                .toArray();
        return new GridAxis(parts.group(1), values, logarithmic);
    }
}
