package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.entromatch.inference.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that change a model as it is read. */
final class ModelOptions {
    static final String NUMBER = "[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?";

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
        if (Problem.standsAlone(file)) {
            model = Problem.read(file, List.of(), values(), new ReadOptions()).model();
            Screen.of(command)
                    .warn(
                            List.of(
                                    "this command takes the problem's model at its nominal values, under none of its conditions."));
        } else {
            model = Model.read(file, values());
        }
        Screen.of(command).warn(model.warnings(method(Method.EM)));
        return model;
    }

    /** The same, for a command that runs it without data. */
    Model loadAlone(Path file) {
        Model model = load(file);
        Screen.of(command).warn(model.warningsWithoutData());
        return model;
    }

    /** Reads a model and its data, or a file that stands for both. */
    Problem problem(Path file, List<Path> data, ReadOptions options) {
        return announced(Problem.read(file, data, values(), options));
    }

    /** The same for an experiment that has yet to be done, whose table needs no measurements. */
    Problem planned(Path file, List<Path> like, ReadOptions options) {
        return Problem.standsAlone(file)
                ? problem(file, like, options)
                : announced(Problem.planned(Model.read(file, values()), like, options));
    }

    /** Says what was read, and warns of what had to be assumed. */
    Problem announced(Problem problem) {
        Screen.of(command).describe(problem.description(), problem.warnings(method(problem.usualMethod())));
        return problem;
    }

    private Method method(Method unlessGiven) {
        OptionSpec method = command.findOption("--method");
        return method != null && method.getValue() instanceof Method given ? given : unlessGiven;
    }

    /** Takes out the settings that name one of these columns, and returns their labels. */
    Map<String, String> takeLabels(Set<String> columns) {
        Map<String, String> labels = new LinkedHashMap<>();
        settings.stream()
                .map(setting -> setting.split("=", 2))
                .filter(parts -> parts.length == 2 && columns.contains(parts[0].strip()))
                .forEach(parts -> labels.put(parts[0].strip(), parts[1].strip()));
        settings.removeIf(setting -> labels.containsKey(setting.split("=", 2)[0].strip()));
        return labels;
    }

    Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String setting : settings) {
            // A label in brackets may itself hold an equals sign.
            String[] parts = setting.split("=(?=[^=]*$)", 2);
            if (parts.length < 2 || !parts[1].strip().matches(NUMBER)) {
                throw new InputException(
                        "--set " + setting + ": expected a name, '=' and a number, as in --set k=0.5.");
            }
            values.put(parts[0].strip(), Double.parseDouble(parts[1]));
        }
        if (systemSize != null) {
            values.put(Model.SYSTEM_SIZE, systemSize);
        }
        return values;
    }
}
