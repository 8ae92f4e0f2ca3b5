package org.entromatch.export.internal.figure;

/** Something drawn in a panel, in the units of its axes. A NaN is a gap, and an infinity is the panel's edge. */
record Mark(Shape shape, double[] x, double[] y, Pen pen) {
    /** A label writes its pen's label at its one point. */
    enum Shape {
        LINE,
        AREA,
        POINTS,
        LABEL
    }
}
