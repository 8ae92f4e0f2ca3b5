package org.entromatch.export.internal.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.entromatch.common.Design;
import org.entromatch.common.Estimate;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.files.FolderLock;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Gallery;
import org.entromatch.export.internal.page.Page;
import org.entromatch.export.internal.page.Section;
import org.entromatch.export.internal.tools.PythonFiles;
import org.entromatch.export.internal.tools.StanFiles;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Analysis;
import org.entromatch.inference.internal.run.findings.Findings;
import org.entromatch.inference.internal.run.findings.GoodnessOfFit;
import org.entromatch.inference.internal.run.text.RunText;
import org.entromatch.inference.internal.store.RunReader;

/** The report of a fit: the answer first, then the evidence for it. */
public final class RunReport {
    private static final List<String> FIGURES = List.of(
            "individual",
            "percentiles",
            "covariates",
            "fit",
            "predictive",
            "distributions",
            "innovations",
            "states",
            "groups",
            "marginals",
            "pairs",
            "traces",
            "starts",
            "approximation",
            "network");
    private static final int MAX_MODEL_LINES = 200;

    private RunReport() {}

    /** Removes what an earlier run's report left, before new results arrive. */
    public static void clear(OutputFolder folder) {
        folder.delete(OutputFolder.REPORT);
        Gallery.clear(FIGURES, folder);
        StanFiles.clear(folder);
    }

    /**
     * Writes all that a run folder holds for people and for other tools. Returns warnings about what it could not draw.
     */
    public static List<String> write(Run run, OutputFolder folder, TaskRunner runner) {
        return runner.<List<String>>map(2, task -> {
                    if (task == 0) {
                        return page(run).write(folder, runner);
                    }
                    StanFiles.write(run, folder);
                    PythonFiles.write(folder);
                    return List.of();
                })
                .get(0);
    }

    /** From the folder alone. */
    public static List<String> redraw(Path folder, TaskRunner runner) {
        return FolderLock.during(folder, () -> {
            List<String> warnings = new ArrayList<>(write(RunReader.read(folder), new OutputFolder(folder), runner));
            warnings.addAll(PythonFiles.altered(folder));
            return warnings;
        });
    }

    private static Page page(Run run) {
        Page page = new Page(
                "Fit of "
                        + (run.names().size() <= 4
                                ? String.join(", ", run.names())
                                : run.names().size() + " parameters"),
                run.data().isItemised() ? run.problem().description().get(0) + "." : data(run.data()));
        ApproximationCheck approximation = new ApproximationCheck(run);
        answer(page.section("The answer"), run, approximation);
        dataAgainstFit(page, run);
        PosteriorFigures posterior = new PosteriorFigures(run);
        if (!run.draws().isEmpty()) {
            page.section("The posterior")
                    .figure(ForestPlot.of(run))
                    .figure(posterior.marginals())
                    .figure(posterior.pairs());
        }
        Section sampling = page.section("Sampling and search");
        if (!run.draws().isEmpty()) {
            sampling.text(RunText.sampling(run));
        }
        if (run.hasChains()) {
            sampling.figure(SamplerFigures.traces(run, posterior::axis));
        }
        if (run.outcome().sampler() == Sampler.IMPORTANCE) {
            sampling.text(
                    "Reweighted draws can be trusted when they are worth 400 independent ones, and their Pareto k is below 0.7.");
        }
        RunText.search(run).forEach(sampling::text);
        if (run.starts().size() > 1 || run.outcome().likelihood().isGaussian()) {
            sampling.figure(SamplerFigures.starts(run));
        }
        approximation.describe(page.section("The approximation"));
        Section model = page.section("The model");
        NetworkFigure.addTo(model, run);
        if (run.model().text().lines().count() <= MAX_MODEL_LINES
                && !run.model().text().stripLeading().startsWith("<")) {
            model.code(run.model().text().strip());
        }
        page.section("For your methods section").text(MethodsParagraph.of(run));
        page.section("To repeat this run")
                .text("In this report's folder, which holds copies of the inputs:")
                .code(Repetition.command(run))
                .text(
                        "run.json has the version that made the fit, and hashes of the inputs. For figures of your own, edit plot_posterior.py or posterior.ipynb.");
        return page;
    }

    private static void dataAgainstFit(Page page, Run run) {
        Analysis analysis = run.analysis();
        Section fit = page.section("Data against the fit");
        // At a single time there is no course to draw, and the distribution says all.
        boolean isOneTime = run.data().design() == Design.SNAPSHOT
                && !run.data().isItemised()
                && run.data().experiments().stream()
                                .flatMapToDouble(each -> Arrays.stream(each.times()))
                                .distinct()
                                .limit(2)
                                .count()
                        == 1;
        Figure histograms = PredictiveFigures.histograms(
                analysis, run.outcome().likelihood().isGaussian());
        if (run.data().isItemised()) {
            var figures = new CurveFigures(run);
            fit.figure(figures.courses()).figure(figures.agreement());
        } else if (run.data().design() == Design.TRACKED) {
            var tracks = new TrackFigures(run);
            fit.figure(tracks.fits()).figure(tracks.covariates());
            fit = page.section("Checks against fresh simulations")
                    .figure(tracks.percentiles())
                    .figure(FitFigure.of(run));
        } else {
            if (isOneTime) {
                fit.figure(histograms);
            }
            fit.figure(FitFigure.of(run));
        }
        fit.figure(PredictiveFigures.moments(run));
        if (!isOneTime) {
            fit.figure(histograms);
        }
        fit.figure(PredictiveFigures.innovations(analysis))
                .figure(PredictiveFigures.hiddenStates(run))
                .list(analysis.findings().notes());
    }

    private static void answer(Section section, Run run, ApproximationCheck approximation) {
        Findings findings = run.analysis().findings();
        // With many parameters the table would push the verdict off the first screen.
        boolean tableFirst = run.summary().size() <= 12;
        if (tableFirst) {
            estimates(section, run);
        }
        approximation.stateVerdict(section);
        boolean judged = findings.agreement() != GoodnessOfFit.UNCHECKED
                && !findings.sentences().isEmpty();
        String onFit = judged ? findings.sentences().get(0) : "";
        if (judged) {
            String[] halves = onFit.split(": ", 2);
            boolean fits = findings.agreement() == GoodnessOfFit.FITS;
            section.statement(
                    fits ? Section.Tone.GOOD : Section.Tone.BAD,
                    halves[0] + (halves.length > 1 ? ":" : ""),
                    halves.length > 1 ? halves[1] : "");
        }
        if (run.draws().isEmpty()) {
            section.statement(
                    Section.Tone.NEUTRAL,
                    "Nothing was sampled.",
                    "This is the best point alone, with no measure of its uncertainty.");
        } else if (!run.outcome().converged()) {
            section.statement(Section.Tone.BAD, "Sampling did not converge.", "Do not rely on the intervals.");
        }
        if (run.outcome().sampler() == Sampler.LAPLACE) {
            section.statement(
                    Section.Tone.NEUTRAL,
                    "The posterior was taken to be Gaussian around its peak.",
                    "Skewness and curved ridges do not show; the sampler nuts would find them.");
        }
        section.warnings(run.outcome().warnings().stream()
                .filter(warning -> !warning.equals(onFit) && !approximation.covers(warning))
                .toList());
        section.list(findings.sentences().stream().skip(judged ? 1 : 0).toList());
        if (!tableFirst) {
            estimates(section, run);
        }
    }

    private static void estimates(Section section, Run run) {
        List<List<String>> rows = new ArrayList<>();
        boolean sampled = !run.draws().isEmpty();
        rows.add(
                sampled
                        ? List.of("parameter", "median", "90 % interval", "mean ± sd", "best point", "R-hat", "ESS")
                        : List.of("parameter", "best point"));
        for (Estimate each : run.summary()) {
            String name = each.parameter() + (rows.size() > run.estimates().size() ? " (derived)" : "");
            // A long tail inflates the sd, and must not cost the interval its digits.
            DoubleFunction<String> text = value -> RunText.resolved(value, Math.min(each.sd(), each.q95() - each.q5()));
            rows.add(
                    sampled
                            ? List.of(
                                    name,
                                    text.apply(each.q50()),
                                    text.apply(each.q5()) + " to " + text.apply(each.q95()),
                                    text.apply(each.mean()) + " ± " + RunText.digits(each.sd(), 2),
                                    text.apply(each.best()),
                                    TextTable.fixed(each.rhat(), 3),
                                    TextTable.fixed(Math.min(each.essBulk(), each.essTail()), 0))
                            : List.of(name, Numbers.rounded(each.best(), 5)));
        }
        int columns = rows.get(0).size() - (sampled && !run.hasChains() ? 2 : 0);
        section.table(rows.stream().map(row -> row.subList(0, columns)).toList());
        if (run.hasChains()) {
            section.text(
                    "R-hat should be below 1.01, and ESS, the number of independent draws that the sample is worth, above 400.");
        }
    }

    private static String data(TimeCourses data) {

        int rows = data.rows();
        long conditions = data.experiments().stream()
                .map(Experiment::condition)
                .distinct()
                .count();
        String design =
                switch (data.design()) {
                    case TRACKED ->
                        (data.experiments().size() == 1
                                        ? "One time course"
                                        : data.experiments().size() + " time courses")
                                + " with " + rows + " rows";
                    case SNAPSHOT -> "Snapshots of " + rows + " cells";
                    case MOMENTS -> "Means and spreads of " + rows + " samples";
                };
        return design + (conditions > 1 ? " under " + conditions + " conditions" : "") + ", measuring "
                + (data.observables().size() > 8
                        ? data.observables().size() + " observables"
                        : String.join(", ", data.observables()))
                + ".";
    }
}
