package org.entromatch.forward;

import java.util.List;
import org.entromatch.common.Method;
import org.entromatch.common.Scheme;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Counts;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.forward.internal.stochastic.SampleMoments;

/** Sample paths of a model at its own parameter values. They depend on the seed, and not on the threads. */
public final class SamplePaths {
    private final Model model;
    private final double[] times;
    private Solver solver;
    private Scheme scheme = Scheme.SPLITTING;

    private int runs = 1000;
    private long seed = 1;
    private TaskRunner runner = TaskRunner.allCores();

    /** At ascending times, under {@code ssa}, {@code leap} or {@code sde}. */
    public SamplePaths(Model model, double[] times, Method method) {
        this.model = model;
        this.times = times.clone();
        solver = Solver.of(method);
    }

    /** How many paths there are; 1000 unless this is called. */
    public SamplePaths runs(int count) {
        runs = Counts.checked("runs", count, 1, Counts.MAX_PATHS);
        return this;
    }

    public SamplePaths scheme(Scheme choice) {
        scheme = choice;
        return this;
    }

    /** The longest step. Otherwise it is made so short that it does not matter. */
    public SamplePaths step(double length) {
        solver = solver.withStep(length);
        return this;
    }

    public SamplePaths seed(long value) {
        seed = value;
        return this;
    }

    public SamplePaths threads(int count) {
        runner = TaskRunner.threads(count);
        return this;
    }

    /** The paths' means and variances. Without {@code covariances}, those of two different states are NaN. */
    public Moments moments(boolean covariances) {
        Ensemble ensemble = ensemble();
        SampleMoments sample = ensemble.moments(runs, seed, covariances, runner);
        return new Moments(names(), times, sample.means(), sample.covariances(), ensemble.warnings());
    }

    /** Writes the paths one after another, without keeping them, and returns warnings. */
    public List<String> writeCsv(Appendable out) {
        Ensemble ensemble = ensemble();
        Csv csv = new Csv(out).row("run", "time", names());
        ensemble.forEach(0, runs, seed, (run, path) -> {
            for (int row = 0; row < times.length; row++) {
                csv.row(run + 1, times[row], path[row]);
            }
        });
        return ensemble.warnings();
    }

    private Ensemble ensemble() {
        PathSimulator simulator = PathSimulator.ofOutputs(model.network(), solver, scheme);
        Protocol protocol = Protocol.of(simulator.model(), times);
        return simulator.ensemble(new double[0], protocol, runs, runner);
    }

    private List<String> names() {
        return model.network().outputs().stream().map(Network.Definition::name).toList();
    }
}
