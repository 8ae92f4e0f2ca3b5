package org.entromatch.inference.internal.run;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.entromatch.common.Estimate;
import org.entromatch.common.Sampler;
import org.entromatch.common.Wording;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.run.findings.Analysis;
import org.entromatch.inference.internal.sample.mcmc.Draws;

/**
 * A finished fit: all that a run folder holds. Arrays over parameters follow the order of the estimates.
 *
 * @param draws in the units as written
 */
public record Run(
        ProblemDefinition problem,
        Settings settings,
        List<Estimate> estimates,
        Draws draws,
        List<Start> starts,
        Outcome outcome,
        Analysis analysis) {
    public Model model() {
        return problem.model();
    }

    public TimeCourses data() {
        return problem.data();
    }

    /** The rows of a summary: the parameters, then the derived quantities. */
    public List<Estimate> summary() {
        return Stream.concat(estimates.stream(), analysis.findings().derived().stream())
                .toList();
    }

    public List<String> names() {
        return estimates.stream().map(Estimate::parameter).toList();
    }

    /** Other draws are independent by construction, so diagnostics of chains would only seem to vouch for them. */
    public boolean hasChains() {
        return !draws.isEmpty() && outcome.sampler() != Sampler.LAPLACE && outcome.sampler() != Sampler.IMPORTANCE;
    }

    public double[] best() {
        return estimates.stream().mapToDouble(Estimate::best).toArray();
    }

    public Run with(Analysis other, List<String> warnings, Map<String, Double> timings) {
        return with(other, warnings, timings, outcome.check());
    }

    /** The same with all its sentences in a wording. */
    public Run reworded(Wording wording) {
        return with(
                analysis.reworded(wording),
                wording.apply(outcome.warnings()),
                outcome.timings(),
                outcome.check().reworded(wording));
    }

    private Run with(Analysis other, List<String> warnings, Map<String, Double> timings, CheckRecord check) {
        var changed = new Outcome(
                outcome.sampler(),
                outcome.converged(),
                outcome.verdict(),
                outcome.likelihood(),
                warnings,
                outcome.bestLoglik(),
                outcome.modes(),
                timings,
                check,
                outcome.details());
        return new Run(problem, settings, estimates, draws, starts, changed, other);
    }
}
