package org.entromatch.cli;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.sbml.EmWriter;
import org.entromatch.forward.internal.sbml.Equations;
import org.entromatch.forward.internal.sbml.Sbml;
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
        String source = TextFiles.read(file, Limits.MODEL_MB);
        if (!Sbml.recognises(source)) {
            throw new InputException(file + " is not an SBML file.");
        }
        options.load(file);
        String text = EmWriter.write(Equations.of(Sbml.read(source, file.toString()), options.values()), Set.of());
        try {
            Model.parse(text, out == null ? "the converted model" : out.toString());
        } catch (InputException problem) {
            spec.commandLine()
                    .getErr()
                    .println("warning: the result needs an edit before it runs: " + problem.getMessage());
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
