package org.entromatch.cli;

import java.io.File;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.datasets.Example;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "example", description = "Copies out an example to start from, or lists them.")
final class ExampleCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "0..1",
            paramLabel = "NAME",
            completionCandidates = Names.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    private @Nullable String name;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder to copy into (default: NAME). No file is replaced.")
    private @Nullable Path folder;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        if (name == null) {
            if (folder != null) {
                throw new InputException("name the example to copy: " + String.join(", ", Example.names()) + ".");
            }
            Example.names().forEach(each -> out.printf("%-17s%s%n", each, new Example(each).title()));
            out.printf(
                    "%nTo copy one:%n    %s example %s%n",
                    program(), Example.names().get(0));
            return;
        }
        Example example = new Example(name);
        Path target = folder == null ? Path.of(name) : folder;
        List<String> files = example.copyTo(target);
        out.println("Copied " + String.join(", ", files) + " into " + target);
        if (files.contains(Example.DATA)) {
            out.printf(
                    "To fit it:%n    %s fit %s %s --out %s%n",
                    program(),
                    word(target.resolve(Example.MODEL)),
                    word(target.resolve(Example.DATA)),
                    word(target.resolve("run")));
        } else {
            out.println("Its data are not bundled. To get and fit them, see " + target.resolve(Example.README));
        }
    }

    /** What the user types to start this program: the launchers say how they were called. */
    private static String program() {
        String launcher = System.getProperty("entromatch.launcher");
        if (launcher == null) {
            return "java -jar "
                    + word(Path.of(System.getProperty("java.class.path").split(File.pathSeparator, -1)[0]));
        }
        Path path = Path.of(launcher);
        boolean onPath = List.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .contains(String.valueOf(path.getParent()));
        return word(onPath ? path.getFileName() : path);
    }

    private static String word(Path path) {
        String text =
                path.toString().startsWith("-") ? Path.of(".").resolve(path).toString() : path.toString();
        if (File.separatorChar == '\\') {
            return text.matches("[\\w.:\\\\-]+") ? text : '"' + text + '"';
        }
        return text.matches("[A-Za-z0-9_=.+/-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Example.names().iterator();
        }
    }
}
