package org.entromatch.datasets.internal.petab;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.TextFiles;
import org.jspecify.annotations.Nullable;

/** A problem's YAML file, with the text of every file that it names. */
record Manifest(String name, int version, File model, Map<Table, List<File>> tables) {
    static final String COPY = "problem.yaml";

    record File(String name, String text) {}

    enum Table {
        PARAMETER,
        OBSERVABLE,
        MEASUREMENT,
        CONDITION,
        EXPERIMENT,
        MAPPING;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Manifest read(Path yaml, boolean confined) {
        Map<Object, Object> entries = new HashMap<>(map(PlainYaml.read(yaml), yaml, "the file"));
        String version = String.valueOf(entries.get("format_version"));
        if (!version.matches("[12](\\..*)?")) {
            throw new InputException(yaml + ": format_version must be PEtab's 1 or 2, but is "
                    + (version.equals("null") ? "missing" : version) + ".");
        }
        List<?> problems = list(entries.get("problems"));
        if (problems.size() == 1) {
            entries.putAll(map(problems.get(0), yaml, "the problem"));
        }
        map(entries.get("extensions"), yaml, "extensions").forEach((extension, settings) -> {
            if (!Boolean.FALSE.equals(map(settings, yaml, "an extension").get("required"))) {
                throw new InputException(yaml + ": the PEtab extension '" + extension + "' is not supported.");
            }
        });
        List<Object> models = new ArrayList<>(list(entries.get("sbml_files")));
        for (Object entry : map(entries.get("model_files"), yaml, "model_files").values()) {
            Map<?, ?> model = map(entry, yaml, "a model");
            if (!"sbml".equalsIgnoreCase(String.valueOf(model.get("language")))) {
                throw new InputException(
                        yaml + ": the model language '" + model.get("language") + "' is not supported; only sbml is.");
            }
            models.add(model.get("location"));
        }
        if (problems.size() > 1 || models.size() != 1) {
            throw new InputException(yaml
                    + (problems.size() <= 1 && models.isEmpty()
                            ? " names no model file."
                            : ": problems with several models are not supported."));
        }
        Map<Table, List<File>> tables = new TreeMap<>();
        long characters = 0;
        for (Table table : Table.values()) {
            List<File> files = new ArrayList<>();
            for (Object name :
                    list(entries.getOrDefault(table.word() + "_files", entries.get(table.word() + "_file")))) {
                files.add(file(yaml, name, confined));
                characters += files.get(files.size() - 1).text().length();
                if (characters > Limits.PETAB_MB * Limits.MEGABYTE) {
                    throw new InputException(
                            yaml + ": its tables hold more than the limit of " + Limits.PETAB_MB + " MB.");
                }
            }
            if (table == Table.PARAMETER && files.isEmpty()) {
                throw new InputException(yaml + " names no parameter table.");
            }
            tables.put(table, files);
        }
        return new Manifest(yaml.toString(), version.charAt(0) - '0', file(yaml, models.get(0), confined), tables);
    }

    private static Map<?, ?> map(@Nullable Object value, Path yaml, String what) {
        if (value instanceof Map<?, ?> map) {
            return map;
        }
        if (list(value).isEmpty()) {
            return Map.of();
        }
        throw new InputException(yaml + ": " + what + " must consist of 'key: value' entries.");
    }

    private static List<?> list(@Nullable Object value) {
        return value instanceof List<?> list ? list : value == null ? List.of() : List.of(value);
    }

    private static File file(Path yaml, @Nullable Object entry, boolean confined) {
        if (!(entry instanceof String name)) {
            throw new InputException(yaml + ": a file's name is missing or is not text.");
        }
        if (confined && !name.matches("\\w[\\w.-]*")) {
            throw new InputException(yaml + " names " + name + ", which lies outside its folder.");
        }
        if (name.matches("\\w+://.*")) {
            throw new InputException(yaml + ": " + name + " is not fetched. Download it, and name the local file.");
        }
        try {
            Path path = yaml.resolveSibling(name);
            return new File(path.toString(), TextFiles.readNamed(path, Limits.MODEL_MB));
        } catch (InputException problem) {
            throw new InputException(yaml + ": " + problem.getMessage(), problem);
        } catch (InvalidPathException problem) {
            throw new InputException(yaml + ": '" + name + "' is not a file's name.", problem);
        }
    }

    List<Path> paths() {
        return Stream.concat(
                        Stream.of(name, model.name()),
                        tables.values().stream().flatMap(List::stream).map(File::name))
                .map(Path::of)
                .toList();
    }

    List<TsvRow> rows(Table table, String... requiredColumns) {
        return Tsv.read(tables.getOrDefault(table, List.of()), requiredColumns);
    }

    /** The problem as files of one folder, by name. The YAML file comes first. */
    Map<String, String> standalone() {
        Map<String, String> files = new LinkedHashMap<>(Map.of(COPY, ""));
        files.put("model.xml", model.text());
        List<String> lines = new ArrayList<>(List.of(
                version == 1
                        ? "sbml_files: [model.xml]"
                        : "model_files: {model: {language: sbml, location: model.xml}}"));
        StringBuilder yaml = new StringBuilder("format_version: " + (version == 1 ? "1" : "2.0.0") + "\n");
        tables.forEach((table, parts) -> {
            List<String> names = new ArrayList<>();
            for (File part : parts) {
                names.add(table.word() + "s" + (names.isEmpty() ? "" : "-" + (names.size() + 1)) + ".tsv");
                files.put(names.get(names.size() - 1), part.text());
            }
            if (version == 1 && table == Table.PARAMETER) {
                yaml.append("parameter_file: ")
                        .append(names.size() == 1 ? names.get(0) : names)
                        .append('\n');
            } else if (!names.isEmpty()) {
                lines.add(table.word() + "_files: " + names);
            }
        });
        yaml.append(version == 1 ? "problems:\n- " + String.join("\n  ", lines) : String.join("\n", lines));
        files.put(COPY, yaml + "\n");
        return files;
    }
}
