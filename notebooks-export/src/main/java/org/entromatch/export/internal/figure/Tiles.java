package org.entromatch.export.internal.figure;

import java.util.List;

/**
 * A heat map's values on a grid that is even on its axes' scales.
 *
 * @param values with x changing fastest; NaN is left blank
 * @param classes if not empty, values are indexes of these pens; otherwise they are shown on a colour scale
 */
public record Tiles(double[] x, double[] y, double[] values, List<Pen> classes) {
    /** Stops of the viridis scale, which reads the same in grey and to colour-blind readers. */
    static final List<Integer> SCALE = List.of(0x440154, 0x414487, 0x2A788E, 0x22A884, 0x7AD151, 0xFDE725);
}
