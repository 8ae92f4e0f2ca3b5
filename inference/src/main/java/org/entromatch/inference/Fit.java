package org.entromatch.inference;

import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.Dataset;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.analysis.pipeline.Analyst;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.run.Correction;
import org.entromatch.inference.internal.run.Counts;
import org.entromatch.inference.internal.run.FolderLock;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.RunReader;
import org.entromatch.inference.internal.run.RunText;
import org.entromatch.inference.internal.run.RunWriter;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.work.Progress;

/**
 * The posterior of a model's estimated parameters, given some data.
 *
 * <pre>{@code
 * Fit fit = Fit.of(model, data).seed(1).run();
 * double rate = fit.estimate("beta").mean();
 * }</pre>
 */
public final class Fit {
    private final Run run;

    private Fit(Run run) {
        this.run = run;
    }

    /** Begins a fit with the defaults of the command line. */
    public static Builder of(Model model, Dataset data) {
        return new Builder(model, data);
    }

    /**
     * Opens a run folder.
     *
     * @throws InputException if it is incomplete or damaged
     */
    public static Fit open(Path folder) {
        return new Fit(RunReader.read(folder));
    }

    /** One for each estimated parameter, in the model's order. */
    public List<Estimate> estimates() {
        return run.estimates();
    }

    /** Of an estimated parameter, or of a {@code let} that depends on parameters alone. */
    public Estimate estimate(String parameter) {
        return run.summary().stream()
                .filter(row -> row.parameter().equals(parameter))
                .findFirst()
                .orElseGet(() -> run.estimates().get(indexOf(parameter)));
    }

    /** A parameter's draws, by chain and then draw. */
    public double[][] draws(String parameter) {
        return run.draws().column(indexOf(parameter));
    }

    /** If not, the warnings say why. */
    public boolean converged() {
        return run.outcome().converged();
    }

    public List<String> warnings() {
        return run.outcome().warnings();
    }

    /**
     * Writes a run folder.
     *
     * @throws InputException if the folder already holds a run, or cannot be written
     */
    public void save(Path folder) {
        FolderLock.during(folder, () -> new RunWriter(folder, List.of(), false).write(run));
    }

    /** The table that the command line prints. */
    @Override
    public String toString() {
        return RunText.of(run);
    }

    private int indexOf(String parameter) {
        int index = run.names().indexOf(parameter);
        if (index < 0) {
            throw new InputException("'" + parameter + "' is not among the estimated parameters " + run.names());
        }
        return index;
    }

    /** The choices for a fit. Each has the meaning and the default of the flag of the same name. */
    public static final class Builder {
        private final Model model;
        private final Dataset data;
        private Solver solver = Solver.of(Method.EM);
        private Sampler sampler = Sampler.AUTO;
        private int starts = SearchSettings.AUTOMATIC;
        private int draws = Schedule.AUTOMATIC;
        private Correction correction = Correction.DEFAULT;
        private long seed = 1;
        private int threads = Runtime.getRuntime().availableProcessors();

        private Builder(Model model, Dataset data) {
            this.model = model;
            this.data = data;
        }

        public Builder solver(Solver choice) {
            solver = choice;
            return this;
        }

        public Builder sampler(Sampler choice) {
            sampler = choice;
            return this;
        }

        public Builder starts(int count) {
            starts = Counts.checked("starts", count, 1, Counts.MAX_STARTS);
            return this;
        }

        /** The draws of each chain. Without it, sampling goes on until the chains have converged. */
        public Builder draws(int count) {
            draws = Counts.checked("draws", count, 1, Counts.MAX_ITERATIONS);
            return this;
        }

        /** False skips the check of the approximation, and its correction. */
        public Builder correct(boolean wanted) {
            correction = wanted ? Correction.AUTO : Correction.OFF;
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public Builder threads(int count) {
            threads = Counts.checked("threads", count, 1, Counts.MAX_THREADS);
            return this;
        }

        /**
         * Fits.
         *
         * @throws InputException if the model has nothing to estimate
         * @throws org.entromatch.common.NumericalException if the likelihood cannot be computed anywhere
         */
        public Fit run() {
            SearchSettings usual = SearchSettings.DEFAULT;
            var settings = new Settings(
                    solver,
                    new SearchSettings(usual.optimizer(), starts, usual.fromModel(), usual.objective()),
                    sampler,
                    new Schedule(Schedule.DEFAULT.chains(), Schedule.AUTOMATIC, draws),
                    correction,
                    seed);
            TaskRunner runner = TaskRunner.threads(threads);
            var fitting = new Fitting(model, data.courses(), settings, runner, Progress.SILENT);
            return new Fit(Analyst.analyse(fitting.run(), fitting.posterior().likelihood(), runner, true));
        }
    }
}
