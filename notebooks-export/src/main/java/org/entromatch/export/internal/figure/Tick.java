package org.entromatch.export.internal.figure;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A labelled value on an axis. XChart's own ticks fall on the data where those are evenly spaced, and are too few on a short log axis. */
record Tick(double value, String label) {
    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /** Round values, no more than fit at this length in pixels. */
    static List<Tick> along(Scale scale, double pixels, boolean horizontal) {
        List<String> names = scale.axis().categories();
        if (!names.isEmpty()) {
            return IntStream.range(0, names.size())
                    .mapToObj(i -> new Tick(i, names.get(i)))
                    .toList();
        }
        if (scale.axis().kind() == Axis.Kind.UNMARKED) {
            return List.of();
        }
        for (int most = Math.max(2, Math.min(10, (int) (pixels / (horizontal ? 40 : 21)))); ; most--) {
            List<Tick> ticks = scale.axis().isLogarithmic()
                    ? logarithmic(scale.from(), scale.to(), most)
                    : linear(scale.from(), scale.to(), most, scale.axis().kind() == Axis.Kind.WHOLE_NUMBERS);
            if (most == 2 || !horizontal || fit(ticks, scale, pixels)) {
                return ticks;
            }
        }
    }

    private static boolean fit(List<Tick> ticks, Scale scale, double pixels) {
        return IntStream.range(1, ticks.size())
                .allMatch(i -> pixels * (scale.share(ticks.get(i).value) - scale.share(ticks.get(i - 1).value))
                        > 6 + Ink.Text.width(ticks.get(i).label + ticks.get(i - 1).label, Theme.SMALL) / 2);
    }

    /** Multiples of 1, 2 or 5 times a power of ten: the finest that give no more than the most, but at least two. */
    private static List<Tick> linear(double from, double to, int most, boolean whole) {
        int finest = (int) Math.floor(Math.log10((to - from) / most)) - 1;
        BigDecimal chosen = null;
        for (int k = 0; ; k++) {
            BigDecimal step = BigDecimal.valueOf(List.of(1, 2, 5).get(k % 3))
                    .scaleByPowerOfTen((whole ? Math.max(0, finest) : finest) + k / 3);
            long count = last(to, step) + last(-from, step) + 1;
            chosen = count >= 2 || chosen == null ? step : chosen;
            if (count <= most) {
                break;
            }
        }
        double largest = Math.max(Math.abs(from), Math.abs(to));
        List<Tick> ticks = new ArrayList<>();
        for (long i = -last(-from, chosen); i <= last(to, chosen); i++) {
            BigDecimal value = chosen.multiply(BigDecimal.valueOf(i));
            ticks.add(new Tick(value.doubleValue(), text(value, largest < 1e-3 || largest >= 1e6)));
        }
        return ticks;
    }

    private static long last(double limit, BigDecimal step) {
        return (long) Math.floor(limit / step.doubleValue() + 1e-9);
    }

    private static List<Tick> logarithmic(double from, double to, int most) {
        boolean powers = from < -4.3 || to >= 5;
        List<Tick> ticks = decades(from, to, List.of(1, 2, 5), 1, powers);
        if (ticks.size() < 3 && to - from < 1) {
            return linear(Math.pow(10, from), Math.pow(10, to), most, false);
        }
        for (int stride = 0; ticks.size() > most; stride++) {
            List<Tick> fewer = decades(from, to, stride == 0 ? List.of(1, 3) : List.of(1), Math.max(1, stride), powers);
            if (fewer.size() < 2) {
                break;
            }
            ticks = fewer;
        }
        return ticks;
    }

    private static List<Tick> decades(double from, double to, List<Integer> multiples, int stride, boolean powers) {
        List<Tick> ticks = new ArrayList<>();
        for (int power = (int) Math.floor(from); power <= to + 1e-9; power++) {
            for (int multiple : multiples) {
                double place = power + Math.log10(multiple);
                if (power % stride == 0 && place >= from - 1e-9 && place <= to + 1e-9) {
                    BigDecimal value = BigDecimal.valueOf(multiple).scaleByPowerOfTen(power);
                    ticks.add(new Tick(value.doubleValue(), text(value, powers)));
                }
            }
        }
        return ticks;
    }

    private static String text(BigDecimal value, boolean asPower) {
        BigDecimal plain = value.stripTrailingZeros();
        int exponent = plain.precision() - plain.scale() - 1;
        if (!asPower || plain.signum() == 0 || exponent == 0) {
            return plain.toPlainString().replace('-', '−');
        }
        String mantissa = plain.movePointLeft(exponent)
                .stripTrailingZeros()
                .toPlainString()
                .replace('-', '−');
        StringBuilder text = new StringBuilder(mantissa.equals("1") ? "10" : mantissa + "×10");
        Integer.toString(exponent)
                .chars()
                .forEach(digit -> text.append(digit == '-' ? '⁻' : SUPERSCRIPTS.charAt(digit - '0')));
        return text.toString();
    }
}
