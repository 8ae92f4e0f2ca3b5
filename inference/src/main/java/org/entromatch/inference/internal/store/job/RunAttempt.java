package org.entromatch.inference.internal.store.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Progress;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.cluster.Cluster;
import org.entromatch.common.internal.cluster.ClusterFailure;
import org.entromatch.common.internal.files.FolderLock;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.store.Journal;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.store.RunWriter;
import org.jspecify.annotations.Nullable;

/** One process's turn at a job. It holds the folder's lock, and the journal through which a later attempt goes on. */
public final class RunAttempt<R> implements AutoCloseable {
    private static final String IDENTITY = "identity";

    /** Stored under the run's identity key, so asking for more draws discards it. */
    private static final String FINISHED = IDENTITY + "/finished";

    private final ResumableJob<R> job;
    private final Destination destination;
    private final FolderLock lock;
    private final Identity identity;
    private final Journal journal;
    private final boolean resumed;
    private final boolean beginsAgain;
    private final boolean finished;

    private RunAttempt(ResumableJob<R> job, Destination destination, FolderLock lock) {
        this.job = job;
        this.destination = destination;
        this.lock = lock;
        identity = job.identity();
        Journal earlier = destination.overwrite() && !destination.resume()
                ? Journal.inMemory()
                : Journal.open(stateFile(), System::nanoTime);
        Optional<Identity> before = earlier.get(IDENTITY, Identity.class).map(Identity::migrated);
        boolean continues = continues(earlier, before);
        // Another build computes other numbers, so its state is of no use, though its finished results are.
        resumed = continues && identity.isOfSameProgram(before.orElseThrow());
        beginsAgain = continues && !resumed;
        finished = continues
                && earlier.get(FINISHED, Integer.class).isPresent()
                && identity.asksTheSame(before.orElseThrow())
                && job.expected().stream()
                        .filter(name -> destination.report() || !name.equals(OutputFolder.REPORT))
                        .allMatch(name -> Files.exists(destination.folder().resolve(name)));
        journal = resumed ? earlier : Journal.replacing(stateFile());
    }

    /**
     * Locks the folder, and changes nothing else in it.
     *
     * @throws InputException if what it holds may be neither resumed nor replaced
     */
    public static <R> RunAttempt<R> open(ResumableJob<R> job, Destination destination) {
        FolderLock lock = FolderLock.on(destination.folder());
        try {
            return new RunAttempt<>(job, destination, lock);
        } catch (RuntimeException refusal) {
            lock.close();
            throw refusal;
        }
    }

    /** Runs a job that has no folder, and so cannot be resumed. */
    public static <R> R unsaved(ResumableJob<R> job, TaskRunner runner, Progress progress) {
        try {
            return compute(job, Cluster.ATTACHED.get() == null ? null : Journal.inMemory(), runner, progress);
        } catch (ClusterFailure failure) {
            throw new InputException(String.valueOf(failure.getMessage()), failure);
        }
    }

    public boolean isResumed() {
        return resumed;
    }

    /** Whether the run to be resumed was begun by another build. */
    public boolean beginsAgain() {
        return beginsAgain;
    }

    public boolean isLocked() {
        return lock.isEnforced();
    }

    /** Whether the folder holds all that this job would write. */
    public boolean isFinished() {
        return finished;
    }

    /** Computes what is missing, and has the result written. */
    public R run(TaskRunner runner, Progress progress, BiConsumer<R, OutputFolder> writer) {
        R result;
        try {
            journal.put(IDENTITY, identity);
            result = compute(job, journal, runner, progress);
        } catch (ClusterFailure failure) {
            throw resumable(failure);
        } catch (InputException | NumericalException failure) {
            if (journal.isBroken()) {
                throw resumable(failure);
            }
            if (!resumed) {
                // It would fail again, and its state would only stand in the way of a mended command.
                journal.close();
                new OutputFolder(destination.folder()).delete(job.stateName());
            }
            throw failure;
        }
        try {
            writer.accept(result, new OutputFolder(destination.folder()));
            if (job.isComplete(result)) {
                journal.put(FINISHED, job.size(result));
            }
            journal.tidy();
        } catch (InputException failure) {
            throw resumable(failure);
        }
        return result;
    }

    private static <R> R compute(ResumableJob<R> job, @Nullable Journal journal, TaskRunner runner, Progress progress) {
        Cluster cluster = Cluster.ATTACHED.get();
        if (journal == null || cluster == null) {
            return job.run(new Work(0, runner, progress, journal == null ? Store.NONE : Store.of(journal)));
        }
        try {
            return job.run(new Work(0, runner, progress, Store.of(journal, cluster, job::pack)));
        } finally {
            cluster.release();
        }
    }

    private Path stateFile() {
        return destination.folder().resolve(job.stateName());
    }

    private boolean continues(Journal earlier, Optional<Identity> before) {
        Path folder = destination.folder();
        Optional<Integer> reached = earlier.get(FINISHED, Integer.class);
        if (destination.resume() && before.isPresent()) {
            // Another build may read the same file otherwise, and its unfinished work is of no use anyway.
            boolean isLost = reached.isEmpty() && !identity.isOfSameProgram(before.get());
            List<String> conflicts =
                    identity.conflicts(isLost ? before.get().withDataOf(identity) : before.get(), reached.orElse(0));
            if (!conflicts.isEmpty()) {
                throw new InputException(folder + " cannot be resumed: " + String.join("; ", conflicts)
                        + ". To begin again, use another folder, or `overwrite()` in place of `resume()`.");
            }
            return true;
        }
        if (earlier.entries() > 1 && reached.isEmpty()) {
            throw new InputException(folder + " holds an unfinished " + job.command()
                    + ". Add `resume()` to go on with it, or `overwrite()` to begin again.");
        }
        if (destination.resume()
                && !destination.overwrite()
                && job.guarded().stream().anyMatch(name -> Files.exists(folder.resolve(name)))) {
            throw new InputException(folder + " cannot be resumed: it holds results, but not the "
                    + job.stateName() + " in which a " + job.command()
                    + " saves its state. Use another folder, or `overwrite()`.");
        }
        if (job.command().equals("fit")
                && !destination.overwrite()
                && Files.exists(folder.resolve(RunWriter.MANIFEST))) {
            throw new InputException(
                    folder + " already holds " + RunWriter.MANIFEST
                            + ". Choose another folder, or add `overwrite()` to replace that fit, or `resume()` to give it more `draws()`.");
        }
        OutputFolder.claim(folder, job.guarded(), destination.overwrite());
        return false;
    }

    private static InputException resumable(RuntimeException failure) {
        String cause = String.valueOf(failure.getMessage());
        return new InputException(
                cause + (cause.endsWith(".") ? "" : ".") + " Once that is mended, add `resume()` to go on.", failure);
    }

    @Override
    public void close() {
        journal.close();
        lock.close();
    }
}
