package org.entromatch.inference.internal.mcmc;

import java.util.random.RandomGenerator;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Counted;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Point;

/** A running chain: its own density, random stream and current point. */
final class Walker {
    private static final double DISPERSION = 2;
    private static final int MOST_RETREATS = 30;

    private final Kernel kernel;
    private final Counted density;
    private final RandomGenerator random;
    private Point here;

    /** Starts wider than the approximation, and retreats towards its mean where that is far too unlikely. */
    Walker(Kernel kernel, LogDensity target, Gaussian approximation, RandomGenerator random) {
        this.kernel = kernel;
        this.density = new Counted(target);
        this.random = random;
        here = evaluate(approximation.mean());
        if (here.failed()) {
            throw new NumericalException("the posterior cannot be computed at the point where sampling should start");
        }
        double[] direction = Vectors.standardNormal(approximation.dimension(), random);
        double floor = here.value() - 5 - DISPERSION * DISPERSION * Vectors.dot(direction, direction);
        for (int retreat = 0; retreat < MOST_RETREATS; retreat++) {
            Point start = evaluate(approximation.move(here.position(), DISPERSION * Math.pow(0.6, retreat), direction));
            if (start.value() > floor) {
                here = start;
                break;
            }
        }
    }

    Kernel.Transition step(Kernel.Tuning tuning) {
        Kernel.Transition transition = kernel.step(density, here, tuning, random);
        here = transition.point();
        return transition;
    }

    long gradients() {
        return density.gradients();
    }

    private Point evaluate(double[] position) {
        return kernel.usesGradients() ? Point.withGradient(density, position) : Point.valueOnly(density, position);
    }
}
