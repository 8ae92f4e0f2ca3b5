package org.entromatch.inference.internal.sample.transport;

import java.util.ArrayList;
import java.util.List;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.search.Climb;
import org.entromatch.inference.internal.search.Curvature;
import org.entromatch.inference.internal.search.LocalSearch;
import org.jspecify.annotations.Nullable;

/**
 * Laplace's approximation to one slice across a ridge.
 *
 * @param place the coordinate along the ridge
 * @param logMass the logarithm of the slice's integral
 */
record CrossSection(double place, Gaussian gaussian, double logMass) {
    private static final double FIRST_STRIDE = 0.7;
    /** The walk ends this far below the greatest log mass. */
    private static final double DEPTH = 10;

    private static final double STEEP = 4;
    private static final double GENTLE = 0.7;
    /** In log density, which is some hundredths of an sd. */
    private static final double NEAR_THE_TOP = 2e-3;

    private static final int MAX_ATTEMPTS = 20;

    /** Sections in one direction from the centre, until the mass has died away or the ridge is lost. */
    static List<CrossSection> walk(LogDensity density, int axis, CrossSection centre, double signedSd) {
        List<CrossSection> sections = new ArrayList<>();
        CrossSection last = centre;
        double[] heading = new double[density.dimension() - 1];
        double stride = FIRST_STRIDE * signedSd;
        double highest = centre.logMass;
        for (int attempt = 0; attempt < MAX_ATTEMPTS && last.logMass > highest - DEPTH; attempt++) {
            Gaussian guess = last.gaussian.movedTo(Vectors.plus(last.gaussian.mean(), stride, heading));
            CrossSection next = at(new Slice(density, axis, last.place + stride), guess);
            if (next == null || Math.abs(next.logMass - last.logMass) > STEEP) {
                stride /= 2;
                continue;
            }
            heading = Vectors.times(1 / stride, Vectors.plus(next.gaussian.mean(), -1, last.gaussian.mean()));
            stride *= Math.abs(next.logMass - last.logMass) < GENTLE ? 1.3 : 1;
            highest = Math.max(highest, next.logMass);
            sections.add(next);
            last = next;
        }
        return sections;
    }

    private static @Nullable CrossSection at(Slice slice, Gaussian guess) {
        Climb top = LocalSearch.within(NEAR_THE_TOP, slice, guess.mean(), guess);
        if (!top.converged()) {
            return null;
        }
        Curvature curvature = Curvature.near(slice, guess.movedTo(top.position()));
        return curvature.definite()
                ? new CrossSection(
                        slice.place(),
                        curvature.gaussian(),
                        top.value() + curvature.gaussian().logVolume())
                : null;
    }
}
