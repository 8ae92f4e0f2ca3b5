package org.entromatch.cli;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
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
        versionProvider = Main.Version.class)
public final class Main {

    private static final List<Class<?>> COMMANDS = List.of(
            FitCommand.class,
            BatchCommand.class,
            PredictCommand.class,
            ProfileCommand.class,
            ReportCommand.class,
            DesignCommand.class,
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
            CommandLine.HelpCommand.class);

    private Main() {}

    public static void main(String[] args) throws IOException {
        Locale.setDefault(Locale.ROOT);
        // For the bare jar too: figures need no display, and a stale DISPLAY would lose them.
        System.setProperty("java.awt.headless", "true");
        if (List.of(args).equals(List.of(PythonServer.FLAG))) {
            // Nothing else may write between the frames.
            System.setOut(System.err);
            new PythonServer(new Frames(System.in, new FileOutputStream(FileDescriptor.out))).serve();
            System.exit(0);
        }
        var stream = new StandardOutput(new FileOutputStream(FileDescriptor.out));
        var out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8)));
        var err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
        // An idle worker can run out of memory too. The command meets that itself, and says it once.
        Thread.setDefaultUncaughtExceptionHandler((thread, problem) -> {
            if (!(problem instanceof OutOfMemoryError)) {
                Failures.report(problem, err);
            }
        });
        System.exit(stream.status(run(out, err, args), err));
    }

    static CommandLine configured(CommandLine line, PrintWriter out, PrintWriter err) {
        return line.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .setParameterExceptionHandler((problem, arguments) -> misuse(problem, err))
                .setExecutionExceptionHandler((problem, command, parsed) -> Failures.report(problem, err));
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = configured(withCommands(args), out, err);
        try {
            return line.execute(args);
        } catch (VirtualMachineError | LinkageError problem) {
            return Failures.report(problem, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** Reading every command's options would take a fifth of a short run, so one that is named comes alone. */
    static CommandLine withCommands(String... args) {
        List<Class<?>> named = COMMANDS.stream()
                .filter(command ->
                        args.length > 0 && command.getSimpleName().equalsIgnoreCase(args[0].concat("Command")))
                .filter(command -> command != CompletionCommand.class && command != CommandLine.HelpCommand.class)
                .toList();
        CommandLine line = new CommandLine(new Main());
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return line;
    }

    private static int misuse(CommandLine.ParameterException problem, PrintWriter err) {
        err.println("error: " + problem.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(problem, err);
        err.println("See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return Failures.BAD_INPUT;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"entromatch " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
