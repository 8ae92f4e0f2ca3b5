package org.entromatch.inference.internal.run;

import java.util.List;
import java.util.stream.Stream;
import org.entromatch.common.Estimate;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.analysis.Analysis;
import org.entromatch.inference.internal.mcmc.Draws;

/**
 * A finished fit: all that a run folder holds. Arrays over parameters follow the order of the estimates.
 *
 * @param draws in the units as written
 */
public record Run(
        Model model,
        TimeCourses data,
        Settings settings,
        List<Estimate> estimates,
        Draws draws,
        List<Start> starts,
        Outcome outcome,
        Analysis analysis) {

    /** Not yet analysed. */
    public Run(
            Model model,
            TimeCourses data,
            Settings settings,
            List<Estimate> estimates,
            Draws draws,
            List<Start> starts,
            Outcome outcome) {
        this(model, data, settings, estimates, draws, starts, outcome, Analysis.NONE);
    }

    /** The rows of a summary: the parameters, then the derived quantities. */
    public List<Estimate> summary() {
        return Stream.concat(estimates.stream(), analysis.findings().derived().stream())
                .toList();
    }

    public List<String> names() {
        return estimates.stream().map(Estimate::parameter).toList();
    }

    public double[] best() {
        return estimates.stream().mapToDouble(Estimate::best).toArray();
    }
}
