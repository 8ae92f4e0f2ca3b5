package org.entromatch.export.internal.figure;

import java.util.List;

/** An axis fitted to its data. Its ends are in decades if it is logarithmic. */
record Scale(Axis axis, double from, double to) {
    private static final double MARGIN = 0.04;
    /** In panel widths: farther points are drawn here, where they are clipped all the same. */
    private static final double FAR = 20;

    static Scale of(Axis axis, List<double[]> data) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (double[] values : data) {
            for (double value : values) {
                double place = transformed(axis, value);
                if (Math.abs(place) < 1e300) {
                    low = Math.min(low, place);
                    high = Math.max(high, place);
                }
            }
        }
        double givenLow = transformed(axis, axis.low());
        double givenHigh = transformed(axis, axis.high());
        low = Double.isFinite(givenLow) ? givenLow : low;
        high = Double.isFinite(givenHigh) ? givenHigh : high;
        if (!(high - low > 1e-12 * Math.abs(low))) {
            double centre = Double.isFinite(low) ? low : 0;
            double half = centre == 0 ? 1 : 0.1 * Math.abs(centre);
            return new Scale(axis, Double.isFinite(givenLow) ? centre : centre - half, centre + half);
        }
        double margin = MARGIN * (high - low);
        return new Scale(
                axis,
                Double.isFinite(givenLow) ? low : low - margin,
                Double.isFinite(givenHigh) ? high : high + margin);
    }

    /** Reaches half a cell beyond the first and last of a heat map's centres. */
    static Scale around(Axis axis, double[] centres) {
        double first = transformed(axis, centres[0]);
        double last = transformed(axis, centres[centres.length - 1]);
        double half = centres.length == 1 ? 0.5 : (last - first) / (centres.length - 1) / 2;
        return new Scale(axis, first - half, last + half);
    }

    private static double transformed(Axis axis, double value) {
        return axis.isLogarithmic() ? Math.log10(Math.max(0, value)) : value;
    }

    /** Categories read downwards. */
    Scale vertical() {
        return axis.categories().isEmpty() ? this : new Scale(axis, to, from);
    }

    /** Where a value lies: 0 at the axis's start, and 1 at its end. */
    double share(double value) {
        double share = (transformed(axis, value) - from) / (to - from);
        return Double.isInfinite(share) ? 0.5 + 0.55 * Math.signum(share) : Math.max(-FAR, Math.min(FAR, share));
    }
}
