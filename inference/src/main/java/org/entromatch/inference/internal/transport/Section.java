package org.entromatch.inference.internal.transport;

import java.util.ArrayList;
import java.util.List;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.optimize.Climb;
import org.entromatch.inference.internal.optimize.Curvature;
import org.entromatch.inference.internal.optimize.Optimizer;
import org.jspecify.annotations.Nullable;

/**
 * Laplace's approximation to one slice across a ridge.
 *
 * @param place the coordinate along the ridge
 * @param logMass the logarithm of the slice's integral
 */
record Section(double place, Gaussian gaussian, double logMass) {
    private static final double FIRST_STRIDE = 0.7;
    /** The walk ends this far below the greatest log mass. */
    private static final double DEPTH = 10;

    private static final double STEEP = 4;
    private static final double GENTLE = 0.7;
    private static final int MOST_ATTEMPTS = 20;

    /** Sections in one direction from the centre, until the mass has died away or the ridge is lost. */
    static List<Section> walk(LogDensity density, int axis, Section centre, double signedSd) {
        List<Section> sections = new ArrayList<>();
        Section last = centre;
        double[] heading = new double[density.dimension() - 1];
        double stride = FIRST_STRIDE * signedSd;
        double highest = centre.logMass;
        for (int attempt = 0; attempt < MOST_ATTEMPTS && last.logMass > highest - DEPTH; attempt++) {
            Gaussian guess = last.gaussian.movedTo(Vectors.plus(last.gaussian.mean(), stride, heading));
            Section next = at(new Slice(density, axis, last.place + stride), guess);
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

    private static @Nullable Section at(Slice slice, Gaussian guess) {
        Climb top = Optimizer.LBFGS.refine(slice, guess);
        if (!top.converged()) {
            return null;
        }
        Curvature curvature = Curvature.near(slice, guess.movedTo(top.position()));
        return curvature.definite()
                ? new Section(
                        slice.place(),
                        curvature.gaussian(),
                        top.value() + curvature.gaussian().logVolume())
                : null;
    }
}
