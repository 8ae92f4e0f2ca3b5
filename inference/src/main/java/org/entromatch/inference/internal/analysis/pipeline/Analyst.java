package org.entromatch.inference.internal.analysis.pipeline;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Progress;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Spelling;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.analysis.check.Checked;
import org.entromatch.inference.internal.analysis.check.Excerpt;
import org.entromatch.inference.internal.analysis.check.Innovations;
import org.entromatch.inference.internal.analysis.check.OwnCurveResiduals;
import org.entromatch.inference.internal.analysis.check.PointwiseTable;
import org.entromatch.inference.internal.analysis.check.SnapshotCheck;
import org.entromatch.inference.internal.analysis.check.TrackCheck;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.analysis.parameters.Combinations;
import org.entromatch.inference.internal.analysis.parameters.Correlations;
import org.entromatch.inference.internal.analysis.parameters.Derived;
import org.entromatch.inference.internal.analysis.parameters.Movements;
import org.entromatch.inference.internal.analysis.predict.Courses;
import org.entromatch.inference.internal.analysis.predict.SmoothedCells;
import org.entromatch.inference.internal.fit.FitBudget;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.HiddenStates;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.RowFilter;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Outcome;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Analysis;
import org.entromatch.inference.internal.run.findings.Combination;
import org.entromatch.inference.internal.run.findings.Findings;
import org.entromatch.inference.internal.run.findings.GoodnessOfFit;
import org.entromatch.inference.internal.run.findings.Movement;
import org.entromatch.inference.internal.run.findings.PredictiveCheck;
import org.entromatch.inference.internal.run.findings.Samples;
import org.entromatch.inference.internal.run.findings.Smoothed;
import org.entromatch.inference.result.Forecast;
import org.jspecify.annotations.Nullable;

/**
 * Analyses a finished fit. A part that fails for any reason is left out with a note, so the fit is not
 * lost.
 */
public final class Analyst {
    /** The index of the analysis's random streams, clear of the fit's own. */
    private static final long STREAM = 100;

    private static final int MAX_DRAWS = 2000;
    private static final int MIN_DRAWS = 40;

    private final Run run;
    private final CompiledModel model;

    private final Optional<ExactLikelihood> exact;
    private final Work work;
    private @Nullable ExactLikelihood follower;
    private final Set<String> notes = new LinkedHashSet<>();

    private Analyst(Run run, CompiledModel model, Optional<ExactLikelihood> exact, Work work) {
        this.exact = exact;
        this.run = run;
        this.model = model;

        this.work = work;
    }

    /**
     * The same run with its analysis, and with a warning if the model does not fit.
     *
     * @param exact the likelihood that the posterior rests on, if that goes beyond one Gaussian
     * @param solve whether to include the parts that solve or simulate the model
     */
    public static Run analyse(
            Run run, CompiledModel model, Optional<ExactLikelihood> exact, TaskRunner runner, boolean solve) {
        long start = System.nanoTime();
        Analysis analysis = new Analyst(
                        run, model, exact, new Work(run.settings().seed(), runner, Progress.SILENT).part(STREAM))
                .analysis(solve);
        Outcome old = run.outcome();
        List<String> warnings = new ArrayList<>(old.warnings());
        if (analysis.findings().checks().stream().anyMatch(PredictiveCheck::failed)) {
            warnings.add(analysis.findings().sentences().get(0));
        }
        Map<String, Double> timings = new LinkedHashMap<>(old.timings());
        timings.put("analysis_seconds", Math.round((System.nanoTime() - start) / 1e5) / 1e4);
        return run.with(analysis, warnings, timings);
    }

    private Analysis analysis(boolean solve) {
        if (!solve) {
            notes.add("The check of the fit was switched off.");
            return new Analysis(
                    findings(Checked.NONE),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    Samples.NONE);
        }

        boolean listed = run.data().isItemised();
        boolean tracked = !listed && run.data().design() == Design.TRACKED;
        if (listed) {
            notes.add("Measurements that are listed one by one get no check of the fit against simulated data.");
        }
        List<Samples.Observed> observed = listed
                ? List.of()
                : table("The table of observations", () -> {
                    Excerpt excerpt = Excerpt.of(run.data());
                    excerpt.noteThinning(notes::add);
                    return excerpt.observed();
                });
        List<Forecast> fitted = table(
                "The fitted curve",
                () -> (exact.isPresent() || run.outcome().verdict() == Verdict.APPROXIMATE) && !listed
                        ? Courses.simulated(run, model.whole().dynamics(), work.part(-1), notes::add)
                        : Courses.fitted(run, model.whole().dynamics(), work.runner(), notes::add));
        Optional<Innovations> innovations = tracked
                ? attempt("The check of the fit", () -> Optional.of(innovations()), Optional.empty())
                : Optional.empty();
        Checked checked = attempt(
                "The check of the fit",
                () -> innovations
                        .map(each -> new TrackCheck(run, model, each).check(work, notes::add))
                        .or(() -> gaussian(model)
                                .populationMoments()
                                .map(moments -> SnapshotCheck.of(run, model, moments, work, notes::add)))
                        .orElse(Checked.NONE),
                Checked.NONE);
        List<Samples.Pointwise> pointwise = run.draws().isEmpty()
                ? List.of()
                : table("The pointwise log-likelihood", () -> exact.map(
                                each -> PointwiseTable.ofExact(run, each, checked.predictive(), work))
                        .orElseGet(() -> PointwiseTable.of(
                                run,
                                model,
                                model.bind(run.data(), work.runner()),
                                checked.predictive(),
                                work,
                                notes::add)));
        List<Smoothed> smoothed = tracked
                ? table(
                        "Smoothing",
                        () -> SmoothedCells.of(
                                run,
                                model.whole().dynamics().model(),
                                variables -> smoother(model.whole(), variables),
                                work.runner(),
                                notes::add))
                : List.of();
        return new Analysis(
                findings(checked),
                fitted,
                checked.comparisons(),
                checked.histograms(),
                innovations.map(each -> each.table(run.data().observables())).orElse(List.of()),
                innovations.map(Innovations::filtered).orElse(List.of()),
                checked.autocorrelations(),
                smoothed,
                run.data().covariates(),
                new Samples(observed, checked.predictive(), pointwise));
    }

    private Likelihood gaussian(CompiledModel of) {
        return of.bindGaussian(run.data(), work.runner());
    }

    private Innovations innovations() {
        Optional<RowFilter> filter = exact.flatMap(each -> follower(model).rowFilter());
        if (filter.isPresent()) {
            return Innovations.of(run, filter.get(), work.part(-2));
        }
        HiddenStates states = gaussian(model).hiddenStates().orElseThrow();
        List<Observable> observables = model.dynamics().model().network().observables();
        return Innovations.of(
                run,
                exact.isPresent() && OwnCurveResiduals.suit(run.data())
                        ? new OwnCurveResiduals(
                                states, observables, smoother(model, OwnCurveResiduals.readouts(observables)))
                        : states);
    }

    private HiddenStates.Smoothing smoother(CompiledModel of, List<Expr> variables) {
        return exact.isPresent()
                ? follower(of).paths(variables).orElseThrow().smoothing(work.seed())
                : gaussian(of).hiddenStates().orElseThrow().smoother(variables);
    }

    /** The master equation has no paths, so particles stand in for it. */
    private ExactLikelihood follower(CompiledModel of) {
        if (!of.equals(model)) {
            return of.follower(run.data(), run.best(), work.runner());
        }
        follower = follower != null
                ? follower
                : exact.filter(each -> each.method() != Method.FSP)
                        .orElseGet(() -> model.follower(run.data(), run.best(), work.runner()));
        return follower;
    }

    private <T> List<T> table(String part, Supplier<List<T>> rows) {
        return attempt(
                part,
                () -> {
                    work.runner().poll();
                    return rows.get();
                },
                List.of());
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
            notes.add("With so few draws, nothing is said of priors and trade-offs. `profile()` needs none.");
        }
        GoodnessOfFit agreement = checked.judgement()
                .agreement(exact.isPresent()
                        || !List.of(Verdict.UNCHECKED, Verdict.UNRELIABLE)
                                .contains(run.outcome().verdict()));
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
        } catch (CancellationException interrupted) {
            throw interrupted;
        } catch (NumericalException | InputException | FitBudget.OutOfTime failure) {
            skipped(part, String.valueOf(failure.getMessage()));
        } catch (RuntimeException fault) {
            skipped(part, "a fault in entromatch, " + fault + ". Please report it");
        } catch (OutOfMemoryError | StackOverflowError failure) {
            skipped(part, NumericalException.describe(failure));
        }
        return otherwise;
    }

    private void skipped(String part, String cause) {
        notes.add(part + " was skipped: " + Spelling.sentence(cause));
    }
}
