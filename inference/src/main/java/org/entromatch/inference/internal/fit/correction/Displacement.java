package org.entromatch.inference.internal.fit.correction;

import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.prior.Priors;

/**
 * How far parameters lie from an anchor, along the anchor's whitened axes. It levels off far away, so that a correction
 * that is linear in it stays bounded where the simulation said nothing.
 */
public record Displacement(Priors priors, Gaussian anchor) {
    /** In unconstrained space, which for a rate is its logarithm. */
    private static final double REACH = 2;

    public double[] of(double[] parameters) {
        double[] offset = offset(parameters);
        return anchor.whiten(Vectors.plus(anchor.mean(), damping(offset), offset));
    }

    /** Adds to a gradient by the parameters what a gradient by the displacement amounts to. */
    public void pullBack(double[] parameters, double[] byDisplacement, double[] gradient) {
        double[] position = priors.unconstrain(parameters);
        double[] offset = offset(parameters);
        double damping = damping(offset);
        double[] byOffset = anchor.unwhitenGradient(byDisplacement);
        double radial = Vectors.dot(byOffset, offset) * damping * damping / (REACH * REACH);
        Vectors.addScaled(gradient, damping, priors.byParameter(position, Vectors.plus(byOffset, -radial, offset)));
    }

    /**
     * The parameters some way along a whitened direction from the anchor: so many sd, but no further than a limit in any coordinate.
     */
    public double[] along(double[] direction, double sds, double limit) {
        double length = Vectors.largestMagnitude(anchor.move(new double[direction.length], 1, direction));
        return priors.constrain(
                anchor.move(anchor.mean(), Math.copySign(Math.min(Math.abs(sds), limit / length), sds), direction));
    }

    public double[] origin() {
        return priors.constrain(anchor.mean());
    }

    public int dimension() {
        return anchor.dimension();
    }

    private double[] offset(double[] parameters) {
        return Vectors.plus(priors.unconstrain(parameters), -1, anchor.mean());
    }

    private static double damping(double[] offset) {
        return 1 / Math.sqrt(1 + Vectors.dot(offset, offset) / (REACH * REACH));
    }
}
