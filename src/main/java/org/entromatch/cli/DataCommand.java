package org.entromatch.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.forward.Model;
import org.entromatch.inference.Problem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows how data files are read. */
@Command(
        name = "data",
        description = "Prints the data as they were understood, in the plain form.",
        footer = {"%nExample:", "  entromatch data plate.xlsx --wide od --time-unit h"})
final class DataCommand implements Runnable {
    @Parameters(
            arity = "1..*",
            paramLabel = "[MODEL] DATA",
            hideParamSyntax = true,
            description =
                    "A model (.em or SBML), if you have one, then data files. Several are read as conditions. Or a PEtab problem.")
    private List<Path> files;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private ModelOptions modelOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Screen screen = Screen.of(spec);
        if (Problem.standsAlone(files.get(0))) {
            modelOptions
                    .problem(files.get(0), files.subList(1, files.size()), dataOptions.options())
                    .data()
                    .writeCsv(screen.out());
            return;
        }
        boolean hasModel = isModel(files.get(0));
        if (hasModel && files.size() == 1) {
            throw new InputException(files.get(0) + " is a model. Name a data file after it.");
        }
        Model model = hasModel ? modelOptions.load(files.get(0)) : null;
        dataOptions
                .load(files.subList(hasModel ? 1 : 0, files.size()), model, screen)
                .writeCsv(screen.out());
    }

    /** By its name or, since editors add endings of their own, by a statement that no table holds. */
    private boolean isModel(Path file) {
        if (file.toString().matches("(?is).*\\.(em|xml|sbml)")) {
            return true;
        }
        if (files.size() == 1 || !Files.isRegularFile(file) || file.toString().matches("(?is).*\\.(csv|tsv|xls.?)")) {
            return false;
        }
        return Model.recognises(file);
    }
}
