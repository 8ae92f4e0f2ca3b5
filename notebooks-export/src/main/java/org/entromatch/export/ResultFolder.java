package org.entromatch.export;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.files.FolderLock;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.work.Work;
import org.entromatch.export.internal.figure.Gallery;
import org.entromatch.export.internal.forward.CheckFigures;
import org.entromatch.export.internal.forward.ScanFigures;
import org.entromatch.export.internal.network.NetworkReport;
import org.entromatch.export.internal.run.RunReport;
import org.entromatch.export.internal.study.BatchReport;
import org.entromatch.export.internal.study.BenchmarkReport;
import org.entromatch.export.internal.study.ComparisonReport;
import org.entromatch.export.internal.study.PlanReport;
import org.entromatch.forward.internal.check.ClosureCheck;
import org.entromatch.forward.internal.scan.PhaseDiagram;
import org.entromatch.inference.Job;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.store.job.Computation;
import org.entromatch.inference.internal.store.job.Destination;
import org.entromatch.inference.internal.store.job.FitJob;
import org.entromatch.inference.internal.store.job.ResumableJob;
import org.entromatch.inference.internal.store.job.RunAttempt;
import org.entromatch.inference.internal.study.batch.BatchOutput;
import org.entromatch.inference.internal.study.benchmark.StudyOutput;
import org.entromatch.inference.internal.study.compare.Comparison;
import org.entromatch.inference.internal.study.design.Plan;
import org.entromatch.network.internal.Reconstruction;

/**
 * A folder for a job's tables, figures and report. A fit, a batch, a benchmark, a network search and a scan also save their
 * state there as they go, so that they can be resumed.
 *
 * <pre>{@code
 * new ResultFolder(Path.of("runs/first")).resume(true).run(Fit.job(problem, new FitOptions()));
 * }</pre>
 */
public final class ResultFolder {
    /**
     * Hears of a job's course. Every method does nothing unless it is overridden.
     *
     * @param <R> the job's result
     */
    public interface Listener<R> {
        /**
         * The work begins, and saves its state from now on.
         *
         * @param resumed whether it goes on from a saved state
         */
        default void saving(boolean resumed) {}

        /** The result is there, and nothing of it is written yet. */
        default void computed(R result) {}

        /** Something about the folder, or a figure that could not be drawn. */
        default void warning(String text) {}
    }

    private final Path folder;
    private boolean resume;
    private boolean overwrite;
    private boolean noReport;
    private Wording wording = Wording.PLAIN;

    /** The folder is made if need be. Results that it holds are refused, not replaced. */
    public ResultFolder(Path folder) {
        this.folder = folder;
    }

    /**
     * True goes on from the saved state, or begins if there is none. A fit's draws and a benchmark's replicates may be
     * raised.
     */
    public ResultFolder resume(boolean wanted) {
        resume = wanted;
        return this;
    }

    /** True replaces what the folder holds, finished or not. */
    public ResultFolder overwrite(boolean wanted) {
        overwrite = wanted;
        return this;
    }

    /** True writes the tables alone. */
    public ResultFolder noReport(boolean skipped) {
        noReport = skipped;
        return this;
    }

    /** How the warnings in the results name options. */
    public ResultFolder wording(Wording choice) {
        wording = choice;
        return this;
    }

    /** Refuses a folder that is plainly taken for a fit, so that nobody waits for large data to be read first. */
    public void requireRoomForFit() {
        FitJob.requireRoom(new Destination(folder, resume, overwrite, !noReport));
    }

    /** Runs a job and writes its result. It gives nothing if the folder holds that job's result already. */
    public <R> Optional<R> run(Job<R> job) {
        return run(job, new Listener<>() {});
    }

    /** The same, with a listener. */
    public <R> Optional<R> run(Job<R> job, Listener<R> listener) {
        return run(job.parts(), listener);
    }

    private <I, R> Optional<R> run(Job.Parts<I, R> job, Listener<R> listener) {
        Computation<I> computation = job.computation();
        BiConsumer<I, OutputFolder> tables = computation.writer(folder);
        var shown = new AtomicReference<R>();
        BiConsumer<I, OutputFolder> writer = (plain, output) -> {
            I result = computation.reworded(plain, wording);
            R typed = job.result().apply(result);
            shown.set(typed);
            listener.computed(typed);
            if (result instanceof Run) {
                RunReport.clear(output);
            }
            tables.accept(result, output);
            if (!noReport) {
                draw(result, output, job.runner()).forEach(listener::warning);
            }
        };
        if (computation instanceof ResumableJob<I> resumable) {
            try (RunAttempt<I> attempt =
                    RunAttempt.open(resumable, new Destination(folder, resume, overwrite, !noReport))) {
                if (attempt.isFinished()) {
                    return Optional.empty();
                }
                if (!attempt.isLocked()) {
                    listener.warning("this file system has no locks. Let no second process write to the folder.");
                }
                if (attempt.beginsAgain()) {
                    listener.warning(
                            folder
                                    + " was begun by another build of entromatch, which computes other numbers, so it begins again.");
                }
                listener.saving(attempt.isResumed());
                attempt.run(job.runner(), job.progress(), writer);
            }
        } else {
            FolderLock.during(folder, () -> {
                OutputFolder output = OutputFolder.claim(folder, computation.guarded(), overwrite);
                writer.accept(computation.run(new Work(0, job.runner(), job.progress())), output);
            });
        }
        return Optional.ofNullable(shown.get());
    }

    private static List<String> draw(Object result, OutputFolder output, TaskRunner runner) {
        if (result instanceof Run run) {
            return RunReport.write(run, output, runner);
        } else if (result instanceof Comparison comparison) {
            return ComparisonReport.write(comparison, output, runner);
        } else if (result instanceof Plan plan) {
            return PlanReport.write(plan, output, runner);
        } else if (result instanceof BatchOutput batch) {
            return BatchReport.write(batch, output, runner);
        } else if (result instanceof StudyOutput study) {
            return BenchmarkReport.write(study, output, runner);
        } else if (result instanceof Reconstruction network) {
            return NetworkReport.write(network, output, runner);
        } else if (result instanceof ClosureCheck check) {
            return Gallery.draw(CheckFigures.of(check), output, runner).warnings();
        }
        return result instanceof PhaseDiagram diagram
                ? Gallery.draw(ScanFigures.of(diagram), output, runner).warnings()
                : List.of();
    }
}
