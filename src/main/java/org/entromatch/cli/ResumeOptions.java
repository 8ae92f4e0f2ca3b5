package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.inference.internal.job.Destination;
import org.entromatch.inference.internal.job.Job;
import org.entromatch.inference.internal.job.RunAttempt;
import org.entromatch.inference.internal.run.OutputFolder;
import picocli.CommandLine.Option;

/** The flags that say what becomes of a folder's contents, for the commands that save their state. */
final class ResumeOptions {
    @Option(names = "--overwrite", description = "Replace what the folder holds, finished or not.")
    private boolean overwrite;

    @Option(
            names = "--resume",
            description =
                    "Go on from the state saved in the folder, or begin if there is none. A fit's --draws and a benchmark's --replicates may be raised.")
    private boolean resume;

    boolean resumes() {
        return resume;
    }

    Destination destination(String command, Path folder, List<String> guarded, List<String> expected) {
        var destination = new Destination(command, folder, guarded, expected, resume, overwrite);
        destination.checkEarly();
        return destination;
    }

    /** Runs a job and has its result written. It gives nothing if the job was finished already. */
    static <R> Optional<R> run(
            Job<R> job,
            Destination destination,
            TaskRunner runner,
            PrintWriter err,
            BiConsumer<R, OutputFolder> writer) {
        var farewell = new Thread(() -> {
            err.println("\nInterrupted. Repeat the command with --resume to go on from the state in "
                    + destination.folder() + ".");
            err.flush();
        });
        ProgressBar bar = ProgressBar.on(err);
        try (RunAttempt<R> attempt = RunAttempt.open(job, destination)) {
            if (attempt.isFinished()) {
                err.println(destination.folder() + " is finished already.");
                return Optional.empty();
            }
            if (!attempt.isLocked()) {
                err.println("warning: this file system has no locks. Let no second process write to the folder.");
            }
            Runtime.getRuntime().addShutdownHook(farewell);
            if (attempt.isResumed()) {
                err.println("Resuming " + destination.folder() + ".");
            }
            return Optional.of(attempt.run(runner, bar, (result, folder) -> {
                bar.close();
                writer.accept(result, folder);
            }));
        } finally {
            bar.close();
            withdraw(farewell);
        }
    }

    private static void withdraw(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, as it should.
        }
    }
}
