package org.entromatch.inference.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;

/** Sorts the ends of climbs into separate peaks. */
final class Peaks {
    /** Climbs that end further than this below the highest are not examined. */
    private static final double DEPTH = 25;
    /** A dip shallower than this does not part two peaks: any sampler crosses it. */
    private static final double VALLEY = 1;

    static final double SAME_HEIGHT = 0.1;

    private record Peak(Optimum optimum, List<Climb> arrivals) {
        double height() {
            return optimum.top().value();
        }

        Optimum counted() {
            long starts = arrivals.stream()
                    .filter(climb -> climb.value() > height() - SAME_HEIGHT)
                    .count();
            return new Optimum(optimum.top(), optimum.curvature(), (int) starts);
        }
    }

    private final LocalSearch optimizer;

    private final List<Peak> peaks = new ArrayList<>();

    Peaks(LocalSearch optimizer) {
        this.optimizer = optimizer;
    }

    /**
     * Returns the climbs in the same order, with those that opened a new peak continued to its top.
     *
     * @param counts false for climbs that were not independent starts: they may open peaks, but have not found them
     */
    List<Climb> add(LogDensity density, List<Climb> climbs, boolean counts) {
        Climb[] finished = climbs.toArray(Climb[]::new);
        IntStream.range(0, climbs.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -climbs.get(i).value()))
                .forEachOrdered(i -> finished[i] = place(density, climbs.get(i), counts));
        return List.of(finished);
    }

    /** Highest first. */
    List<Optimum> optima() {
        return peaks.stream()
                .filter(peak -> peak.height() > highest() - DEPTH)
                .sorted(Comparator.comparingDouble(peak -> -peak.height()))
                .map(Peak::counted)
                .toList();
    }

    double highest() {
        return peaks.stream().mapToDouble(Peak::height).max().orElse(Double.NEGATIVE_INFINITY);
    }

    private Climb place(LogDensity density, Climb climb, boolean counts) {
        if (climb.value() <= highest() - DEPTH || joinsKnownPeak(density, climb, counts)) {
            return climb;
        }
        Optimum optimum = optimizer.summit(density, climb);
        Climb top = optimum.top();
        if (!joinsKnownPeak(density, top, counts)) {
            var peak = new Peak(optimum, new ArrayList<>(counts ? List.of(top) : List.of()));
            List<Peak> shoulders = peaks.stream()
                    .filter(lower -> connected(density, lower.optimum().top(), top))
                    .toList();
            shoulders.forEach(lower -> peak.arrivals().addAll(lower.arrivals()));
            peaks.removeAll(shoulders);
            peaks.add(peak);
        }
        return top;
    }

    private boolean joinsKnownPeak(LogDensity density, Climb climb, boolean counts) {
        for (Peak peak : peaks) {
            if (climb.value() < peak.height() + SAME_HEIGHT
                    && connected(density, climb, peak.optimum().top())) {
                if (counts) {
                    peak.arrivals().add(climb);
                }
                return true;
            }
        }
        return false;
    }

    /** The probes are unevenly spaced, so that they cannot all land on the peaks of a periodic density. */
    private static boolean connected(LogDensity density, Climb a, Climb b) {
        double floor = Math.min(a.value(), b.value()) - VALLEY;
        double[] path = Vectors.plus(b.position(), -1, a.position());
        return DoubleStream.of(0.47, 0.19, 0.79)
                .allMatch(share -> density.at(Vectors.plus(a.position(), share, path), null) > floor);
    }
}
