package org.entromatch.inference.internal.mcmc;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.store.Checkpoint;
import org.entromatch.common.internal.store.CountedRandom;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.inference.internal.density.Counted;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.Point;
import org.jspecify.annotations.Nullable;

/**
 * One set of particles on its way from the origin to the target: reweight, resample, move. It goes one particle at a
 * time, so that it can be saved at any moment.
 */
final class Population {
    /** The share of its effective size that a population keeps over a rise in temperature. */
    private static final double KEPT = 0.7;

    private static final int MAX_STAGES = 1000;
    private static final int MAX_SWEEPS = 8;
    private static final int LAST_JUMPS = 5;
    private static final int MAX_LEAPFROGS = 16;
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

    /** The particles at the target, as plain data. */
    record Arrived(
            double[][] positions,
            double[] values,
            double acceptance,
            double stepSize,
            double logEvidence,
            double[][] metric,
            int stages,
            long gradients) {
        /** Resampling keeps relatives side by side, so a chain's autocorrelation shows what they still share. */
        Chain chain() {
            return new Chain(
                    List.of(positions),
                    Arrays.stream(values)
                            .mapToObj(lp -> new Statistics(lp, acceptance, stepSize, 0, 0, false, -lp))
                            .toList());
        }
    }

    private enum Action {
        DRAW,
        HEAT,
        JUMP,
        GLIDE
    }

    private final Smc path;
    private final Counted target;
    private final CountedRandom random;
    private Particle[] particles;
    private Gaussian metric;
    private double temperature;
    private double logEvidence;
    private double stepSize;
    private double acceptance;
    private int stages;
    private long earlierGradients;

    /** What comes next, and how often it has been done in a row. */
    private Action action = Action.DRAW;

    private int done;

    /** Of this stage: the particles that have moved, the sweeps made, and the mean squared distance still wanted. */
    private BitSet moved = new BitSet();

    private int sweeps;
    private double distanceLeft;

    /** The sum of squared distances in this sweep, in the metric's units. */
    private double distance;

    Population(Smc path, int size, RandomGenerator stream) {
        this.path = path;
        this.target = new Counted(path.target().get());
        this.random = new CountedRandom(stream);
        metric = Gaussian.standard(target.dimension());
        stepSize = 1.5 / Math.pow(target.dimension(), 0.25);
        particles = new Particle[size];
    }

    double temperature() {
        return temperature;
    }

    boolean hasArrived() {
        return temperature == 1 && action == Action.HEAT;
    }

    Arrived arrived() {
        return new Arrived(
                Arrays.stream(particles).map(Particle::position).toArray(double[][]::new),
                Arrays.stream(particles)
                        .mapToDouble(particle -> particle.target().value())
                        .toArray(),
                acceptance,
                stepSize,
                logEvidence,
                metric.covariance(),
                stages,
                gradients());
    }

    void save(Checkpoint checkpoint) {
        checkpoint.save(
                random.count(),
                gradients(),
                particles,
                metric.mean(),
                metric.root(),
                temperature,
                logEvidence,
                stepSize,
                acceptance,
                stages,
                action,
                done,
                moved.toByteArray(),
                sweeps,
                distanceLeft,
                distance);
    }

    void restore(Unpacker saved) {
        random.windTo(saved.get(Long.class));
        earlierGradients = saved.get(Long.class);
        particles = saved.get(Particle[].class);
        metric = Gaussian.ofRoot(saved.get(double[].class), saved.get(double[][].class));
        temperature = saved.get(Double.class);
        logEvidence = saved.get(Double.class);
        stepSize = saved.get(Double.class);
        acceptance = saved.get(Double.class);
        stages = saved.get(Integer.class);
        action = saved.get(Action.class);
        done = saved.get(Integer.class);
        moved = BitSet.valueOf(saved.get(byte[].class));
        sweeps = saved.get(Integer.class);
        distanceLeft = saved.get(Double.class);
        distance = saved.get(Double.class);
    }

    /** Jumps come first: where the guide is good they renew every particle, and no Hamiltonian move is needed. */
    void step() {
        switch (action) {
            case DRAW -> {
                particles[done] = evaluate(path.origin().draw(random));
                action = ++done < particles.length ? Action.DRAW : Action.HEAT;
            }
            case HEAT -> heat();
            case JUMP -> jumpOrEnd();
            case GLIDE -> {
                glide(done);
                if (++done == particles.length) {
                    stepSize = Math.min(2, stepSize * Math.exp(1.5 * (acceptance - ACCEPTANCE)));
                    distanceLeft -= distance / particles.length;
                    sweeps++;
                    sweepOrEnd();
                }
            }
        }
    }

    private long gradients() {
        return earlierGradients + target.gradients();
    }

    private void heat() {
        double[] ratios =
                Arrays.stream(particles).mapToDouble(Particle::logRatio).toArray();
        long alive = Arrays.stream(ratios).filter(Double::isFinite).count();
        if (alive == 0 || ++stages > MAX_STAGES) {
            throw new NumericalException("sequential Monte Carlo could not reach the posterior, because the model"
                    + " fails over most of the prior. Narrow the priors, or raise --draws.");
        }
        double rise = rise(ratios, KEPT * alive);
        temperature = rise == 1 - temperature ? 1 : temperature + rise;
        double[] logWeights = Vectors.times(rise, ratios);
        logEvidence += Vectors.logSumExp(logWeights) - Math.log(particles.length);
        resample(Vectors.shares(logWeights));
        adaptMetric();
        moved.clear();
        acceptance = 0;
        sweeps = 0;
        done = 0;
        action = Action.JUMP;
    }

    private void jumpOrEnd() {
        int jumps = particles.length * (temperature == 1 ? LAST_JUMPS : temperature > WARM ? 1 : 0);
        if (done < jumps) {
            int index = done++ % particles.length;
            if (jump(index)) {
                moved.set(index);
                acceptance += 1.0 / jumps;
            }
            return;
        }
        // Independent points of a Gaussian lie a squared distance of twice the dimension apart.
        distanceLeft =
                moved.cardinality() > 0.9 * particles.length ? 0 : (temperature == 1 ? 4.0 : 2.0) * target.dimension();
        sweepOrEnd();
    }

    private void sweepOrEnd() {
        if (sweeps < MAX_SWEEPS && (distanceLeft > 0 || moved.cardinality() < (1 - UNMOVED) * particles.length)) {
            action = Action.GLIDE;
            done = 0;
            distance = 0;
            acceptance = 0;
        } else {
            action = Action.HEAT;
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

    /** One particle's Hamiltonian move. A sweep makes one for each. */
    private void glide(int i) {
        int leapfrogs = (int) Math.min(MAX_LEAPFROGS, Math.ceil(2.2 / stepSize));
        var tempered = new Tempered();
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
