package org.entromatch.forward.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Scheme;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.forward.internal.stochastic.PathSummary;

/**
 * The stochastic simulation that approximations are held against.
 *
 * @param mean by time and output, as is {@code sd}
 * @param examples a few whole paths
 * @param last every path's outputs at the last time
 */
public record Simulated(
        Method method,
        List<String> names,
        double[] times,
        double[][] mean,
        double[][] sd,
        List<double[][]> examples,
        double[][] last,
        List<String> warnings) {
    private static final int EXAMPLES = 12;
    private static final int MIN_PATHS = 20;
    private static final long MAX_VALUES = 50_000_000;

    public static Simulated of(
            Network network, Solver solver, double[] times, int paths, long seed, TaskRunner runner) {
        long most = MAX_VALUES / (network.outputs().size() + 4);
        if (paths < MIN_PATHS || paths > most) {
            throw new InputException(
                    "`runs()` must lie between " + MIN_PATHS + " and " + most + " for this model, not " + paths + ".");
        }
        PathSimulator simulator = PathSimulator.ofOutputs(network, solver, Scheme.SPLITTING);
        List<Network.Definition> outputs = network.outputs();
        Ensemble ensemble = simulator.ensemble(new double[0], Protocol.of(simulator.model(), times), paths, runner);
        PathSummary summary = PathSummary.of(ensemble, paths, seed, runner);
        double[][] sd = new double[times.length][outputs.size()];
        for (int each = 0; each < times.length; each++) {
            int time = each;
            Arrays.setAll(sd[time], i -> Math.sqrt(summary.moments().covariance(time, i, i)));
        }
        return new Simulated(
                ensemble.method(),
                outputs.stream().map(Network.Definition::name).toList(),
                times,
                summary.moments().means(),
                sd,
                ensemble.paths(EXAMPLES, seed, runner),
                summary.last(),
                ensemble.warnings());
    }

    public int paths() {
        return last.length;
    }

    /** Whether the paths differ here by more than rounding. */
    public boolean varies(int time, int output) {
        return sd[time][output] > 1e-10 * Math.abs(mean[time][output]);
    }

    public boolean varies(int output) {
        return IntStream.range(0, times.length).anyMatch(time -> varies(time, output));
    }
}
