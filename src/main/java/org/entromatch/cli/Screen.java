package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.entromatch.export.Report;
import org.entromatch.export.ResultFolder;
import org.entromatch.inference.Job;
import picocli.CommandLine.Model.CommandSpec;

/**
 * A command's two streams: results go to one, and all that is said about them to the other, in the words of the command
 * line.
 */
record Screen(PrintWriter out, PrintWriter err) {
    static Screen of(CommandSpec command) {
        return new Screen(command.commandLine().getOut(), command.commandLine().getErr());
    }

    /** Prints a summary at once, so that a full disk does not take the answer with it. */
    void answer(Object result) {
        out.print(Flags.WORDING.apply(result.toString()));
        out.flush();
    }

    void say(String lines) {
        out.flush();
        err.println(Flags.WORDING.apply(lines).stripTrailing());
    }

    /** Points to the folder's report, if it has one. */
    void wrote(Path folder) {
        Path report = folder.resolve(Report.FILE);
        say("Wrote " + folder + (Files.exists(report) ? ". Open " + report + " in a browser." : ""));
    }

    void warn(List<String> warnings) {
        warnings.forEach(warning -> say("warning: " + warning));
    }

    void describe(List<String> description, List<String> warnings) {
        description.forEach(this::say);
        warn(warnings);
    }

    /** Runs a job that has no folder. */
    <R> R run(Job<R> job) {
        try (ProgressBar bar = ProgressBar.on(err)) {
            return job.progress(bar).run();
        }
    }

    /**
     * Runs a job into a folder. It gives nothing if the job was finished already.
     *
     * @param show gets the result before it is written
     */
    <R> Optional<R> run(Job<R> job, ResultFolder results, Path folder, Consumer<R> show) {
        var farewell = new Thread(() -> {
            err.println("\nInterrupted. Repeat the command with --resume to go on from the state in " + folder + ".");
            err.flush();
        });
        ProgressBar bar = ProgressBar.on(err);
        try {
            Optional<R> result = results.wording(Flags.WORDING).run(job.progress(bar), new ResultFolder.Listener<>() {
                @Override
                public void saving(boolean resumed) {
                    Runtime.getRuntime().addShutdownHook(farewell);
                    if (resumed) {
                        say("Resuming " + folder + ".");
                    }
                }

                @Override
                public void computed(R computed) {
                    bar.close();
                    show.accept(computed);
                }

                @Override
                public void warning(String text) {
                    warn(List.of(text));
                }
            });
            if (result.isEmpty()) {
                say(folder + " is finished already.");
            }
            return result;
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
