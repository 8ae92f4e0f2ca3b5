package org.entromatch.inference;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.entromatch.common.Correction;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Counts;
import org.entromatch.common.internal.files.FolderLock;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.text.RunText;
import org.entromatch.inference.internal.sample.mcmc.Chain;
import org.entromatch.inference.internal.store.RunReader;
import org.entromatch.inference.internal.store.RunWriter;
import org.entromatch.inference.internal.store.job.FitJob;
import org.entromatch.inference.result.Shift;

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

    /** A fit as a job, with all its options. */
    public static Job<Fit> job(Problem problem, FitOptions options) {
        return Job.of(
                new FitJob(
                        problem.definition(),
                        options.settings(problem, Objective.POSTERIOR),
                        options.isPredictive(),
                        problem.sources(),
                        options.budget()),
                Fit::new);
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

    /** The model and data that were fitted. */
    public Problem problem() {
        return new Problem(run.problem(), List.of());
    }

    /** For each data column that some parameter is {@code per}, its labels. */
    public Map<String, List<String>> labels() {
        return run.data().labels().stream()
                .collect(Collectors.toUnmodifiableMap(TimeCourses.Labels::column, TimeCourses.Labels::names));
    }

    /** If not, the warnings say why. */
    public boolean converged() {
        return run.outcome().converged();
    }

    public List<String> warnings() {
        return run.outcome().warnings();
    }

    /** Whether a chain stayed on one point, so that the draws are not from the posterior. */
    public boolean hasStuckChain() {
        return run.draws().chains().stream().anyMatch(Chain::isStuck);
    }

    /** What the analysis skipped or thinned, and why. */
    public List<String> notes() {
        return run.analysis().findings().notes();
    }

    /** How far the approximation behind the fit can be trusted. */
    public Verdict verdict() {
        return run.outcome().verdict();
    }

    /** The method whose likelihood the posterior rests on. */
    public Method likelihood() {
        return run.outcome().likelihood();
    }

    /** One sentence on how the verdict came about; empty if the check was switched off. */
    public String verdictReason() {
        return run.outcome().check().reason();
    }

    /** What the check found of each parameter; empty if nothing was compared. */
    public List<Shift> shifts() {
        return run.outcome().check().parameters();
    }

    /** The log evidence, which sequential Monte Carlo and reweighting give. */
    public OptionalDouble logEvidence() {
        Double evidence = run.outcome().details().logEvidence();
        return evidence == null ? OptionalDouble.empty() : OptionalDouble.of(evidence);
    }

    /** The method and tolerance that the fit used. */
    public Solver solver() {
        return run.settings().solver();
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

    Run run() {
        return run;
    }

    private int indexOf(String parameter) {
        int index = run.names().indexOf(parameter);
        if (index < 0) {
            throw new InputException("'" + parameter + "' is not among the estimated parameters " + run.names());
        }
        return index;
    }

    /** The choices for a fit. Each is as in {@link FitOptions}, which has more. */
    public static final class Builder {
        private final Model model;
        private final Dataset data;
        private final FitOptions options = new FitOptions();
        private int threads = Runtime.getRuntime().availableProcessors();

        private Builder(Model model, Dataset data) {
            this.model = model;
            this.data = data;
        }

        public Builder solver(Solver choice) {
            options.solver(choice);
            return this;
        }

        public Builder sampler(Sampler choice) {
            options.sampler(choice);
            return this;
        }

        public Builder starts(int count) {
            options.starts(count);
            return this;
        }

        /** The draws of each chain. Without it, sampling goes on until the chains have converged. */
        public Builder draws(int count) {
            options.draws(count);
            return this;
        }

        /** False skips the check of the approximation, and its correction. */
        public Builder correct(boolean wanted) {
            options.correct(wanted ? Correction.AUTO : Correction.OFF);
            return this;
        }

        public Builder seed(long value) {
            options.seed(value);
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
            return job(Problem.of(model, data), options).threads(threads).run();
        }
    }
}
