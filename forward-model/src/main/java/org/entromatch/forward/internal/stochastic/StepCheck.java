package org.entromatch.forward.internal.stochastic;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.process.Steps;

/**
 * Halves a diffusion's step until halving it again changes no state's mean or spread by more than a tolerance. The two
 * grids follow the same Brownian paths, so a few hundred pairs show a difference that would otherwise take millions.
 */
final class StepCheck {
    private static final int PAIRS = 400;
    private static final long SEED = 0x57E9;
    private static final double MAX_STEPS = 1 << 13;
    private static final double MAX_STEPS_WHILE_FAILING = 1 << 19;
    private static final int MAX_TIMES = 50;

    private StepCheck() {}

    /** The tolerance is in standard deviations. */
    static Ensemble refined(Ensemble given, double tolerance, TaskRunner runner) {
        if (given.span() == 0) {
            return given;
        }
        var first = new Steps(firstStep(given), 1, 1, given.steps.share());
        Ensemble coarsest = given.with(first, given.burnIn);
        boolean failedBefore = false;
        for (int refinement = 1; ; refinement *= 2) {
            Ensemble fine = coarsest.with(first.refined(2 * refinement, 1), coarsest.burnIn);
            double steps = fine.stepCount();
            double change;
            try {
                Ensemble coarse = coarsest.with(first.refined(refinement, 2), coarsest.burnIn);
                change = largestChange(states(coarse, runner), states(fine, runner));
            } catch (NumericalException problem) {
                if (steps > MAX_STEPS_WHILE_FAILING) {
                    throw new NumericalException(
                            problem.getMessage() + ", even with a step of " + Numbers.rounded(fine.steps.step(), 3)
                                    + ". If the model is only stiff, simulate it with a shorter `step()` or with `method(em)`.");
                }
                failedBefore = true;
                continue;
            }
            if (change <= tolerance) {
                return fine;
            }
            if (steps > MAX_STEPS && refinement > 2 && !failedBefore) {
                return fine.warning("the step of the simulation could not be confirmed: halving it to "
                        + Numbers.rounded(fine.steps.step(), 3) + " may still move a mean or a spread by "
                        + Numbers.rounded(change, 2) + " sd");
            }
            failedBefore = false;
        }
    }

    private static double firstStep(Ensemble ensemble) {
        Protocol protocol = ensemble.protocol;
        double before = protocol.start(ensemble.simulator.model.network());
        double longest = 0;
        for (int i = 0; i < protocol.times().length && protocol.times()[i] <= protocol.end(); i++) {
            longest = Math.max(longest, protocol.times()[i] - before);
            before = protocol.times()[i];
        }
        return Math.min(ensemble.span() / 8, longest > 0 ? longest : ensemble.span());
    }

    private static List<double[][]> states(Ensemble ensemble, TaskRunner runner) {
        return ensemble.paths(
                PAIRS, SEED, runner, ensemble.simulator.states, 1 + ensemble.protocol.times().length / MAX_TIMES);
    }

    /**
     * The largest change that chance does not explain; or a like figure where the pairs drift too far apart to tell.
     */
    private static double largestChange(List<double[][]> coarse, List<double[][]> fine) {
        int times = fine.get(0).length;
        double largest = 0;
        for (int state = 0; state < fine.get(0)[0].length; state++) {
            double size = 0;
            for (double[] row : fine.get(0)) {
                size = Math.max(size, Math.abs(row[state]));
            }
            for (int time = 0; time < times; time++) {
                largest = Math.max(largest, change(column(coarse, time, state), column(fine, time, state), size));
            }
        }
        return largest;
    }

    private static double change(double[] a, double[] b, double size) {
        SummaryStatistics ofA = statistics(i -> a[i]);
        SummaryStatistics ofB = statistics(i -> b[i]);
        // A state without noise is held to a small share of its size instead.
        double sd = Math.max(ofB.getStandardDeviation(), 1e-4 * size + Double.MIN_NORMAL);
        double meanA = ofA.getMean();
        double meanB = ofB.getMean();
        SummaryStatistics shift = statistics(i -> (a[i] - b[i]) / sd);
        SummaryStatistics stretch =
                statistics(i -> (Math.pow((a[i] - meanA) / sd, 2) - Math.pow((b[i] - meanB) / sd, 2)) / 2);
        double blindness = standardError(shift) / 4;
        return Math.max(blindness, Math.max(beyondChance(shift), beyondChance(stretch)));
    }

    private static double beyondChance(SummaryStatistics differences) {
        return Math.abs(differences.getMean()) - 2.5 * standardError(differences);
    }

    private static double standardError(SummaryStatistics sample) {
        return sample.getStandardDeviation() / Math.sqrt(PAIRS);
    }

    static double[] column(List<double[][]> paths, int time, int state) {
        return paths.stream().mapToDouble(path -> path[time][state]).toArray();
    }

    private static SummaryStatistics statistics(IntToDoubleFunction value) {
        SummaryStatistics statistics = new SummaryStatistics();
        IntStream.range(0, PAIRS).mapToDouble(value).forEach(statistics::addValue);
        return statistics;
    }
}
