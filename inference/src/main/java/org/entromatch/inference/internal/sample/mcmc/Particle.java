package org.entromatch.inference.internal.sample.mcmc;

import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Point;

/** A point of sequential Monte Carlo, with the two densities between which the temperature moves. */
record Particle(Point origin, Point target) {
    double[] position() {
        return origin.position();
    }

    double logRatio() {
        return origin.failed() ? Double.NEGATIVE_INFINITY : target.value() - origin.value();
    }

    Point tempered(double temperature) {
        double[] gradient =
                Vectors.plus(Vectors.times(1 - temperature, origin.gradient()), temperature, target.gradient());
        return new Point(position(), origin.value() + temperature * logRatio(), gradient);
    }
}
