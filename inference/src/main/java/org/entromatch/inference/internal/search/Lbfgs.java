package org.entromatch.inference.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Counted;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Point;
import org.jspecify.annotations.Nullable;

/**
 * Limited-memory BFGS (Liu and Nocedal 1989) for a log density that comes from an adaptive solver: steps are bounded, a
 * failed evaluation shortens the step, and near the top the gradient is trusted over the slightly noisy value.
 */
final class Lbfgs {
    private static final int MEMORY = 40;
    /** In unconstrained units. Longer steps land where solves are slow. */
    private static final double LONGEST_STEP = 2;

    private static final double NEGLIGIBLE_GAIN = 1e-8;
    private static final double ROUGH_GAIN = 0.03;
    private static final double WORTH_A_RESTART = 1e-3;
    /** A step may lose this much if the gradient says that it gained. */
    private static final double NOISE = 1e-3;

    private static final int PATIENCE = 15;
    private static final int LINE_TRIALS = 20;

    /** A step and the fall of the gradient along it. */
    private record Secant(double[] step, double[] fall, double curvature) {}

    private final Counted density;
    private final long budget;
    private final double toBeat;
    private final @Nullable Gaussian shape;
    private final List<Secant> memory = new ArrayList<>();
    private double firstStep = 0.5;
    private double negligibleGain = NEGLIGIBLE_GAIN;
    private int confirmations = 2;
    private boolean gaveUp;

    /** The shape's covariance, if there is one, is the first guess of the inverse Hessian. */
    Lbfgs(LogDensity density, long budget, double toBeat, @Nullable Gaussian shape) {
        this.shape = shape;
        this.density = new Counted(density);
        this.budget = budget;
        this.toBeat = toBeat;
    }

    /** Stops a small share of an sd short of the top, for a density that is slow and a little rough. */
    Lbfgs roughly() {
        negligibleGain = ROUGH_GAIN;
        return this;
    }

    /** Stops as soon as a step would gain less than this. */
    Lbfgs within(double gain) {
        negligibleGain = gain;
        confirmations = 1;
        return this;
    }

    Climb climb(double[] start) {
        Point here = Point.withGradient(density, start);
        gaveUp = here.failed();
        // Curvature remembered from far away can halt a climb early, so it ends only when a fresh one gains nothing.
        double gain = Double.POSITIVE_INFINITY;
        while (!gaveUp && gain > Math.max(WORTH_A_RESTART, 30 * negligibleGain)) {
            memory.clear();
            Point top = ascend(here);
            gain = top.value() - here.value();
            here = top;
            firstStep = 1e-3;
        }
        return new Climb(here.position(), here.value(), density.evaluations(), !gaveUp);
    }

    private Point ascend(Point start) {
        Point here = start;
        double checkpoint = here.value();
        int settled = 0;
        for (int iteration = 1; ; iteration++) {
            double[] direction = direction(here.gradient());
            double slope = Vectors.dot(direction, here.gradient());
            settled = slope < negligibleGain ? settled + 1 : 0;
            Point next = slope > 0 && settled < confirmations ? searchLine(here, direction, slope) : here;
            if (Arrays.equals(next.position(), here.position())) {
                return here;
            }
            remember(here, next);
            here = next;
            if (iteration % PATIENCE == 0) {
                double gain = here.value() - checkpoint;
                checkpoint = here.value();
                if (gain < Math.max(1e-4, 10 * negligibleGain)) {
                    return here;
                }
                double deficit = toBeat - here.value();
                gaveUp = deficit > 50 && gain < 0.01 * deficit;
            }
            gaveUp |= density.evaluations() >= budget;
            if (gaveUp) {
                return here;
            }
        }
    }

    private double[] direction(double[] gradient) {
        if (memory.isEmpty()) {
            return shape != null
                    ? shaped(gradient)
                    : Vectors.times(firstStep / Math.max(Vectors.largestMagnitude(gradient), 1e-3), gradient);
        }
        double[] result = gradient.clone();
        double[] weights = new double[memory.size()];
        for (int i = memory.size() - 1; i >= 0; i--) {
            Secant secant = memory.get(i);
            weights[i] = Vectors.dot(secant.step(), result) / secant.curvature();
            Vectors.addScaled(result, -weights[i], secant.fall());
        }
        Secant latest = memory.get(memory.size() - 1);
        result = Vectors.times(latest.curvature() / Vectors.dot(latest.fall(), shaped(latest.fall())), shaped(result));
        for (int i = 0; i < memory.size(); i++) {
            Secant secant = memory.get(i);
            Vectors.addScaled(
                    result, weights[i] - Vectors.dot(secant.fall(), result) / secant.curvature(), secant.step());
        }
        return result;
    }

    private double[] shaped(double[] gradient) {
        return shape == null ? gradient : shape.move(new double[gradient.length], 1, shape.whitenGradient(gradient));
    }

    private void remember(Point from, Point to) {
        double[] step = Vectors.plus(to.position(), -1, from.position());
        double[] fall = Vectors.plus(from.gradient(), -1, to.gradient());
        double curvature = Vectors.dot(step, fall);
        if (curvature > 1e-10 * Math.sqrt(Vectors.dot(step, step) * Vectors.dot(fall, fall))) {
            memory.add(new Secant(step, fall, curvature));
        }
        if (memory.size() > MEMORY) {
            memory.remove(0);
        }
    }

    /** A point that meets the weak Wolfe conditions; failing that the best one seen, which may be the origin. */
    private Point searchLine(Point origin, double[] direction, double slope) {
        double longest = LONGEST_STEP / Vectors.largestMagnitude(direction);

        Point best = origin;
        double tooShort = 0;
        double tooLong = Double.POSITIVE_INFINITY;
        double length = Math.min(1, longest);
        for (int trial = 0; trial < LINE_TRIALS; trial++) {
            Point point = Point.withGradient(density, Vectors.plus(origin.position(), length, direction));
            double gain = point.value() - origin.value();
            double slopeThere = Vectors.dot(direction, point.gradient());
            if (gain >= 1e-4 * length * slope || (gain > -NOISE && Math.abs(slopeThere) < 0.8 * slope)) {
                if (slopeThere <= 0.9 * slope || length >= longest) {
                    return point;
                }
                best = point;
                tooShort = length;
            } else {
                tooLong = length;
            }
            if (tooLong == Double.POSITIVE_INFINITY) {
                length = Math.min(5 * length, longest);
            } else if (tooShort == 0) {
                double parabolaTop = 0.5 * slope * length / (slope * length - gain);
                length *= Math.max(0.1, Math.min(0.5, parabolaTop));
                if (length * slope < Math.max(0.01 * NEGLIGIBLE_GAIN, negligibleGain - NEGLIGIBLE_GAIN)) {
                    break;
                }
            } else if (tooLong < 1.3 * tooShort) {
                break;
            } else {
                length = (tooShort + tooLong) / 2;
            }
        }
        return best;
    }
}
