package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.common.InputException;
import org.entromatch.forward.Model;
import picocli.CommandLine.Option;

/** The flags that change a model as it is read. */
final class ModelOptions {
    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Another value for a parameter, or default for an input. Repeatable.")
    private List<String> settings = new ArrayList<>();

    Model load(Path file) {
        Model model = Model.read(file);
        return settings.isEmpty() ? model : model.with(values());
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
        return values;
    }
}
