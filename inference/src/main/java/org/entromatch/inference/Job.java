package org.entromatch.inference;

import java.util.function.Function;
import org.entromatch.common.Progress;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.store.job.Computation;
import org.entromatch.inference.internal.store.job.ResumableJob;
import org.entromatch.inference.internal.store.job.RunAttempt;

/**
 * A computation that is ready to run. Its result depends on its inputs and its seed, and on nothing set here. To keep
 * the result in a folder with a report, and to resume long work, give it to {@code org.entromatch.export.ResultFolder}.
 *
 * @param <R> the result
 */
public final class Job<R> {
    /**
     * For the other modules: a computation, and how its result is shown to users.
     *
     * @hidden
     */
    public record Parts<I, R>(Computation<I> computation, Function<I, R> result, TaskRunner runner, Progress progress) {
        R run() {
            return result.apply(
                    computation instanceof ResumableJob<I> job
                            ? RunAttempt.unsaved(job, runner, progress)
                            : computation.run(new Work(0, runner, progress)));
        }

        Job<R> with(TaskRunner otherRunner, Progress listener) {
            return new Job<>(new Parts<>(computation, result, otherRunner, listener));
        }
    }

    private final Parts<?, R> parts;

    private Job(Parts<?, R> parts) {
        this.parts = parts;
    }

    static <I, R> Job<R> of(Computation<I> computation, Function<I, R> result) {
        return new Job<>(new Parts<>(computation, result, TaskRunner.allCores(), Progress.SILENT));
    }

    /** The same job on at most so many threads. The default is all cores. */
    public Job<R> threads(int count) {
        return parts.with(TaskRunner.threads(count), parts.progress);
    }

    /** The same job, telling a listener how far it has come. */
    public Job<R> progress(Progress listener) {
        return parts.with(parts.runner, listener);
    }

    /**
     * Computes the result, and writes no file.
     *
     * @throws org.entromatch.common.InputException if the inputs do not suit the job
     * @throws org.entromatch.common.NumericalException if the computation fails
     */
    public R run() {
        return parts.run();
    }

    /**
     * For the other modules; the result's type is not part of the API.
     *
     * @hidden
     */
    public Parts<?, R> parts() {
        return parts;
    }
}
