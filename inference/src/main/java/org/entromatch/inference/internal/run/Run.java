package org.entromatch.inference.internal.run;

import java.util.List;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.Model;
import org.entromatch.inference.Estimate;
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
        Outcome outcome) {

    public List<String> names() {
        return estimates.stream().map(Estimate::parameter).toList();
    }

    public double[] best() {
        return estimates.stream().mapToDouble(Estimate::best).toArray();
    }
}
