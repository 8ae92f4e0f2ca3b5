package org.entromatch.cli;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.forward.Model;
import org.entromatch.inference.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "convert", description = "Writes an SBML model as an .em file.")
final class ConvertCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "MODEL", description = "An SBML file.")
    private Path file;

    @Option(names = "--out", paramLabel = "FILE", description = "A new file to write (default: standard output).")
    private @Nullable Path out;

    @Mixin
    private ModelOptions options;

    @Override
    public void run() {
        if (Problem.standsAlone(file)) {
            throw new InputException(file + " is not an SBML file.");
        }
        String text = options.load(file).converted();
        try {
            Model.parse(text, out == null ? "the converted model" : out.toString());
        } catch (InputException problem) {
            Screen.of(spec).warn(List.of("the result needs an edit before it runs: " + problem.getMessage()));
        }
        if (out == null) {
            spec.commandLine().getOut().print(text);
            return;
        }
        try {
            Files.writeString(out, text, StandardOpenOption.CREATE_NEW);
        } catch (FileAlreadyExistsException problem) {
            throw new InputException(out + " exists already. Choose another name, or remove it.", problem);
        } catch (IOException problem) {
            throw new InputException(
                    "cannot write " + out + ". Check that its folder exists and is writable.", problem);
        }
    }
}
