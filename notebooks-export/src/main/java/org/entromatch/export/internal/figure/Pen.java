package org.entromatch.export.internal.figure;

import java.util.List;

/**
 * How a mark looks. The colours are Okabe and Ito's, which colour-blind readers can tell apart.
 *
 * @param size a line's width, or a point's diameter, in pixels
 * @param label its entry in the figure's legend; empty for none
 */
public record Pen(int rgb, double opacity, double size, boolean dashed, String label) {
    public static final Pen BLUE = of(0x0072B2);
    public static final Pen VERMILION = of(0xD55E00);
    public static final Pen GREEN = of(0x009E73);
    public static final Pen PURPLE = of(0xCC79A7);
    public static final Pen ORANGE = of(0xE69F00);
    public static final Pen SKY = of(0x56B4E9);
    public static final Pen YELLOW = of(0xF0E442);
    public static final Pen BLACK = of(0x222222);
    public static final Pen GREY = of(0x8A8A8A);
    public static final Pen WHITE = of(0xFFFFFF);

    private static final List<Pen> CYCLE = List.of(BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK, YELLOW);

    public static Pen of(int rgb) {
        return new Pen(rgb, 1, 1.6, false, "");
    }

    /** For the members of a series, such as chains. */
    public static Pen nth(int index) {
        return CYCLE.get(index % CYCLE.size());
    }

    public Pen faded(double to) {
        return new Pen(rgb, to, size, dashed, label);
    }

    public Pen sized(double pixels) {
        return new Pen(rgb, opacity, pixels, dashed, label);
    }

    public Pen withDashes() {
        return new Pen(rgb, opacity, size, true, label);
    }

    public Pen named(String entry) {
        return new Pen(rgb, opacity, size, dashed, entry);
    }
}
