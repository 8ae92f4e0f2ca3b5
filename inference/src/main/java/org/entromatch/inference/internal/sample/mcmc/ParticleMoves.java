package org.entromatch.inference.internal.sample.mcmc;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.density.Reference;

/** Markov moves that leave a tempered density as it is. One thread's. */
record ParticleMoves(Reference origin, LogDensity target, Reference guide, RandomGenerator random) {
    private static final int MAX_LEAPFROGS = 16;
    private static final double SHORT_STEPS = 0.3;

    /** A proposal, with the probability of accepting it. */
    record Move(Particle proposal, double probability, boolean accepted) {}

    Particle evaluate(double[] position) {
        return new Particle(Point.withGradient(origin, position), Point.withGradient(target, position));
    }

    /** Metropolis-Hastings with an independent proposal from the guide. */
    Move jump(Particle from, double temperature) {
        Particle proposal = evaluate(guide.draw(random));
        return decide(proposal, excess(proposal, temperature) - excess(from, temperature));
    }

    /** Hamiltonian Monte Carlo. */
    Move glide(Particle from, double temperature, Gaussian metric, double stepSize) {
        int leapfrogs = (int) Math.min(MAX_LEAPFROGS, Math.ceil(2.2 / stepSize));
        // Modes differ in width, so some steps are much shorter than others.
        double step = stepSize
                * Math.exp(random.nextDouble() < SHORT_STEPS ? -random.nextDouble(1, 3) : -random.nextDouble(0.7));
        Particle[] latest = {from};
        LogDensity tempered = LogDensity.of(
                target.dimension(),
                (position, gradient) -> {
                    latest[0] = evaluate(position);
                    Point point = latest[0].tempered(temperature);
                    if (gradient != null) {
                        System.arraycopy(point.gradient(), 0, gradient, 0, position.length);
                    }
                    return point.value();
                },
                factor -> {});
        Phase start = Phase.launch(from.tempered(temperature), metric, random);
        Phase end = start;
        for (int taken = 0; taken < leapfrogs && end.energy() < start.energy() + 1000; taken++) {
            end = end.leapfrog(tempered, metric, step);
        }
        return decide(latest[0], start.energy() - end.energy());
    }

    /**
     * The metric for Hamiltonian moves. The inverse of the gradients' covariance is the local shape of the density,
     * however far apart its modes lie. The largest gradients are clipped, and the particles' own spread bounds a flat
     * direction.
     */
    static Gaussian metric(List<Particle> particles, double temperature, Gaussian former) {
        Gaussian spread = former.reshaped(moment(particles.stream().map(each -> former.whiten(each.position())), 1e-6));
        List<double[]> forces = particles.stream()
                .map(each -> spread.whitenGradient(each.tempered(temperature).gradient()))
                .toList();
        double limit = StatUtils.percentile(
                forces.stream().mapToDouble(ParticleMoves::length).toArray(), 90);
        DMatrixRMaj information = moment(
                forces.stream()
                        .map(force -> length(force) > limit ? Vectors.times(limit / length(force), force) : force),
                0);
        return spread.reshaped(Matrices.mapEigenvalues(information, value -> 1 / Math.max(1, value)));
    }

    private static DMatrixRMaj moment(Stream<double[]> vectors, double floor) {
        List<double[]> all = vectors.toList();
        return Matrices.mapEigenvalues(Matrices.scatter(all), value -> Math.max(floor, value / all.size()));
    }

    private static double length(double[] vector) {
        return Math.sqrt(Vectors.dot(vector, vector));
    }

    private Move decide(Particle proposal, double logRatio) {
        double probability = Math.min(1, Math.exp(logRatio));
        return new Move(proposal, probability, random.nextDouble() < probability);
    }

    private double excess(Particle particle, double temperature) {
        return particle.tempered(temperature).value() - guide.at(particle.position(), null);
    }
}
