package org.entromatch.inference.internal.sample.mcmc;

import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Shares;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Reference;

/**
 * Tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006) along {@code origin^(1-β) target^β}. Independent
 * populations stand in for chains, and their spread gives the error of the evidence.
 *
 * @param origin where the particles start: the prior, or something nearer the target
 * @param guide proposes jumps between the modes that are already known
 */
public record Smc(Supplier<LogDensity> target, Reference origin, Reference guide) {
    private static final int FIRST_PARTICLES = 500;
    private static final int MAX_PARTICLES = 4000;
    /** Fewer cannot estimate a metric or a temperature. */
    public static final int MIN_PARTICLES = 50;

    /**
     * Draws, with the logarithm of the target's integral.
     *
     * @param logEvidenceError its standard error; NaN from a single population
     */
    public record Result(Draws draws, double logEvidence, double logEvidenceError) {}

    /** With automatic draws, it starts again with twice the particles until the populations agree. */
    public Result run(ConvergenceMonitor monitor, Schedule schedule, Work work) {
        long spent = 0;
        for (int particles = schedule.drawsOr(FIRST_PARTICLES); ; particles *= 2) {
            Result result = run(schedule.chains(), particles, spent, work.part(particles));
            if (schedule.draws() != Schedule.AUTOMATIC
                    || particles >= MAX_PARTICLES
                    || monitor.of(result.draws()).mixed()) {
                return result;
            }
            spent = result.draws().gradients();
        }
    }

    public Result run(int populations, int particles, Work work) {
        return run(populations, particles, 0, work.part(particles));
    }

    private Result run(int count, int particles, long spent, Work work) {
        var progress = new Shares(work.progress(), "tempering", count, 100);
        List<Population.Arrived> populations = work.in("populations")
                .each(
                        count,
                        Population.Arrived.class,
                        (i, own) -> temper(
                                new Population(this, particles, work.random(i)),
                                own,
                                percent -> progress.reach(i, percent)),
                        progress::finish);
        double[] logs = populations.stream()
                .mapToDouble(Population.Arrived::logEvidence)
                .toArray();
        double error = count > 1 ? Math.sqrt(count * StatUtils.variance(Vectors.shares(logs))) : Double.NaN;
        var draws = new Draws(
                populations.stream().map(Population.Arrived::chain).toList(),
                populations.get(0).metric(),
                populations.stream().mapToInt(Population.Arrived::stages).max().orElseThrow(),
                spent
                        + populations.stream()
                                .mapToLong(Population.Arrived::gradients)
                                .sum());
        return new Result(draws, Vectors.logSumExp(logs) - Math.log(count), error);
    }

    private static Population.Arrived temper(Population population, Work work, LongConsumer percent) {
        work.drive(
                () -> {
                    if (population.hasArrived()) {
                        return false;
                    }
                    double before = population.temperature();
                    population.step();
                    if (population.temperature() > before) {
                        // Temperatures rise roughly geometrically, from about a millionth.
                        percent.accept(Math.max(0, Math.round(100 + 100 * Math.log10(population.temperature()) / 6)));
                    }
                    return true;
                },
                population);
        return population.arrived();
    }
}
