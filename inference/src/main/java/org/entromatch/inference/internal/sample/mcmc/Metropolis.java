package org.entromatch.inference.internal.sample.mcmc;

import java.util.random.RandomGenerator;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Point;

/**
 * Random-walk Metropolis: {@code y = x + ε L z} for the metric {@code L Lᵀ}, accepted with probability {@code min(1,
 * p(y)/p(x))}. One draw is several proposals, so that its worth does not fall with the dimension.
 */
public final class Metropolis implements TransitionKernel {
    private static final int PROPOSALS_PER_DIMENSION = 3;

    @Override
    public Transition step(LogDensity density, Point from, Tuning tuning, RandomGenerator random) {
        int proposals = PROPOSALS_PER_DIMENSION * density.dimension();
        Point here = from;
        double acceptance = 0;
        for (int i = 0; i < proposals; i++) {
            double[] direction = Vectors.standardNormal(density.dimension(), random);
            Point proposal =
                    Point.valueOnly(density, tuning.metric().move(here.position(), tuning.stepSize(), direction));
            double probability = Math.min(1, Math.exp(proposal.value() - here.value()));
            acceptance += probability / proposals;
            here = random.nextDouble() < probability ? proposal : here;
        }
        return new Transition(
                here, new Statistics(here.value(), acceptance, tuning.stepSize(), 0, 0, false, -here.value()));
    }

    @Override
    public boolean usesGradients() {
        return false;
    }

    @Override
    public double firstStepSize(int dimension) {
        return 2.38 / Math.sqrt(dimension);
    }

    @Override
    public double targetAcceptance() {
        return 0.3;
    }
}
