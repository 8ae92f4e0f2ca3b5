package org.entromatch.inference.internal.mcmc;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Counted;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.Point;
import org.jspecify.annotations.Nullable;

/** One set of particles on its way from the origin to the target: reweight, resample, move. */
final class Population {
    /** The share of its effective size that a population keeps over a rise in temperature. */
    private static final double KEPT = 0.7;

    private static final int MOST_STAGES = 1000;
    private static final int MOST_SWEEPS = 8;
    private static final int LAST_JUMPS = 5;
    private static final int MOST_LEAPFROGS = 16;
    private static final double ACCEPTANCE = 0.8;
    private static final double SHORT_STEPS = 0.3;
    /** The share of particles that may be left where resampling put them. They may be all of a narrow mode. */
    private static final double UNMOVED = 0.005;
    /** Below this temperature the guide is too narrow to be worth an evaluation. */
    private static final double WARM = 0.1;

    private record Particle(Point origin, Point target) {
        double[] position() {
            return origin.position();
        }

        double logRatio() {
            return origin.failed() ? Double.NEGATIVE_INFINITY : target.value() - origin.value();
        }

        Point tempered(double temperature) {
            double[] gradient =
                    Vectors.plus(Vectors.times(1 - temperature, origin.gradient()), temperature, target.gradient());
            double value = origin.value() + temperature * logRatio();
            return new Point(position(), value, gradient);
        }
    }

    private final Smc path;
    private final Counted target;
    private final RandomGenerator random;
    private Particle[] particles;
    private Gaussian metric;
    private double temperature;
    private double logEvidence;
    private double stepSize;
    private double acceptance;
    private int stages;

    Population(Smc path, int size, RandomGenerator random) {
        this.path = path;
        this.target = new Counted(path.target().get());
        this.random = random;
        metric = Gaussian.standard(target.dimension());
        stepSize = 1.5 / Math.pow(target.dimension(), 0.25);
        particles = new Particle[size];
        Arrays.setAll(particles, i -> evaluate(path.origin().draw(random)));
    }

    double temperature() {
        return temperature;
    }

    double logEvidence() {
        return logEvidence;
    }

    Gaussian metric() {
        return metric;
    }

    long gradients() {
        return target.gradients();
    }

    /** Resampling keeps relatives side by side, so a chain's autocorrelation shows what they still share. */
    Chain chain() {
        return new Chain(
                Arrays.stream(particles).map(Particle::position).toList(),
                Arrays.stream(particles)
                        .map(particle -> particle.target().value())
                        .map(lp -> new Statistics(lp, acceptance, stepSize, 0, 0, false, -lp))
                        .toList());
    }

    /** Takes one stage, unless the target has been reached. Returns the new temperature. */
    double advance() {
        if (temperature == 1) {
            return 1;
        }
        double[] ratios =
                Arrays.stream(particles).mapToDouble(Particle::logRatio).toArray();
        long alive = Arrays.stream(ratios).filter(Double::isFinite).count();
        if (alive == 0 || ++stages > MOST_STAGES) {
            throw new NumericalException("sequential Monte Carlo could not reach the posterior, because the model"
                    + " fails over most of the prior. Narrow the priors, or raise --draws.");
        }
        double rise = rise(ratios, KEPT * alive);
        temperature = rise == 1 - temperature ? 1 : temperature + rise;
        double[] logWeights = Vectors.times(rise, ratios);
        logEvidence += Vectors.logSumExp(logWeights) - Math.log(particles.length);
        resample(Vectors.shares(logWeights));
        move();
        return temperature;
    }

    /** Jumps first: where the guide is good they renew every particle, and no Hamiltonian move is needed. */
    private void move() {
        adaptMetric();
        var moved = new BitSet();
        int jumps = particles.length * (temperature == 1 ? LAST_JUMPS : temperature > WARM ? 1 : 0);
        acceptance = 0;
        for (int i = 0; i < jumps; i++) {
            if (jump(i % particles.length)) {
                moved.set(i % particles.length);
                acceptance += 1.0 / jumps;
            }
        }
        // Independent points of a Gaussian lie a squared distance of twice the dimension apart.
        double distanceLeft =
                moved.cardinality() > 0.9 * particles.length ? 0 : (temperature == 1 ? 4.0 : 2.0) * target.dimension();
        for (int sweep = 0;
                sweep < MOST_SWEEPS && (distanceLeft > 0 || moved.cardinality() < (1 - UNMOVED) * particles.length);
                sweep++) {
            distanceLeft -= sweep(moved);
        }
    }

    /** The largest rise that keeps an effective size. Bisection is on the log scale, as first rises are minute. */
    private double rise(double[] ratios, double wanted) {
        double high = 1 - temperature;
        if (effectiveSize(ratios, high) >= wanted) {
            return high;
        }
        double low = Double.MIN_NORMAL;
        for (int i = 0; i < 20; i++) {
            double middle = Math.sqrt(low) * Math.sqrt(high);
            if (effectiveSize(ratios, middle) >= wanted) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static double effectiveSize(double[] ratios, double rise) {
        return 1 / StatUtils.sumSq(Vectors.shares(Vectors.times(rise, ratios)));
    }

    /** Systematic resampling. */
    private void resample(double[] weights) {
        Particle[] chosen = new Particle[particles.length];
        double offset = 1 - random.nextDouble();
        int last = weights.length - 1;
        while (weights[last] == 0) {
            last--;
        }
        int parent = 0;
        double reach = weights[0];
        for (int i = 0; i < chosen.length; i++) {
            while (parent < last && reach < (i + offset) / chosen.length) {
                reach += weights[++parent];
            }
            chosen[i] = particles[parent];
        }
        particles = chosen;
    }

    /**
     * The inverse of the gradients' covariance is the local shape of the density, however far apart its modes lie. The
     * largest gradients are clipped, and the particles' own spread bounds a flat direction.
     */
    private void adaptMetric() {
        Gaussian spread = metric.reshaped(moment(p -> metric.whiten(p.position()), 1e-6));
        Function<Particle, double[]> force =
                particle -> spread.whitenGradient(particle.tempered(temperature).gradient());
        double[] lengths = Arrays.stream(particles)
                .map(force)
                .mapToDouble(Population::length)
                .toArray();
        double limit = StatUtils.percentile(lengths, 90);
        DMatrixRMaj information = moment(
                force.andThen(
                        vector -> length(vector) > limit ? Vectors.times(limit / length(vector), vector) : vector),
                0);
        metric = spread.reshaped(Matrices.mapEigenvalues(information, value -> 1 / Math.max(1, value)));
    }

    private DMatrixRMaj moment(Function<Particle, double[]> quantity, double floor) {
        DMatrixRMaj scatter =
                Matrices.scatter(Arrays.stream(particles).map(quantity).toList());
        return Matrices.mapEigenvalues(scatter, value -> Math.max(floor, value / particles.length));
    }

    private static double length(double[] vector) {
        return Math.sqrt(Vectors.dot(vector, vector));
    }

    /** One Hamiltonian move of every particle. Returns the mean squared distance moved, in the metric's units. */
    private double sweep(BitSet moved) {
        int leapfrogs = (int) Math.min(MOST_LEAPFROGS, Math.ceil(2.2 / stepSize));
        var tempered = new Tempered();
        double distance = 0;
        acceptance = 0;
        for (int i = 0; i < particles.length; i++) {
            // Modes differ in width, so some steps are much shorter than others.
            double step = stepSize
                    * Math.exp(random.nextDouble() < SHORT_STEPS ? -random.nextDouble(1, 3) : -random.nextDouble(0.7));
            Phase start = Phase.launch(particles[i].tempered(temperature), metric, random);
            Phase end = start;
            for (int taken = 0; taken < leapfrogs && end.energy() < start.energy() + 1000; taken++) {
                end = end.leapfrog(tempered, metric, step);
            }
            double probability = Math.min(1, Math.exp(start.energy() - end.energy()));
            if (random.nextDouble() < probability) {
                double[] from = metric.whiten(particles[i].position());
                particles[i] = tempered.latest;
                moved.set(i);
                distance += StatUtils.sumSq(Vectors.plus(metric.whiten(particles[i].position()), -1, from));
            }
            acceptance += probability > 0 ? probability / particles.length : 0;
        }
        stepSize = Math.min(2, stepSize * Math.exp(1.5 * (acceptance - ACCEPTANCE)));
        return distance / particles.length;
    }

    /** Metropolis-Hastings with an independent proposal from the guide. */
    private boolean jump(int index) {
        Particle proposal = evaluate(path.guide().draw(random));
        boolean accepted = random.nextDouble() < Math.exp(excess(proposal) - excess(particles[index]));
        if (accepted) {
            particles[index] = proposal;
        }
        return accepted;
    }

    private double excess(Particle particle) {
        return particle.tempered(temperature).value() - path.guide().at(particle.position(), null);
    }

    private Particle evaluate(double[] position) {
        return new Particle(Point.withGradient(path.origin(), position), Point.withGradient(target, position));
    }

    /** The density at the present temperature. It keeps both parts of its last evaluation. */
    private final class Tempered implements LogDensity {
        private Particle latest = particles[0];

        @Override
        public int dimension() {
            return target.dimension();
        }

        @Override
        public double at(double[] position, double @Nullable [] gradientOut) {
            latest = evaluate(position);
            Point point = latest.tempered(temperature);
            if (gradientOut != null) {
                System.arraycopy(point.gradient(), 0, gradientOut, 0, position.length);
            }
            return point.value();
        }
    }
}
