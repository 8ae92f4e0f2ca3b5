package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.entromatch.common.InputException;
import org.entromatch.inference.Job;
import org.entromatch.inference.Wiring;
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
        Screen screen = Screen.of(spec);
        Wiring.Options options = new Wiring.Options().seed(randomOptions.seed());
        Optional.ofNullable(perturbed).ifPresent(window -> perturb(window, options));
        knockouts.forEach(knockout -> knockOut(knockout, options));
        Optional.ofNullable(knownFile).ifPresent(options::known);
        Optional.ofNullable(truthFile).ifPresent(options::truth);
        Optional.ofNullable(regulators).ifPresent(options::regulators);
        Optional.ofNullable(sweeps).ifPresent(options::sweeps);
        Job<Wiring> job =
                Wiring.job(dataOptions.load(dataFiles, null, screen), options).threads(randomOptions.threads());
        screen.run(job, resumeOptions.at(folder), folder, wiring -> {
                    screen.answer(wiring);
                    screen.warn(wiring.warnings());
                })
                .ifPresent(done -> screen.wrote(folder));
    }

    private static void perturb(String window, Wiring.Options options) {
        String[] ends = window.split(":", -1);
        if (ends.length != 2 || !Arrays.stream(ends).allMatch(end -> end.strip().matches(ModelOptions.NUMBER))) {
            throw new InputException("--perturbed takes two times, as in 0:500, not '" + window + "'");
        }
        options.perturbed(Double.parseDouble(ends[0]), Double.parseDouble(ends[1]));
    }

    private static void knockOut(String knockout, Wiring.Options options) {
        int split = knockout.lastIndexOf('=');
        if (split <= 0 || split == knockout.length() - 1) {
            throw new InputException(
                    "--knockout takes a condition or cell and a gene, as in mutant=lacI, not '" + knockout + "'");
        }
        options.knockout(
                knockout.substring(0, split).strip(),
                knockout.substring(split + 1).strip());
    }
}
