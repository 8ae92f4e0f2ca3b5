package org.entromatch.inference.internal.mcmc;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.density.Student;
import org.entromatch.inference.internal.work.Work;

/**
 * A Student distribution fitted to a density by a few rounds of importance sampling.
 *
 * @param efficiency the effective share of the last round's draws, which had no part in the fit
 */
public record Proposal(Student student, double efficiency) {
    private static final int FREEDOM = 10;
    private static final int TASKS = 8;
    private static final int MAX_ROUNDS = 3;
    private static final int MAX_PER_DRAW = 10;
    private static final double EXCELLENT = 0.85;
    private static final double GOOD = 0.8;

    /** Proposals would be faster than NUTS well below this, but there they draw the tails too thinly. */
    private static final double USEFUL = 0.55;

    private static final double HOPELESS = 0.05;

    /** A chain that comes where the weight is this many times its mean stays long, so it comes too seldom. */
    private static final double STICKY = 5;

    /** The share of the posterior that may lie there. */
    private static final double TOLERABLE = 0.004;

    private record Weighted(double[] position, double logTarget, double logWeight) {}

    /** Begins with the approximation, and ends as soon as the fit is good or plainly never will be. */
    public static Proposal fit(Supplier<LogDensity> target, Gaussian approximation, Work work) {
        var student = new Student(approximation, FREEDOM);
        List<LogDensity> densities = Stream.generate(target).limit(TASKS).toList();
        int perTask = 15 + 4 * approximation.dimension();
        List<Weighted> all = new ArrayList<>();
        for (int round = 0; ; round++) {
            work.progress().report("fitting a proposal", round, MAX_ROUNDS);
            List<Weighted> draws = draw(student, densities, perTask, work.part(round));
            double efficiency = Resampling.effectiveSize(shares(draws)) / draws.size();
            if (efficiency >= GOOD || !(efficiency > HOPELESS) || round == MAX_ROUNDS - 1) {
                return new Proposal(student, efficiency);
            }
            all.addAll(draws);
            student = new Student(matched(student.shape(), all), FREEDOM);
        }
    }

    /** Whether to prefer proposals to NUTS. */
    public boolean isUseful() {
        return efficiency >= USEFUL;
    }

    /** Whether the posterior has tails that the proposals would draw too thinly, by the weights of wider ones. */
    public boolean missesTails(Supplier<LogDensity> target, Work work) {
        int dimension = student.shape().dimension();
        List<Weighted> draws = draw(
                new Student(student.shape().widened(1 + 1.5 / Math.sqrt(dimension)), 4),
                Stream.generate(target).limit(TASKS).toList(),
                30 + 4 * dimension,
                work);
        double logMass = Vectors.logSumExp(
                        draws.stream().mapToDouble(Weighted::logWeight).toArray())
                - Math.log(draws.size());
        double[] shares = shares(draws);
        return IntStream.range(0, shares.length)
                        .filter(k -> draws.get(k).logTarget()
                                        - student.at(draws.get(k).position(), null)
                                > logMass + Math.log(STICKY))
                        .mapToDouble(k -> shares[k])
                        .sum()
                > TOLERABLE;
    }

    /** The share of steps that are left to NUTS: more where the fit leaves more doubt. */
    double shareOfNuts() {
        return efficiency >= EXCELLENT ? 1.0 / 64 : 1.0 / 20;
    }

    /** So many proposals make a draw worth about three quarters of an independent one. */
    public int perDraw() {
        return efficiency > 0
                ? (int) Math.max(1, Math.min(MAX_PER_DRAW, Math.round((2 - efficiency) / efficiency)))
                : MAX_PER_DRAW;
    }

    private static List<Weighted> draw(Student student, List<LogDensity> densities, int perTask, Work work) {
        return work
                .runner()
                .map(TASKS, task -> {
                    RandomGenerator random = work.random(task);
                    List<Weighted> draws = new ArrayList<>();
                    while (draws.size() < perTask) {
                        double[] position = student.draw(random);
                        double value =
                                Point.valueOnly(densities.get(task), position).value();
                        draws.add(new Weighted(position, value, value - student.at(position, null)));
                    }
                    return draws;
                })
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private static double[] shares(List<Weighted> draws) {
        return Vectors.shares(draws.stream().mapToDouble(Weighted::logWeight).toArray());
    }

    /** The weighted moments. The former shape counts as a few draws, which keeps the covariance definite. */
    private static Gaussian matched(Gaussian former, List<Weighted> draws) {
        double[] shares = shares(draws);
        return former.matched(
                draws.stream().map(Weighted::position).toList(),
                shares,
                1 / (1 + 2 * former.dimension() / Resampling.effectiveSize(shares)));
    }
}
