package org.entromatch.inference.internal.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.inference.internal.run.findings.Bin;
import org.entromatch.inference.internal.run.findings.Replicated;

/** Measured and simulated cells on common bins. */
final class SharedBins {
    private static final double TAIL = 0.002;

    private SharedBins() {}

    /** Both samples are sorted. Counts get bins of whole numbers. */
    static List<Bin> of(Replicated at, double[] observed, double[] simulated) {
        double low = Math.min(Quantiles.at(observed, TAIL), Quantiles.at(simulated, TAIL));
        double high = Math.max(Quantiles.at(observed, 1 - TAIL), Quantiles.at(simulated, 1 - TAIL));
        int bins = (int) Math.max(8, Math.min(30, 1.5 * Math.sqrt(observed.length)));
        double width = (high - low) / bins;
        List<Double> edges = new ArrayList<>();
        if (Arrays.stream(observed).allMatch(value -> value == Math.rint(value))) {
            low = Math.floor(low) - 0.5;
            width = Math.max(1, Math.ceil(width));
            // The cells with nothing in them are often the point, so they get a bin of their own.
            if (low == -0.5 && width > 1) {
                edges.add(low);
                low = 0.5;
            }
            bins = (int) Math.ceil((high - low) / width);
        }
        for (int edge = 0; width > 0 && edge <= bins; edge++) {
            edges.add(low + edge * width);
        }
        List<Bin> bars = new ArrayList<>();
        for (int bin = 0; bin + 1 < edges.size(); bin++) {
            double from = edges.get(bin);
            double to = edges.get(bin + 1);
            bars.add(new Bin(
                    at.condition(),
                    at.observable(),
                    at.time(),
                    from,
                    to,
                    share(observed, from, to),
                    share(simulated, from, to)));
        }
        return bars;
    }

    private static double share(double[] sorted, double from, double to) {
        return (double) (countBelow(sorted, to) - countBelow(sorted, from)) / sorted.length;
    }

    private static int countBelow(double[] sorted, double limit) {
        int left = 0;
        int right = sorted.length;
        while (left < right) {
            int middle = (left + right) >>> 1;
            if (sorted[middle] < limit) {
                left = middle + 1;
            } else {
                right = middle;
            }
        }
        return left;
    }
}
