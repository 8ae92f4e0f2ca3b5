package org.entromatch.cli;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.entromatch.common.Correction;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.datasets.Dataset;
import org.entromatch.export.ResultFolder;
import org.entromatch.forward.Model;
import org.entromatch.inference.FitOptions;
import org.entromatch.inference.ModelRanking;
import org.entromatch.inference.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "compare",
        description = {
            "Ranks models of the same data.",
            "Gives each model's evidence and probability, leave-one-out cross-validation, AIC and BIC."
        },
        footer = {"", "Example:", "  entromatch compare data.csv constant.em bursty.em --out runs/which"})
final class CompareCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            index = "0",
            paramLabel = "DATA",
            description = "The data; or a PEtab problem, if each MODEL is one too.")
    private Path dataFile;

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "MODEL", description = "Models with the same observables.")
    private List<Path> modelFiles;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder for compare.csv and report.html.")
    private Path folder;

    @Option(names = "--overwrite", description = "Replace a comparison that the folder already holds.")
    private boolean overwrite;

    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "Particles in each of 8 populations (default: 250, doubled up to 2000 while the log"
                    + " evidence's error is above 0.05).")
    private @Nullable Integer draws;

    @Option(
            names = "--correct",
            paramLabel = "WHEN",
            description =
                    "Whether the evidence rests on the most exact affordable likelihood, as a fit does: ${COMPLETION-CANDIDATES}.")
    private Correction correction = Correction.AUTO;

    @Option(
            names = "--per",
            paramLabel = "COLUMN",
            description = "Ask which parameters differ between the groups of this data column.")
    private @Nullable String column;

    @Mixin
    private SearchOptions searchOptions;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private SolverOptions solverOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Override
    public void run() {
        Screen screen = Screen.of(spec);
        List<Path> files =
                Stream.concat(Stream.of(dataFile), modelFiles.stream()).toList();
        Map<String, Problem> problems =
                files.stream().anyMatch(Problem::standsAlone) ? problems(files) : models(screen);
        Method usual = problems.values().iterator().next().usualMethod();
        FitOptions options = searchOptions
                .options(solverOptions.solver(usual), randomOptions)
                .correct(correction);
        Optional.ofNullable(draws).ifPresent(options::draws);
        if (column != null && Problem.standsAlone(dataFile)) {
            throw new InputException(
                    "--per needs a table of data. In a PEtab problem, the condition table says what differs.");
        }
        Map<String, Model> models = new LinkedHashMap<>();
        problems.forEach((name, problem) -> models.put(name, problem.model()));
        screen.run(
                (column == null
                                ? ModelRanking.job(problems, options)
                                : ModelRanking.job(models, List.of(dataFile), dataOptions.options(), column, options))
                        .threads(randomOptions.threads()),
                new ResultFolder(folder).overwrite(overwrite),
                folder,
                ranking -> {
                    screen.answer(ranking);
                    screen.warn(ranking.warnings());
                });
        screen.wrote(folder);
    }

    /** Problems whose files have one name, as they often do, are called after their folders. */
    private Map<String, Problem> problems(List<Path> files) {
        if (!files.stream().allMatch(Problem::standsAlone)) {
            throw new InputException(
                    "a PEtab problem brings its own data, so it can be compared only with other problems. Name YAML files alone.");
        }
        boolean byFolder = files.stream().map(CompareCommand::nameOf).distinct().count() < files.size();
        Map<String, Problem> problems = new LinkedHashMap<>();
        for (Path file : files) {
            Path home = file.toAbsolutePath().normalize().resolveSibling("").getFileName();
            putOnce(
                    problems,
                    byFolder ? String.valueOf(home) : nameOf(file),
                    Problem.read(file, List.of(), Map.of(), dataOptions.options()));
        }
        return withValues(problems, Problem::has, (problem, values) -> modelOptions.announced(problem.with(values)));
    }

    private static String nameOf(Path file) {
        return file.getFileName().toString().replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    private static <T> void putOnce(Map<String, T> byName, String name, T value) {
        if (byName.put(name, value) != null) {
            throw new InputException("two models would both be called '" + name + "'. Rename one of the files.");
        }
    }

    /** Each model takes those of the {@code --set} values that it has a name for, and some model must take each. */
    private <T> Map<String, T> withValues(
            Map<String, T> models, BiPredicate<T, String> has, BiFunction<T, Map<String, Double>, T> with) {
        Set<String> unused = new TreeSet<>(modelOptions.values().keySet());
        models.replaceAll((name, model) -> {
            Map<String, Double> values = modelOptions.values();
            values.keySet().removeIf(key -> !has.test(model, key));
            unused.removeAll(values.keySet());
            return with.apply(model, values);
        });
        if (!unused.isEmpty()) {
            throw new InputException("--set: no model has a parameter or input called " + String.join(" or ", unused));
        }
        return models;
    }

    /** Reads the data for each model, and says each thing about them once. */
    private Map<String, Problem> models(Screen screen) {
        Map<String, Model> models = new LinkedHashMap<>();
        modelFiles.forEach(file -> putOnce(models, nameOf(file), Model.read(file)));
        ModelRanking.requireSameObservables(withValues(models, Model::has, Model::with));
        Map<String, Problem> problems = new LinkedHashMap<>();
        Set<String> said = new HashSet<>();
        models.forEach((name, model) -> {
            Dataset data = Dataset.read(List.of(dataFile), model, dataOptions.options());
            screen.describe(
                    data.description().stream().filter(said::add).toList(),
                    data.warnings().stream()
                            .filter(warning -> column == null || !warning.contains("'per " + column + "'"))
                            .filter(said::add)
                            .toList());
            problems.put(name, Problem.of(model, data));
        });
        return problems;
    }
}
