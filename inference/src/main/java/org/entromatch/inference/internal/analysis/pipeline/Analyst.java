package org.entromatch.inference.internal.analysis.pipeline;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.inference.internal.analysis.Analysis;
import org.entromatch.inference.internal.analysis.Combination;
import org.entromatch.inference.internal.analysis.Findings;
import org.entromatch.inference.internal.analysis.Forecast;
import org.entromatch.inference.internal.analysis.GoodnessOfFit;
import org.entromatch.inference.internal.analysis.Innovation;
import org.entromatch.inference.internal.analysis.Movement;
import org.entromatch.inference.internal.analysis.PredictiveCheck;
import org.entromatch.inference.internal.analysis.Samples;
import org.entromatch.inference.internal.analysis.Smoothed;
import org.entromatch.inference.internal.analysis.check.Checked;
import org.entromatch.inference.internal.analysis.check.Excerpt;
import org.entromatch.inference.internal.analysis.check.PointwiseTable;
import org.entromatch.inference.internal.analysis.check.SnapshotCheck;
import org.entromatch.inference.internal.analysis.check.TrackCheck;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.analysis.parameters.Combinations;
import org.entromatch.inference.internal.analysis.parameters.Correlations;
import org.entromatch.inference.internal.analysis.parameters.Derived;
import org.entromatch.inference.internal.analysis.parameters.Movements;
import org.entromatch.inference.internal.analysis.predict.Courses;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.SnapshotLikelihood;
import org.entromatch.inference.internal.likelihood.SolvedLikelihood;
import org.entromatch.inference.internal.likelihood.TrackedLikelihood;
import org.entromatch.inference.internal.run.Outcome;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.Verdict;
import org.entromatch.inference.internal.work.Progress;
import org.entromatch.inference.internal.work.Work;

/** Analyses a finished fit. Whatever part fails is left out with a note, so the fit is never lost. */
public final class Analyst {
    /** The index of the analysis's random streams, clear of the fit's own. */
    private static final long STREAM = 100;

    private static final int MAX_DRAWS = 2000;
    private static final int MIN_DRAWS = 40;

    private final Run run;
    private final Likelihood likelihood;
    private final Work work;
    private final Set<String> notes = new LinkedHashSet<>();

    private Analyst(Run run, Likelihood likelihood, Work work) {
        this.run = run;
        this.likelihood = likelihood;
        this.work = work;
    }

    /**
     * The same run with its analysis, and with a warning if the model does not fit.
     *
     * @param solve whether to include the parts that solve or simulate the model
     */
    public static Run analyse(Run run, Likelihood likelihood, TaskRunner runner, boolean solve) {
        long start = System.nanoTime();
        Analysis analysis = new Analyst(
                        run, likelihood, new Work(run.settings().seed(), runner, Progress.SILENT).part(STREAM))
                .analysis(solve);
        Outcome old = run.outcome();
        List<String> warnings = new ArrayList<>(old.warnings());
        if (analysis.findings().checks().stream().anyMatch(PredictiveCheck::failed)) {
            warnings.add(analysis.findings().sentences().get(0));
        }
        Map<String, Double> timings = new LinkedHashMap<>(old.timings());
        timings.put("analysis_seconds", Math.round((System.nanoTime() - start) / 1e5) / 1e4);
        var outcome = new Outcome(
                old.sampler(),
                old.converged(),
                old.verdict(),
                warnings,
                old.bestLoglik(),
                old.modes(),
                timings,
                old.details());
        return new Run(
                run.model(), run.data(), run.settings(), run.estimates(), run.draws(), run.starts(), outcome, analysis);
    }

    private Analysis analysis(boolean solve) {
        List<Samples.Pointwise> pointwise = !solve || run.draws().isEmpty()
                ? List.of()
                : attempt(
                        "The pointwise log-likelihood",
                        () -> PointwiseTable.of(run, likelihood, work, notes::add),
                        List.of());
        if (!solve || !(likelihood instanceof SolvedLikelihood solved)) {
            notes.add(
                    solve
                            ? "A PEtab problem gets no check of the fit against simulated data."
                            : "The check of the fit was switched off.");
            PetabProblem problem = run.data().problem();
            List<Forecast> curves = solve && problem != null
                    ? attempt(
                            "The fitted curve",
                            () -> Courses.fitted(run, problem, work.runner(), notes::add),
                            List.of())
                    : List.of();
            return new Analysis(
                    findings(Checked.NONE),
                    curves,
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    new Samples(List.of(), List.of(), pointwise));
        }
        List<Samples.Observed> observed = attempt(
                "The table of observations",
                () -> {
                    Excerpt excerpt = Excerpt.of(run.data());
                    excerpt.noteThinning(notes::add);
                    return excerpt.observed();
                },
                List.of());
        List<Forecast> fitted = attempt(
                "The fitted curve", () -> Courses.fitted(run, solved.dynamics(), work.runner(), notes::add), List.of());
        Checked checked = attempt(
                "The check of the fit",
                () -> solved instanceof TrackedLikelihood tracked
                        ? new TrackCheck(run, tracked).check(work, notes::add)
                        : SnapshotCheck.of(run, (SnapshotLikelihood) solved, work, notes::add),
                Checked.NONE);
        List<Innovation> innovations = List.of();
        List<Smoothed> smoothed = List.of();
        if (solved instanceof TrackedLikelihood tracked) {
            innovations =
                    attempt("The table of innovations", () -> new TrackCheck(run, tracked).innovations(), List.of());
            smoothed = attempt(
                    "Smoothing",
                    () -> Courses.smoothed(
                            run,
                            solved.dynamics(),
                            Excerpt.of(run.data()).parts().stream()
                                    .map(Excerpt.Part::alone)
                                    .toList(),
                            work.runner(),
                            notes::add),
                    List.of());
        }
        return new Analysis(
                findings(checked),
                fitted,
                checked.comparisons(),
                checked.histograms(),
                innovations,
                checked.autocorrelations(),
                smoothed,
                new Samples(observed, checked.predictive(), pointwise));
    }

    private Findings findings(Checked checked) {
        List<Estimate> derived =
                attempt("The summary of derived quantities", () -> Derived.of(run, notes::add), List.of());
        List<double[]> draws = Draw.values(
                Draw.thinned(run, Math.max(MAX_DRAWS, 40 * run.names().size())));
        List<Movement> movements = List.of();
        List<Combination> combinations = List.of();
        double[][] correlations = new double[0][];
        if (draws.size() >= MIN_DRAWS) {
            movements = attempt("The comparison with the priors", () -> Movements.of(run), movements);
            combinations =
                    attempt("The search for trade-offs", () -> Combinations.of(run.names(), draws), combinations);
            correlations = attempt("The table of correlations", () -> Correlations.ofRanks(draws), correlations);
        } else {
            notes.add("With so few draws, nothing is said of priors and trade-offs. 'entromatch profile' needs none.");
        }
        GoodnessOfFit agreement = checked.judgement().agreement(run.outcome().verdict() == Verdict.CORRECTED);
        List<PredictiveCheck> checks = checked.judgement().checks();
        List<String> sentences = Stream.concat(
                        Sentences.onFit(agreement, checks).stream(),
                        Sentences.onParameters(movements, combinations).stream())
                .toList();
        return new Findings(
                agreement, checks, derived, movements, combinations, correlations, sentences, List.copyOf(notes));
    }

    private <T> T attempt(String part, Supplier<T> computation, T otherwise) {
        try {
            return computation.get();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
            String cause = failure instanceof NumericalException || failure instanceof InputException
                    ? String.valueOf(failure.getMessage())
                    : failure.toString();
            notes.add(part + " was skipped: " + cause + (cause.endsWith(".") ? "" : "."));
            return otherwise;
        }
    }
}
