package org.entromatch.cli;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.concurrent.CompletionException;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The command line. It turns failures into a message and an exit status. */
@Command(
        name = "entromatch",
        description = "Infers the parameters of noisy networks from time courses, by entropic matching.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        sortOptions = false,
        usageHelpAutoWidth = true,
        versionProvider = Main.Version.class,
        subcommands = {
            FitCommand.class,
            PredictCommand.class,
            ProfileCommand.class,
            ReportCommand.class,
            BenchmarkCommand.class,
            CompareCommand.class,
            NetworkCommand.class,
            SimulateCommand.class,
            SynthCommand.class,
            DataCommand.class,
            LoglikCommand.class,
            CheckCommand.class,
            StabilityCommand.class,
            ScanCommand.class,
            ConvertCommand.class,
            ExampleCommand.class,
            CompletionCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Main {
    private static final int BAD_INPUT = 2;
    private static final int NUMERICS_FAILED = 3;

    private Main() {}

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        // For the bare jar too: figures need no display, and a stale DISPLAY would lose them.
        System.setProperty("java.awt.headless", "true");
        var out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8)));
        var err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
        System.exit(run(out, err, args));
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .setParameterExceptionHandler((problem, arguments) -> misuse(problem, err))
                .setExecutionExceptionHandler((problem, command, parsed) -> report(problem, err));
        try {
            return line.execute(args);
        } catch (OutOfMemoryError | StackOverflowError problem) {
            return report(problem, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int misuse(CommandLine.ParameterException problem, PrintWriter err) {
        err.println("error: " + problem.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(problem, err);
        err.println("See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return BAD_INPUT;
    }

    private static int report(Throwable problem, PrintWriter err) {
        if (problem instanceof CompletionException && problem.getCause() != null) {
            return report(problem.getCause(), err);
        }
        if (problem instanceof InputException || problem instanceof NumericalException) {
            err.println("error: " + problem.getMessage());
            return problem instanceof InputException ? BAD_INPUT : NUMERICS_FAILED;
        }
        if (problem instanceof OutOfMemoryError) {
            err.println("error: out of memory. Allow more, for example with JAVA_OPTS=-Xmx8g.");
            return NUMERICS_FAILED;
        }
        err.println("internal error: " + problem + "\nPlease report it. ENTROMATCH_DEBUG=1 shows where it arose.");
        if (System.getenv("ENTROMATCH_DEBUG") != null) {
            problem.printStackTrace(err);
        }
        return 1;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"entromatch " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
