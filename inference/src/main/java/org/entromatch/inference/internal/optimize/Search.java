package org.entromatch.inference.internal.optimize;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Vectors;

/**
 * What a search from many starts found.
 *
 * @param climbs one for each start, in their order
 * @param optima the separate peaks that are high enough to matter, highest first; never empty
 */
public record Search(List<Climb> climbs, List<Optimum> optima) {
    /** The share of the mass from which a second peak may not be ignored. */
    private static final double COMPARABLE = 0.01;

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
}
