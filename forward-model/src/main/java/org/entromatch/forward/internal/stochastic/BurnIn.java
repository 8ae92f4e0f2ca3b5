package org.entromatch.forward.internal.stochastic;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;

/**
 * Checks the time for which paths run before a steady start. The first guess comes from the linear noise
 * approximation, which knows nothing of slow crossings between stable states.
 */
final class BurnIn {
    private static final int PATHS = 200;
    private static final int MAX_TRIES = 3;
    private static final int LONGER = 4;
    /** Chance passes this about once in 150,000 comparisons. */
    private static final double STANDARD_ERRORS = 4.5;

    private BurnIn() {}

    static Ensemble lengthened(Ensemble ensemble, TaskRunner runner) {
        if (ensemble.burnIn == 0) {
            return ensemble;
        }
        Prepared model = ensemble.simulator.model;
        Protocol protocol = ensemble.protocol;
        double start = protocol.start(model.network());
        double[] times = protocol.endsAtRest() ? new double[] {start, Double.POSITIVE_INFINITY} : new double[] {start};
        Ensemble atStart = ensemble.under(
                protocol.periods().isEmpty() ? Protocol.of(model, times) : protocol.at(times, model.network()));
        double length = ensemble.burnIn;
        List<double[][]> shorter = atStart.paths(PATHS, 0, runner, ensemble.simulator.states, 1);
        for (int tries = 1; tries <= MAX_TRIES; tries++) {
            List<double[][]> longer = atStart.with(ensemble.steps, LONGER * length)
                    .paths(PATHS, tries, runner, ensemble.simulator.states, 1);
            if (agree(shorter, longer, 0) && agree(shorter, longer, times.length - 1)) {
                return ensemble.with(ensemble.steps, tries == 1 ? length : LONGER * length);
            }
            shorter = longer;
            length *= LONGER;
        }
        return ensemble.with(ensemble.steps, length)
                .warning("start steady: simulated paths were still drifting after a run-in of "
                        + Numbers.rounded(length, 3)
                        + " time units, so they may not start in the stationary distribution");
    }

    private static boolean agree(List<double[][]> shorter, List<double[][]> longer, int time) {
        return IntStream.range(0, shorter.get(0)[0].length).allMatch(state -> {
            double[] a = StepCheck.column(shorter, time, state);
            double[] b = StepCheck.column(longer, time, state);
            double chance = STANDARD_ERRORS * Math.sqrt((StatUtils.variance(a) + StatUtils.variance(b)) / PATHS);
            return Math.abs(StatUtils.mean(a) - StatUtils.mean(b))
                    <= chance + 1e-4 * Math.abs(StatUtils.mean(b)) + 1e-6;
        });
    }
}
