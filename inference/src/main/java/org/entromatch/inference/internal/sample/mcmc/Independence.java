package org.entromatch.inference.internal.sample.mcmc;

import java.util.random.RandomGenerator;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.density.Reference;

/**
 * Metropolis-Hastings with proposals drawn afresh from a fit q to the whole posterior p, and accepted with probability
 * {@code min(1, w(y)/w(x))}, where {@code w = p/q}. Where that fit is good, an independent draw costs one or two values
 * and no gradient. Now and then the step is one of NUTS instead, which reaches what the proposal misses, and diverges
 * where the posterior curves sharply.
 */
final class Independence implements TransitionKernel {

    /** NUTS is not tuned, so it steps more carefully than it would on a Gaussian. */
    private static final double CAUTION = 0.7;

    private final Proposal proposal;
    private final Nuts nuts = new Nuts();
    private final Tuning ofNuts;

    Independence(Proposal proposal) {
        this.proposal = proposal;
        Gaussian shape = proposal.shape();
        ofNuts = new Tuning(shape, CAUTION * nuts.firstStepSize(shape.dimension()));
    }

    @Override
    public Transition step(LogDensity density, Point from, Tuning unused, RandomGenerator random) {
        if (random.nextDouble() < proposal.shareOfNuts()) {
            Point start = Point.withGradient(density, from.position());
            return start.failed() ? transition(from, 0, true, random) : nuts.step(density, start, ofNuts, random);
        }
        Reference fit = proposal.density();
        Point here = from;
        double logWeight = here.value() - fit.at(here.position(), null);
        double acceptance = 0;
        for (int i = 0; i < proposal.perDraw(); i++) {
            Point next = Point.valueOnly(density, fit.draw(random));
            double nextLogWeight = next.value() - fit.at(next.position(), null);
            double probability = Math.min(1, Math.exp(nextLogWeight - logWeight));
            acceptance += probability;
            if (random.nextDouble() < probability) {
                here = next;
                logWeight = nextLogWeight;
            }
        }
        return transition(here, acceptance / proposal.perDraw(), false, random);
    }

    /** The energy includes a fresh momentum, so that it is on the scale of the NUTS steps among the draws. */
    private Transition transition(Point point, double acceptance, boolean divergent, RandomGenerator random) {
        double[] momentum = Vectors.standardNormal(point.position().length, random);
        double energy = 0.5 * Vectors.dot(momentum, momentum) - point.value();
        return new Transition(
                point, new Statistics(point.value(), acceptance, ofNuts.stepSize(), 0, 0, divergent, energy));
    }

    @Override
    public boolean usesGradients() {
        return false;
    }

    @Override
    public double firstStepSize(int dimension) {
        return ofNuts.stepSize();
    }

    @Override
    public double targetAcceptance() {
        return nuts.targetAcceptance();
    }
}
