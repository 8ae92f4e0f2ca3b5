package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.entromatch.common.Correction;
import org.entromatch.common.Objective;
import org.entromatch.export.ResultFolder;
import org.entromatch.inference.FitOptions;
import org.entromatch.inference.Job;
import org.entromatch.inference.Problem;
import org.entromatch.inference.Profiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "profile",
        description = {
            "Computes profile likelihoods, which show what the data alone decide.",
            "Moves each parameter away from the best point while the others are fitted again, and prints the intervals as a CSV."
        },
        footer = {"", "Example:", "  entromatch profile model.em data.csv --parameter k --out profiles"})
final class ProfileCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "MODEL", description = "The model, or a PEtab problem's YAML file.")
    private Path modelFile;

    @Parameters(
            index = "1..*",
            arity = "0..*",
            paramLabel = "DATA",
            description = "The data; several files are conditions.")
    private List<Path> dataFiles = new ArrayList<>();

    @Option(
            names = "--parameter",
            paramLabel = "NAME",
            split = ",",
            description = "The parameters to profile (default: all that are estimated).")
    private List<String> names = new ArrayList<>();

    @Option(names = "--level", paramLabel = "P", description = "The intervals' confidence level (default: 0.95).")
    private double level = 0.95;

    @Option(
            names = "--objective",
            paramLabel = "NAME",
            description = "What is profiled: likelihood (default), within the priors' bounds, or posterior.")
    private Objective objective = Objective.LIKELIHOOD;

    @Option(names = "--out", paramLabel = "DIR", description = "Also write the intervals and the whole profiles there.")
    private @Nullable Path out;

    @Option(names = "--overwrite", description = "Replace profiles that the folder already holds.")
    private boolean overwrite;

    @Option(
            names = "--correct",
            paramLabel = "WHEN",
            description =
                    "Whether the most exact affordable likelihood is profiled, as in fit: ${COMPLETION-CANDIDATES}.")
    private Correction correction = Correction.AUTO;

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
        Problem problem = modelOptions.problem(modelFile, dataFiles, dataOptions.options());
        FitOptions options = searchOptions
                .options(solverOptions.solver(problem.usualMethod()), randomOptions)
                .objective(objective)
                .correct(correction);
        Job<Profiles> job = Profiles.job(problem, options, names, level).threads(randomOptions.threads());
        Consumer<Profiles> show = profiles -> {
            profiles.writeCsv(screen.out());
            screen.describe(List.of(profiles.toString()), profiles.warnings());
        };
        if (out == null) {
            show.accept(screen.run(job));
        } else {
            screen.run(job, new ResultFolder(out).overwrite(overwrite), out, show);
            screen.say("Wrote " + out);
        }
    }
}
