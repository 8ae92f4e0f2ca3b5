package org.entromatch.inference.internal.sample.importance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Reference;
import org.entromatch.inference.internal.density.Resampling;
import org.entromatch.inference.internal.sample.mcmc.Convergence;
import org.entromatch.inference.internal.sample.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Schedule;

/**
 * Adaptive multiple importance sampling (Cornuet, Marin, Mira and Robert 2012). Each round draws from a proposal that
 * was fitted to all the rounds before it, and every point is weighed against the mixture of all proposals. While the
 * weights are poor they are tempered, so the proposal walks towards a posterior that lies far off. An unbiased estimate
 * of the density is enough (Tran, Scharth, Pitt and Kohn 2013).
 */
public final class AdaptiveImportance {
    /** R-hat needs about this many effective draws to fall below 1.01. */
    private static final double WANTED_WORTH = 600;

    private static final int PER_TASK = 8;
    private static final int SHORT_ROUNDS = 6;
    private static final int MAX_ROUND = 512;

    private final Work work;
    private final int dimension;
    private final List<double[]> positions = new ArrayList<>();
    private final List<Reference> proposals = new ArrayList<>();
    private final List<Integer> sizes = new ArrayList<>();
    private double[] logTargets = {};

    /** By point, the logarithm of the sum of each round's proposal times its size. */
    private double[] logSums = {};

    private final BitSet lost = new BitSet();
    private StudentMixture proposal;
    private boolean tempered = true;
    private int forgottenRounds;

    /**
     * The density, for the thread of one task. NaN says that it could not be computed, where negative infinity is a
     * true zero.
     */
    public interface Target extends Supplier<ToDoubleFunction<double[]>> {}

    /** From a guess at the posterior. */
    public AdaptiveImportance(StudentMixture first, Work work) {
        this.work = work;
        dimension = first.overall().dimension();
        proposal = first;
    }

    public StudentMixture proposal() {
        return proposal;
    }

    public int rounds() {
        return sizes.size();
    }

    /** The posterior's mean and covariance, as far as they are known. */
    public Gaussian moments() {
        return proposal.overall();
    }

    /** Whether the proposal has reached the posterior. */
    public boolean hasArrived() {
        return !tempered;
    }

    public WeightedDraws draws() {
        return new WeightedDraws(
                List.copyOf(positions),
                logTargets,
                Arrays.stream(logSums)
                        .map(sum -> sum - Math.log(logSums.length))
                        .toArray());
    }

    /** Begins again from the proposal that it has come to. */
    public void forgetPoints() {
        forgottenRounds += rounds();
        Stream.of(positions, proposals, sizes).forEach(List::clear);
        logTargets = new double[0];
        logSums = new double[0];
        lost.clear();
    }

    /** For a density that is known everywhere. */
    public void round(Supplier<LogDensity> densities, Schedule schedule) {
        weigh(
                () -> {
                    LogDensity density = densities.get();
                    return position -> density.at(position, null);
                },
                schedule);
    }

    /** One round. Its size depends on its number alone, so a longer run begins as a shorter one did. */
    public void weigh(Target target, Schedule schedule) {
        int round = rounds();
        int tasks = (int) Math.min(
                MAX_ROUND / PER_TASK,
                (6 + 2L * dimension) * (round < SHORT_ROUNDS ? 1 : round < 3 * SHORT_ROUNDS ? 2 : 4));
        Reference density = proposal.density();
        RandomGenerator random = work.random(forgottenRounds + round);
        List<double[]> fresh = Stream.generate(() -> density.draw(random))
                .limit((long) tasks * PER_TASK)
                .toList();
        Runnable tick = work.stage(
                "reweighting", positions.size() / PER_TASK, Math.max(positions.size() / PER_TASK + tasks, (long)
                        (needed(schedule) / PER_TASK)));
        double[] values = work
                .in("round " + (forgottenRounds + round))
                .each(
                        tasks,
                        double[].class,
                        (task, own) -> fresh.subList(task * PER_TASK, (task + 1) * PER_TASK).stream()
                                .mapToDouble(target.get())
                                .toArray(),
                        task -> tick.run())
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
        int before = positions.size();
        proposals.add(density);
        sizes.add(fresh.size());
        positions.addAll(fresh);
        logTargets = Arrays.copyOf(logTargets, positions.size());
        logSums = Arrays.copyOf(logSums, positions.size());
        for (int k = 0; k < positions.size(); k++) {
            double[] position = positions.get(k);
            if (k < before) {
                logSums[k] = Vectors.logSumExp(logSums[k], Math.log(fresh.size()) + density.at(position, null));
            } else {
                logSums[k] = Vectors.logSumExp(IntStream.rangeClosed(0, round)
                        .mapToDouble(
                                r -> Math.log(sizes.get(r)) + proposals.get(r).at(position, null))
                        .toArray());
                lost.set(k, Double.isNaN(values[k - before]));
                logTargets[k] = lost.get(k) ? Double.NEGATIVE_INFINITY : values[k - before];
            }
        }
        adapt();
    }

    private void adapt() {
        double[] logWeights = draws().logWeights();
        int[] possible = IntStream.range(0, logWeights.length)
                .filter(k -> Double.isFinite(logWeights[k]))
                .toArray();
        if (possible.length < 3) {
            return;
        }
        double[] logs = Arrays.stream(possible).mapToDouble(k -> logWeights[k]).toArray();
        double power = Resampling.largestPower(logs, 1, Math.min(possible.length / 3.0, 12 + 4.0 * dimension));
        tempered = power < 1;
        double[] weights = Vectors.shares(Vectors.times(power, logs));
        int[] heavy = IntStream.range(0, weights.length)
                .filter(k -> weights[k] > 1e-3 / weights.length)
                .toArray();
        double[] kept = Arrays.stream(heavy).mapToDouble(k -> weights[k]).toArray();
        proposal = proposal.fitted(
                Arrays.stream(heavy).mapToObj(k -> positions.get(possible[k])).toList(),
                Vectors.times(1 / StatUtils.sum(kept), kept));
    }

    private static double wanted(Schedule schedule) {
        return schedule.draws() == Schedule.AUTOMATIC
                ? WANTED_WORTH
                : Math.max(Convergence.MIN_ESS, Math.min(3 * WANTED_WORTH, 0.5 * schedule.chains() * schedule.draws()));
    }

    /** About how many points there will have been in the end. */
    public double needed(Schedule schedule) {
        return wanted(schedule) * (tempered ? 4 : Math.max(1.3, positions.size() / Math.max(1, draws().worth())));
    }

    public Draws resampled(Schedule schedule) {
        return draws().resampled(schedule, moments(), work.random(-1));
    }

    public boolean isEnough(Schedule schedule, ConvergenceMonitor monitor) {
        return rounds() > 0
                && draws().worth() >= wanted(schedule)
                && draws().hasLightTail()
                && (schedule.draws() != Schedule.AUTOMATIC
                        || monitor.of(resampled(schedule)).mixed());
    }

    /** The share of the posterior where the density is unknown, if each such point weighs as its nearest neighbour does. */
    public double unknownShare() {
        if (lost.isEmpty() || draws().worth() == 0) {
            return lost.isEmpty() ? 0 : 1;
        }
        double[] weights = draws().weights();
        List<double[]> whitened = positions.stream().map(moments()::whiten).toList();
        double unknown = lost.stream()
                .mapToDouble(k -> weights[nearestKnown(whitened, k)])
                .sum();
        return unknown / (1 + unknown);
    }

    private int nearestKnown(List<double[]> points, int to) {
        int nearest = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int k = lost.nextClearBit(0); k < points.size(); k = lost.nextClearBit(k + 1)) {
            double distance = MathArrays.distance(points.get(k), points.get(to));
            nearest = nearest < 0 || distance < least ? k : nearest;
            least = Math.min(least, distance);
        }
        return nearest;
    }
}
