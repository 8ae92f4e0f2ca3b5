package org.entromatch.inference.internal.sample.mcmc;

import java.util.random.RandomGenerator;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Point;

/**
 * A point of Hamiltonian dynamics.
 *
 * @param momentum in the metric's whitened coordinates, where the mass is one; likewise {@code force}
 */
record Phase(Point point, double[] momentum, double[] force) {
    static Phase launch(Point point, Gaussian metric, RandomGenerator random) {
        return new Phase(
                point, Vectors.standardNormal(metric.dimension(), random), metric.whitenGradient(point.gradient()));
    }

    /** Infinite where the density failed. */
    double energy() {
        return point.failed() ? Double.POSITIVE_INFINITY : 0.5 * Vectors.dot(momentum, momentum) - point.value();
    }

    Phase leapfrog(LogDensity density, Gaussian metric, double step) {
        double[] kicked = Vectors.plus(momentum, step / 2, force);
        Point next = Point.withGradient(density, metric.move(point.position(), step, kicked));
        double[] nextForce = metric.whitenGradient(next.gradient());
        Vectors.addScaled(kicked, step / 2, nextForce);
        return new Phase(next, kicked, nextForce);
    }
}
