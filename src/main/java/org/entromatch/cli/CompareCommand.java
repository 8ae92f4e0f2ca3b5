package org.entromatch.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.export.internal.page.Page;
import org.entromatch.export.internal.study.ComparisonReport;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.compare.Candidate;
import org.entromatch.inference.internal.compare.Comparison;
import org.entromatch.inference.internal.compare.ComparisonOutput;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.mcmc.Smc;
import org.entromatch.inference.internal.posterior.Objective;
import org.entromatch.inference.internal.run.Correction;
import org.entromatch.inference.internal.run.Counts;
import org.entromatch.inference.internal.run.FolderLock;
import org.entromatch.inference.internal.run.OutputFolder;
import org.entromatch.inference.internal.run.Settings;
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
            description = "Whether each approximation is checked, as in fit: ${COMPLETION-CANDIDATES}.")
    private Correction correction = Correction.DEFAULT;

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
        FolderLock.during(folder, this::compare);
    }

    private void compare() {
        PrintWriter err = spec.commandLine().getErr();
        Settings settings = Comparison.settings(
                solverOptions.solver(PetabProblem.recognises(dataFile) ? Method.ODE : Method.EM),
                searchOptions.settings(Objective.LIKELIHOOD),
                draws == null
                        ? Schedule.AUTOMATIC
                        : Counts.checked("--draws", draws, Smc.MIN_PARTICLES, Counts.MAX_ITERATIONS),
                correction,
                randomOptions.seed());
        OutputFolder output = ComparisonOutput.claim(folder, overwrite);
        OutputFolder.claim(folder, List.of(Page.FILE), overwrite);
        List<Candidate> candidates = candidates(err);
        Comparison comparison;
        try (ProgressBar bar = ProgressBar.on(err)) {
            comparison = Comparison.of(candidates, settings, randomOptions.runner(), bar);
        }
        spec.commandLine().getOut().print(ComparisonOutput.text(comparison));
        spec.commandLine().getOut().flush();
        comparison.warnings().forEach(warning -> err.println("warning: " + warning));
        ComparisonOutput.write(comparison, output);
        ComparisonReport.write(comparison, output, randomOptions.runner())
                .forEach(warning -> err.println("warning: " + warning));
        err.println("Wrote " + folder);
    }

    private List<Candidate> candidates(PrintWriter err) {
        List<Path> files =
                Stream.concat(Stream.of(dataFile), modelFiles.stream()).toList();
        if (files.stream().anyMatch(PetabProblem::recognises)) {
            return problems(files);
        }
        Map<String, Model> models = models();
        Candidate.requireSameObservables(models);
        List<Candidate> candidates = new ArrayList<>();
        Set<String> said = new HashSet<>();
        models.forEach((name, model) -> {
            var notes = new StringWriter();
            Dataset data = dataOptions.load(List.of(dataFile), model, new PrintWriter(notes));
            notes.toString().lines().filter(said::add).forEach(err::println);
            candidates.add(new Candidate(name, model, data.courses()));
        });
        return candidates;
    }

    /** Problems whose files have one name, as they often do, are called after their folders. */
    private List<Candidate> problems(List<Path> files) {
        if (!files.stream().allMatch(PetabProblem::recognises)) {
            throw new InputException(
                    "a PEtab problem brings its own data, so it can be compared only with other problems. Name YAML files alone.");
        }
        modelOptions.refuseDataFlags();
        boolean byFolder = files.stream().map(CompareCommand::nameOf).distinct().count() < files.size();
        Set<String> unused = new TreeSet<>(modelOptions.values().keySet());
        Map<String, Candidate> candidates = new LinkedHashMap<>();
        for (Path file : files) {
            PetabProblem read = PetabProblem.read(file, Map.of());
            Map<String, Double> values = modelOptions.values();
            values.keySet().removeIf(name -> !read.has(name));
            unused.removeAll(values.keySet());
            PetabProblem problem = modelOptions.announced(read.with(values));
            Path home = file.toAbsolutePath().normalize().resolveSibling("").getFileName();
            String name = byFolder ? String.valueOf(home) : nameOf(file);
            putOnce(candidates, name, new Candidate(name, problem.model(), TimeCourses.of(problem)));
        }
        requireNone(unused);
        return List.copyOf(candidates.values());
    }

    private static String nameOf(Path file) {
        return file.getFileName().toString().replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    private static <T> void putOnce(Map<String, T> byName, String name, T value) {
        if (byName.put(name, value) != null) {
            throw new InputException("two models would both be called '" + name + "'. Rename one of the files.");
        }
    }

    private static void requireNone(Set<String> unused) {
        if (!unused.isEmpty()) {
            throw new InputException("--set: no model has a parameter or input called " + String.join(" or ", unused));
        }
    }

    /** Each model takes those of the {@code --set} values that it has a name for. */
    private Map<String, Model> models() {
        Map<String, Model> models = new LinkedHashMap<>();
        Set<String> unused = new TreeSet<>(modelOptions.values().keySet());
        for (Path file : modelFiles) {
            Model model = Model.read(file);
            Map<String, Double> values = modelOptions.values();
            values.keySet().retainAll(settable(model.network()));
            unused.removeAll(values.keySet());
            putOnce(models, nameOf(file), model.with(values));
        }
        requireNone(unused);
        return models;
    }

    private static List<String> settable(Network network) {
        return Stream.concat(
                        network.parameters().stream().map(Network.Parameter::name),
                        network.inputs().stream().map(Network.Input::name))
                .toList();
    }
}
