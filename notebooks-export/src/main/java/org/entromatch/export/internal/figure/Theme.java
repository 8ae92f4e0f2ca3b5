package org.entromatch.export.internal.figure;

/** The sizes and greys that all figures share, in pixels. */
final class Theme {
    static final double SMALL = 11;
    static final double NORMAL = 12.5;
    static final Pen TEXT = Pen.BLACK;
    static final Pen FRAME = Pen.GREY.sized(1);
    static final Pen GRID = Pen.of(0xE8E8E8).sized(1);
    static final float DASH = 5;
    static final float GAP = 3.5f;

    private Theme() {}
}
