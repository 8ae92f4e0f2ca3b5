package org.entromatch.inference.internal.sample.mcmc;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.CountedRandom;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Resumable;
import org.entromatch.inference.internal.density.Counted;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Resampling;

/**
 * One set of particles on its way from the origin to the target: reweight, resample, move. It goes one particle at a
 * time, so that its state can be taken at any moment.
 */
final class Population implements Resumable<Population.State> {
    /** The share of its effective size that a population keeps over a rise in temperature. */
    private static final double KEPT = 0.7;

    private static final int MAX_STAGES = 1000;
    private static final int MAX_SWEEPS = 8;
    private static final int LAST_JUMPS = 5;

    private static final double ACCEPTANCE = 0.8;

    /** The share of particles that may be left where resampling put them. They may be all of a narrow mode. */
    private static final double UNMOVED = 0.005;
    /** Below this temperature the guide is too narrow to be worth an evaluation. */
    private static final double WARM = 0.1;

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

    enum Action {
        DRAW,
        HEAT,
        JUMP,
        GLIDE
    }

    /** All the fields that change, as plain data. */
    record State(
            long numbers,
            long gradients,
            Particle[] particles,
            double[] centre,
            double[][] root,
            double temperature,
            double logEvidence,
            double stepSize,
            double acceptance,
            int stages,
            Action action,
            int done,
            byte[] moved,
            int sweeps,
            double distanceLeft,
            double distance) {}

    private final ParticleMoves moves;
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

        this.target = new Counted(path.target().get());
        this.random = new CountedRandom(stream);
        moves = new ParticleMoves(path.origin(), target, path.guide(), random);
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

    @Override
    public Class<State> stateType() {
        return State.class;
    }

    @Override
    public State state() {
        return new State(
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

    @Override
    public void restore(State saved) {
        random.windTo(saved.numbers);
        earlierGradients = saved.gradients;
        particles = saved.particles;
        metric = Gaussian.ofRoot(saved.centre, saved.root);
        temperature = saved.temperature;
        logEvidence = saved.logEvidence;
        stepSize = saved.stepSize;
        acceptance = saved.acceptance;
        stages = saved.stages;
        action = saved.action;
        done = saved.done;
        moved = BitSet.valueOf(saved.moved);
        sweeps = saved.sweeps;
        distanceLeft = saved.distanceLeft;
        distance = saved.distance;
    }

    /** Jumps come first: where the guide is good they renew every particle, and no Hamiltonian move is needed. */
    void step() {
        switch (action) {
            case DRAW -> {
                particles[done] = moves.evaluate(moves.origin().draw(random));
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
                    + " fails over most of the prior. Narrow the priors, or raise `draws()`.");
        }
        double rise = Resampling.largestPower(ratios, 1 - temperature, KEPT * alive);
        temperature = rise == 1 - temperature ? 1 : temperature + rise;
        double[] logWeights = Vectors.times(rise, ratios);
        logEvidence += Vectors.logSumExp(logWeights) - Math.log(particles.length);
        particles = Arrays.stream(Resampling.systematic(Vectors.shares(logWeights), random))
                .mapToObj(parent -> particles[parent])
                .toArray(Particle[]::new);
        metric = ParticleMoves.metric(List.of(particles), temperature, metric);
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
            ParticleMoves.Move move = moves.jump(particles[index], temperature);
            if (move.accepted()) {
                particles[index] = move.proposal();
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

    /** One particle's Hamiltonian move. A sweep makes one for each. */
    private void glide(int i) {
        ParticleMoves.Move move = moves.glide(particles[i], temperature, metric, stepSize);
        if (move.accepted()) {
            distance += StatUtils.sumSq(Vectors.plus(
                    metric.whiten(move.proposal().position()), -1, metric.whiten(particles[i].position())));
            particles[i] = move.proposal();
            moved.set(i);
        }
        acceptance += move.probability() > 0 ? move.probability() / particles.length : 0;
    }
}
