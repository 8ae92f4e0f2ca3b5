package org.entromatch.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import picocli.CommandLine.Option;

/** The {@code --times} flag. */
final class TimesOption {
    private static final int MAX_TIMES = 1_000_000;

    @Option(
            names = "--times",
            required = true,
            paramLabel = "T",
            description = "START:END:STEP, the end included, or a comma-separated list.")
    private String text;

    double[] times() {
        return parse(text);
    }

    /** The times in ascending order. */
    static double[] parse(String text) {
        String[] range = text.split(":", -1);
        if (range.length != 3) {
            return Arrays.stream(text.split(",", -1))
                    .mapToDouble(item -> number(item).doubleValue())
                    .sorted()
                    .toArray();
        }
        // Decimal arithmetic, so that 0:0.3:0.1 ends on 0.3 and meets an event at 0.3.
        BigDecimal start = number(range[0]);
        BigDecimal span = number(range[1]).subtract(start, MathContext.DECIMAL128);
        BigDecimal step = number(range[2]);
        if (step.signum() <= 0 || span.signum() < 0) {
            throw new InputException("--times " + text + ": STEP must be positive, and END not before START");
        }
        double steps = Math.floor(span.divide(step, MathContext.DECIMAL128).doubleValue() + 1e-9);
        if (steps > MAX_TIMES) {
            throw new InputException("--times " + text + " has more than the limit of " + MAX_TIMES + " times");
        }
        return IntStream.rangeClosed(0, (int) steps)
                .mapToDouble(i -> start.add(step.multiply(BigDecimal.valueOf(i)), MathContext.DECIMAL128)
                        .doubleValue())
                .toArray();
    }

    private static BigDecimal number(String item) {
        try {
            BigDecimal value = new BigDecimal(item.strip());
            if (!Double.isFinite(value.doubleValue())) {
                throw new InputException("--times: " + item + " is too large");
            }
            // An exponent such as that of 1e-2000000000 would overflow in decimal arithmetic.
            return value.doubleValue() == 0 ? BigDecimal.ZERO : value;
        } catch (NumberFormatException problem) {
            throw new InputException(
                    "--times: '" + item + "' is not a number. Write START:END:STEP, or a list such as 1,2,5.", problem);
        }
    }
}
