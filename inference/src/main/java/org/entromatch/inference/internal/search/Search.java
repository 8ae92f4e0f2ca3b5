package org.entromatch.inference.internal.search;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;

/**
 * What a search from many starts found.
 *
 * @param climbs one for each start, in their order
 * @param optima the separate peaks that are high enough to matter, highest first; never empty
 */
public record Search(List<Climb> climbs, List<Optimum> optima) {
    /** The share of the mass from which a second peak may not be ignored. */
    public static final double COMPARABLE = 0.01;

    public Optimum best() {
        return optima.get(0);
    }

    /** The peak with the most mass, which need not be the highest. */
    public Optimum heaviest() {
        return Collections.max(optima, Comparator.comparingDouble(Optimum::logMass));
    }

    /** Each optimum's share of the mass, by Laplace's approximation. */
    public double[] shares() {
        return Vectors.shares(optima.stream().mapToDouble(Optimum::logMass).toArray());
    }

    /** The optima that hold a comparable share of the mass. */
    public List<Optimum> contenders() {
        double[] shares = shares();
        return IntStream.range(0, shares.length)
                .filter(i -> shares[i] >= COMPARABLE)
                .mapToObj(optima::get)
                .toList();
    }

    public boolean hasRivals() {
        return contenders().size() > 1;
    }

    /** The same with some of it spread evenly, since Laplace's approximation may be far off. */
    public double[] hedgedShares() {
        return Arrays.stream(shares())
                .map(share -> 0.7 * share + 0.3 / optima.size())
                .toArray();
    }

    /** The peaks on which some climbs ended. */
    public static Search among(List<Climb> climbs, LogDensity density) {
        var peaks = new Peaks(LocalSearch.LBFGS);
        return new Search(peaks.add(density, climbs, true), peaks.optima());
    }

    /**
     * With one peak where a changed density has it. The heights of all are moved alike, so that they can still be
     * compared.
     */
    public Search replacing(Optimum old, Optimum fresh) {
        UnaryOperator<Climb> lifted = climb -> new Climb(
                climb.position(),
                climb.value() + fresh.top().value() - old.top().value(),
                climb.evaluations(),
                climb.converged());
        return new Search(
                climbs.stream().map(lifted).toList(),
                optima.stream()
                        .map(each -> each.equals(old)
                                ? new Optimum(fresh.top(), fresh.curvature(), old.starts())
                                : new Optimum(lifted.apply(each.top()), each.curvature(), each.starts()))
                        .toList());
    }
}
