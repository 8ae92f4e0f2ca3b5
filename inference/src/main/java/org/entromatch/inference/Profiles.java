package org.entromatch.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.Sampler;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.analysis.profile.ProfileTables;
import org.entromatch.inference.internal.analysis.profile.Profiler;
import org.entromatch.inference.internal.fit.DrawPlan;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.fit.Judged;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.PosteriorSamplers;
import org.entromatch.inference.internal.store.job.Computation;
import org.entromatch.inference.result.Profile;

/** Profile likelihoods, which show what the data alone decide. */
public final class Profiles extends Result<Profile> {
    private final List<String> estimated;

    private Profiles(List<Profile> rows, List<String> estimated, double level, Method basis, List<String> warnings) {
        super(
                rows,
                csv -> ProfileTables.intervals(rows, csv),
                "At the " + Numbers.rounded(100 * level, 6) + " % level"
                        + (basis.isGaussian() ? "" : ", under the " + basis + " likelihood") + ":\n"
                        + rows.stream().map(row -> "  " + row.sentence() + "\n").collect(Collectors.joining()),
                warnings);
        this.estimated = estimated;
    }

    /**
     * Profiles some parameters, or all if none is named. Of the options, the solver, the search, the correction and the
     * seed count. The likelihood is the one that a fit's posterior would rest on.
     *
     * @param level of the intervals, such as 0.95
     */
    public static Job<Profiles> job(Problem problem, FitOptions options, List<String> parameters, double level) {
        Settings settings = options.settings(problem, Objective.LIKELIHOOD);
        List<String> names = List.copyOf(parameters);
        Function<Work, Profiles> task = work -> {
            var fitting = new Fitting(problem.definition(), settings, work);
            Posterior posterior = fitting.posterior();
            Profiler.require(posterior, names, level);
            Judged target = fitting.climb(new DrawPlan(PosteriorSamplers.named(Sampler.NONE), true));
            List<String> warnings = new ArrayList<>();
            if (target.verdict() == Verdict.UNRELIABLE) {
                warnings.add("These profiles are unreliable: " + target.record().reason());
            } else if (target.verdict() == Verdict.APPROXIMATE) {
                warnings.add(
                        "These profiles are approximate: " + target.record().reason());
            }
            if (target.basis().isNoisy()) {
                warnings.add(
                        "The particle likelihood is only estimated, so these are the profiles of a smooth surface through its estimates. They are rough beyond where the posterior reaches.");
            }
            List<Profile> rows = new Profiler(target.smooth(), settings.search(), work.seeded(settings.seed()))
                    .profiles(
                            names,
                            level,
                            target.smooth().equals(posterior)
                                    ? null
                                    : posterior.priors().constrain(target.best()),
                            warnings::add);
            return new Profiles(rows, posterior.names(), level, target.basis().method(), warnings);
        };
        return Job.of(
                Computation.of(
                        task,
                        List.of(ProfileTables.INTERVALS, ProfileTables.POINTS),
                        Profiles::write,
                        (result, wording) -> result),
                result -> result);
    }

    /** The estimated parameters, in the order of a {@link Profile.Point}'s. */
    public List<String> parameters() {
        return estimated;
    }

    private void write(OutputFolder folder) {
        folder.writeTable(ProfileTables.INTERVALS, csv -> ProfileTables.intervals(rows(), csv));
        folder.writeTable(ProfileTables.POINTS, csv -> ProfileTables.points(rows(), estimated, csv));
    }
}
