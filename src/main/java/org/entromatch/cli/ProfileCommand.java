package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.entromatch.common.Method;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.datasets.internal.table.Csv;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.analysis.profile.Profile;
import org.entromatch.inference.internal.analysis.profile.ProfileTables;
import org.entromatch.inference.internal.analysis.profile.Profiler;
import org.entromatch.inference.internal.likelihood.Likelihoods;
import org.entromatch.inference.internal.posterior.Objective;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.run.FolderLock;
import org.entromatch.inference.internal.run.OutputFolder;
import org.entromatch.inference.internal.work.Work;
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
        FolderLock.during(out, this::profile);
    }

    private void profile() {
        PrintWriter err = spec.commandLine().getErr();
        OutputFolder folder = out == null
                ? null
                : OutputFolder.claim(out, List.of(ProfileTables.INTERVALS, ProfileTables.POINTS), overwrite);
        PetabProblem problem = modelOptions.problem(modelFile, dataFiles);
        Model model = problem == null ? modelOptions.load(modelFile) : problem.model();
        TimeCourses data =
                problem == null ? dataOptions.load(dataFiles, model, err).courses() : TimeCourses.of(problem);
        TaskRunner runner = randomOptions.runner();
        Posterior posterior = Posterior.of(Likelihoods.of(
                model.network(), data, solverOptions.solver(problem == null ? Method.EM : Method.ODE), runner));
        List<String> warnings = new ArrayList<>();
        List<Profile> profiles;
        try (ProgressBar bar = ProgressBar.on(err)) {
            profiles = new Profiler(
                            posterior, searchOptions.settings(objective), new Work(randomOptions.seed(), runner, bar))
                    .profiles(names, level, warnings::add);
        }
        ProfileTables.intervals(profiles, new Csv(spec.commandLine().getOut()));
        spec.commandLine().getOut().flush();
        err.println("At the " + Numbers.rounded(100 * level, 6) + " % level:");
        profiles.forEach(profile -> err.println("  " + profile.sentence()));
        warnings.forEach(warning -> err.println("warning: " + warning));
        if (folder != null) {
            folder.writeTable(ProfileTables.INTERVALS, csv -> ProfileTables.intervals(profiles, csv));
            folder.writeTable(ProfileTables.POINTS, csv -> ProfileTables.points(profiles, posterior.names(), csv));
            err.println("Wrote " + out);
        }
    }
}
