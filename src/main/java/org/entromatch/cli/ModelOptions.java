package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.sbml.Equations;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that change a model as it is read. */
final class ModelOptions {
    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Another value for a parameter, or default for an input. Repeatable.")
    private List<String> settings = new ArrayList<>();

    @Option(
            names = "--system-size",
            paramLabel = "N",
            description = "For SBML and PEtab: the molecules in one unit of substance (default: from the units).")
    private @Nullable Double systemSize;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** Reads the model, and warns of what it had to assume. */
    Model load(Path file) {
        Model model;
        if (PetabProblem.recognises(file)) {
            model = PetabProblem.read(file, values()).model();
            warn(List.of(
                    "this command takes the problem's model at its nominal values, under none of its conditions."));
        } else {
            model = Model.read(file, values());
        }
        warn(model.warnings(method(Method.EM)));
        return model;
    }

    /** For a command that makes data from the model's observables. */
    Model loadObserved(Path file) {
        if (PetabProblem.recognises(file)) {
            throw new InputException(
                    command.name()
                            + " cannot take a PEtab problem, whose observables belong to its measurements. Include its SBML model in an .em file, and add 'observe' lines there.");
        }
        return load(file);
    }

    /** The problem that stands for MODEL and DATA together, or null where they are separate files. */
    @Nullable
    PetabProblem problem(Path file, List<Path> data) {
        if (!file.toString().endsWith(".em")
                && data.size() == 1
                && data.get(0).toString().endsWith(".em")) {
            throw new InputException("the model comes before the data: " + data.get(0) + " " + file);
        }
        if (PetabProblem.recognises(file) != data.isEmpty()) {
            throw new InputException(
                    data.isEmpty()
                            ? "DATA is missing. Only a PEtab problem's YAML file stands for both model and data."
                            : file + " is a PEtab problem, which brings its own data. Leave out " + data.get(0) + ".");
        }
        if (!data.isEmpty()) {
            return null;
        }
        refuseDataFlags();
        return announced(PetabProblem.read(file, values()));
    }

    void refuseDataFlags() {
        CommandSpec dataFlags = CommandSpec.forAnnotatedObject(new DataOptions());
        for (OptionSpec given : command.commandLine().getParseResult().matchedOptions()) {
            if (dataFlags.findOption(given.longestName()) != null) {
                throw new InputException(given.longestName() + " does not apply to a PEtab problem.");
            }
        }
    }

    /** Says what was read, and warns of what had to be assumed. */
    PetabProblem announced(PetabProblem problem) {
        command.commandLine().getErr().println(problem.description());
        warn(problem.warnings(method(Method.ODE)));
        return problem;
    }

    private Method method(Method unlessGiven) {
        OptionSpec method = command.findOption("--method");
        return method != null && method.getValue() instanceof Method given ? given : unlessGiven;
    }

    private void warn(List<String> warnings) {
        warnings.forEach(warning -> command.commandLine().getErr().println("warning: " + warning));
    }

    Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            if (parts.length < 2 || !parts[1].strip().matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")) {
                throw new InputException(
                        "--set " + setting + ": expected a name, '=' and a number, as in --set k=0.5.");
            }
            values.put(parts[0].strip(), Double.parseDouble(parts[1]));
        }
        if (systemSize != null) {
            values.put(Equations.SYSTEM_SIZE, systemSize);
        }
        return values;
    }
}
