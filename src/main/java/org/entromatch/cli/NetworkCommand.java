package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.export.internal.network.NetworkReport;
import org.entromatch.export.internal.page.Page;
import org.entromatch.inference.internal.job.Destination;
import org.entromatch.inference.internal.job.NetworkJob;
import org.entromatch.inference.internal.network.Edge;
import org.entromatch.inference.internal.network.EdgeRanking;
import org.entromatch.inference.internal.network.EdgeTable;
import org.entromatch.inference.internal.network.NetworkOutput;
import org.entromatch.inference.internal.network.NetworkSearch;
import org.entromatch.inference.internal.network.Perturbations;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "network",
        description = {
            "Infers which gene regulates which, from expression time courses alone.",
            "Gives each directed edge's probability, sign and strength, and the best network as a model file."
        },
        footer = {"", "Example:", "  entromatch network expression.csv --perturbed 0:500 --out runs/wiring"})
final class NetworkCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "DATA",
            description = "Time courses with a column for each gene. Several files are conditions.")
    private List<Path> dataFiles;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder for the results.")
    private Path folder;

    @Mixin
    private ResumeOptions resumeOptions;

    @Option(
            names = "--perturbed",
            paramLabel = "A:B",
            description = "Each series was under an unknown perturbation of its own from time A to B.")
    private @Nullable String perturbed;

    @Option(
            names = "--knockout",
            paramLabel = "LABEL=GENE",
            description = "The condition or cell with this label lacks the gene. Repeatable.")
    private List<String> knockouts = new ArrayList<>();

    @Option(
            names = "--known",
            paramLabel = "FILE",
            description = "Edges known to be present or absent: regulator, target, 1 or 0.")
    private @Nullable Path knownFile;

    @Option(
            names = "--truth",
            paramLabel = "FILE",
            description = "The true edges, in the same form, to score the result against.")
    private @Nullable Path truthFile;

    @Option(
            names = "--regulators",
            paramLabel = "X",
            description = "How many regulators a gene is expected to have (default: 1.5, and fewer below 9 genes).")
    private @Nullable Double regulators;

    @Option(
            names = "--sweeps",
            paramLabel = "N",
            description = "Sweeps over all edges in each of 8 chains (default: 1500, and down to 200 for large data).")
    private @Nullable Integer sweeps;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Override
    public void run() {
        PrintWriter err = spec.commandLine().getErr();
        Consumer<String> warn = warning -> err.println("warning: " + warning);
        var experiment = new Perturbations(window(), knockoutsByLabel());
        List<Path> read = Stream.concat(
                        dataFiles.stream(), Stream.of(knownFile, truthFile).filter(Objects::nonNull))
                .toList();
        NetworkOutput.spare(read, folder);
        Destination destination = resumeOptions.destination(
                spec.name(), folder, NetworkOutput.NAMES, List.of("edges.csv", "network.em", Page.FILE));
        TimeCourses data = dataOptions.load(dataFiles, null, err).courses();
        List<String> genes = data.observables();
        Map<Edge, Boolean> known = knownFile == null ? Map.of() : EdgeTable.read(knownFile, genes, warn);
        Set<Edge> truth = truthFile == null
                ? null
                : EdgeRanking.presentIn(EdgeTable.read(truthFile, genes, warn), known.keySet(), genes.size());
        var options = new NetworkSearch.Options(experiment, known, regulators, sweeps);
        TaskRunner runner = randomOptions.runner();
        var job = new NetworkJob(data, options, randomOptions.seed(), truth == null ? Set.of() : truth);
        ResumeOptions.run(job, destination, runner, err, (network, output) -> {
            EdgeRanking score = truth == null ? null : EdgeRanking.of(network.edges(), truth);
            spec.commandLine().getOut().print(NetworkOutput.text(network, score));
            spec.commandLine().getOut().flush();
            network.warnings().forEach(warn);
            NetworkOutput.write(network, score, output);
            NetworkReport.write(network, score, output, runner).forEach(warn);
            err.println("Wrote " + folder);
        });
    }

    private Perturbations.@Nullable Window window() {
        if (perturbed == null) {
            return null;
        }
        String[] ends = perturbed.split(":", -1);
        if (ends.length != 2
                || !Arrays.stream(ends)
                        .allMatch(end -> end.strip().matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?"))) {
            throw new InputException("--perturbed takes two times, as in 0:500, not '" + perturbed + "'");
        }
        return new Perturbations.Window(Double.parseDouble(ends[0]), Double.parseDouble(ends[1]));
    }

    private Map<String, Set<String>> knockoutsByLabel() {
        Map<String, Set<String>> byLabel = new LinkedHashMap<>();
        for (String knockout : knockouts) {
            int split = knockout.lastIndexOf('=');
            if (split <= 0 || split == knockout.length() - 1) {
                throw new InputException(
                        "--knockout takes a condition or cell and a gene, as in mutant=lacI, not '" + knockout + "'");
            }
            byLabel.computeIfAbsent(knockout.substring(0, split).strip(), label -> new LinkedHashSet<>())
                    .add(knockout.substring(split + 1).strip());
        }
        return byLabel;
    }
}
