package org.entromatch.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.internal.course.PlainForm;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.forward.Model;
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
        PetabProblem problem = PetabProblem.recognises(files.get(0))
                ? modelOptions.problem(files.get(0), files.subList(1, files.size()))
                : null;
        if (problem != null) {
            PlainForm.write(TimeCourses.of(problem), spec.commandLine().getOut());
            return;
        }
        boolean hasModel = isModel(files.get(0));
        if (hasModel && files.size() == 1) {
            throw new InputException(files.get(0) + " is a model. Name a data file after it.");
        }
        Model model = hasModel ? modelOptions.load(files.get(0)) : null;
        Dataset data = dataOptions.load(
                files.subList(hasModel ? 1 : 0, files.size()),
                model,
                spec.commandLine().getErr());
        PlainForm.write(data.courses(), spec.commandLine().getOut());
    }

    /** By its name or, since editors add endings of their own, by a statement that no table holds. */
    private boolean isModel(Path file) {
        if (file.toString().matches("(?is).*\\.(em|xml|sbml)")) {
            return true;
        }
        if (files.size() == 1 || !Files.isRegularFile(file) || file.toString().matches("(?is).*\\.(csv|tsv|xls.?)")) {
            return false;
        }
        return TextFiles.read(file).lines().anyMatch(line -> line.matches("\\s*observe\\s.*[=~].*"));
    }
}
