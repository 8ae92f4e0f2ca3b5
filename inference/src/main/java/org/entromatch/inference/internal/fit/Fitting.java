package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.Correction;
import org.entromatch.common.Design;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Sampler;
import org.entromatch.common.Verdict;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.inference.internal.analysis.Analysis;
import org.entromatch.inference.internal.compiled.CompiledModel;
import org.entromatch.inference.internal.correction.Assessment;
import org.entromatch.inference.internal.correction.Checker;
import org.entromatch.inference.internal.correction.SubsetShift;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.mcmc.Draws;
import org.entromatch.inference.internal.posterior.Estimates;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.prior.Priors;
import org.entromatch.inference.internal.run.Outcome;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sampling.PosteriorSampler;
import org.entromatch.inference.internal.sampling.PosteriorSamplers;
import org.entromatch.inference.internal.sampling.Sampled;
import org.entromatch.inference.internal.sampling.SamplingTask;
import org.entromatch.inference.internal.work.Work;
import org.jspecify.annotations.Nullable;

/** A whole fit, without any file: search, check of the approximation, sampling, summary. */
public final class Fitting {
    /** The reason of a fit that a later one can go on with. */
    public static final String OUT_OF_TIME =
            "the time that `budget()` allows ran out before the exact likelihood had been sampled. Repeat the command with `resume()` to go on from there.";

    private static final int SEARCH = 0;
    private static final int CHECK = 1;
    private static final int SAMPLING = 2;
    private static final int EXACT = 3;

    private final ProblemDefinition problem;
    private final Settings settings;
    private final Work work;
    private final Map<String, Double> timings = new LinkedHashMap<>();
    private final CompiledModel model;
    private final Posterior posterior;
    private double budget = Double.POSITIVE_INFINITY;
    private @Nullable SearchResult found;
    private @Nullable NumericalException failure;

    /** A fit, and its likelihood if that goes beyond one Gaussian. */
    public record Fitted(Run run, Optional<ExactLikelihood> exact) {}

    /** Compiles the likelihood. Of the work, the seed is replaced by that of the settings. */
    public Fitting(ProblemDefinition problem, Settings settings, Work work) {
        this(problem, settings, work, () -> new CompiledModel(problem.network(), problem.data(), settings.solver()));
    }

    /** For one of many data sets, whose model is compiled once. */
    public Fitting(ProblemDefinition problem, Settings settings, Work work, Supplier<CompiledModel> compiled) {
        this.problem = problem;
        this.settings = settings;
        this.work = work.seeded(settings.seed());
        model = timed("compile_seconds", compiled);
        if (settings.correction() == Correction.OFF
                && settings.solver().method().isGaussian()) {
            model.dynamics().requireValid();
        }
        posterior = Centring.of(Posterior.of(model.bind(problem.data(), work.runner())));
        if (PosteriorSamplers.named(settings.sampler()).needsGradient()
                && !posterior.likelihood().hasGradient()) {
            throw Dynamics.noGradient();
        }
    }

    /** Bounds the seconds of the exact stage. */
    public Fitting within(double seconds) {
        budget = seconds;
        return this;
    }

    /** Takes the search that another fit has made of the same Gaussian likelihood. */
    public Fitting after(SearchResult search) {
        found = search;
        return this;
    }

    public CompiledModel model() {
        return model;
    }

    /** Under the Gaussian method, or under the guide of another. */
    public Posterior posterior() {
        return posterior;
    }

    /** The search of that posterior. It is made once. */
    public SearchResult search() {
        if (failure != null) {
            throw failure;
        }
        try {
            found = found != null
                    ? found
                    : SearchResult.find(
                            posterior,
                            beginnings(),
                            settings.search(),
                            settings.sampler() == Sampler.SMC,
                            work.part(SEARCH));
        } catch (NumericalException cause) {
            failure = cause;
            throw cause;
        }
        return found;
    }

    /** A filter follows a noisy model's data by itself, and never drifts out of phase. */
    private Optional<Posterior> beginnings() {
        return model.dynamics().hasCovariance()
                ? Optional.empty()
                : Beginnings.of(problem.data())
                        .map(early -> new Posterior(model.bind(early, work.runner()), posterior.priors()));
    }

    public Fitted run() {
        return run(true);
    }

    private Fitted run(boolean maySearchAgain) {
        if (!marginalGoesAlone()) {
            timed("search_seconds", () -> circumstances().guideIfAny());
        }
        timings.putIfAbsent("search_seconds", 0.0);
        SamplingTarget target = timed("check_seconds", () -> asAsked(check()));
        Priors priors = posterior.priors();
        Likelihood likelihood = target.posterior().likelihood();
        var task = new SamplingTask(
                target.posterior()::newDensity,
                likelihood.hasGradient(),
                target.approximation(),
                priors,
                target.found().search(),
                settings.schedule(),
                settings.solver().rtol(),
                new ConvergenceMonitor(priors::constrain));
        Work sampling = target.exact() == null
                ? work.part(SAMPLING)
                : work.part(SAMPLING).in("exact");
        Sampled sampled = timed(
                "sampling_seconds",
                () -> target.drawn() != null
                        ? target.drawn()
                        : PosteriorSamplers.named(settings.sampler()).sample(task, sampling));
        Optional<SearchResult> better = maySearchAgain
                        && target.exact() == null
                        && target.assessment().corrected() == null
                ? BestDraw.searchAgain(
                        posterior, target.found().search(), sampled.draws(), settings.search(), work.in("higher draw"))
                : Optional.empty();
        if (better.isPresent()) {
            return new Fitting(problem, settings, work.in("again"), () -> model)
                    .within(budget)
                    .after(better.get())
                    .run(false);
        }
        return summarise(
                target.withBest(BestDraw.best(target, sampled.draws(), settings.search(), work.in("best draw"))),
                task,
                sampled);
    }

    private Fitted summarise(SamplingTarget target, SamplingTask task, Sampled sampled) {
        Priors priors = posterior.priors();
        Assessment assessment = target.assessment();
        // Reweighting makes its own search, and needs the guide's optimum to be neither sure nor exact.
        boolean searched = target.exact() == null || target.drawn() == null;
        List<String> warnings = Stream.of(
                        target.exact() == null ? posterior.likelihood().warnings() : List.<String>of(),
                        searched ? target.found().warnings() : List.<String>of(),
                        assessment.warnings(),
                        sampled.warnings())
                .flatMap(List::stream)
                .collect(Collectors.toCollection(ArrayList::new));
        PosteriorSampler sampler = PosteriorSamplers.named(sampled.sampler());
        boolean probed = !searched && sampled.sampler() == Sampler.LAPLACE;
        boolean converged = probed
                || (sampler.converged(task, sampled.draws(), warnings::add)
                        && (target.found().converged() || !sampler.restsOnOptimum()));
        double[] best = priors.constrain(target.best());
        Draws draws = sampled.draws().map(priors::constrain);
        var outcome = new Outcome(
                sampled.sampler(),
                converged,
                assessment.verdict(),
                target.basis(),
                List.copyOf(warnings),
                bestLoglik(target),
                target.found().modes(priors),
                timings,
                assessment.record(),
                target.exact() == null ? sampled.details() : sampled.details().atFullTolerance());
        List<Estimate> estimates =
                Estimates.of(posterior.names(), best, draws, task.monitor().of(sampled.draws()));
        return new Fitted(
                new Run(problem, settings, estimates, draws, target.found().starts(priors), outcome, Analysis.NONE),
                Optional.ofNullable(target.exact()));
    }

    /**
     * Of the likelihood that the posterior rests on, before any adjustment. An estimate gets many times its usual work.
     */
    public double bestLoglik(SamplingTarget target) {
        ExactLikelihood exact = target.exact();
        Likelihood likelihood = exact == null ? posterior.likelihood() : exact.replicate(work.seed(), 16);
        return likelihood.newEvaluator().at(posterior.priors().constrain(target.best()), null);
    }

    /**
     * For a model with nothing to estimate: the most exact likelihood that is affordable, if that goes beyond one
     * Gaussian.
     */
    public static Optional<ExactLikelihood> exactWithoutParameters(
            CompiledModel model, TimeCourses data, Settings settings, Work work) {
        Method asked = settings.solver().method();
        if (asked.isGaussian()
                && (settings.correction() == Correction.OFF
                        || Checker.byForm(model.dynamics(), data, false).isPresent())) {
            return Optional.empty();
        }
        Function<Method, ExactLikelihood> tuned = method -> model.exact(method)
                .tune(
                        data,
                        new Anchors(
                                List.of(new double[0]),
                                true,
                                asked.isGaussian() ? Anchors.PATIENT / 10 : Anchors.PATIENT,
                                settings.seed()),
                        work.runner());
        if (!asked.isGaussian()) {
            return Optional.of(tuned.apply(asked));
        }
        for (Method method : List.of(
                Method.MARGINAL, Method.FSP, data.design() == Design.TRACKED ? Method.PARTICLE : Method.MIXTURE)) {
            try {
                if (model.allows(method, data)) {
                    return Optional.of(tuned.apply(method));
                }
            } catch (InputException | NumericalException unaffordable) {
                // The next may be affordable.
            }
        }
        return Optional.empty();
    }

    /** A filter that linearises at the population's mean is a poor guide to cells that differ, and a slow one. */
    private boolean marginalGoesAlone() {
        Method method = settings.solver().method();
        return method == Method.MARGINAL
                || (method.isGaussian()
                        && settings.correction() != Correction.OFF
                        && byForm().isEmpty()
                        && model.allows(Method.MARGINAL, problem.data()));
    }

    private Circumstances circumstances() {
        return new Circumstances(model, problem.data(), settings, posterior, this::search);
    }

    private Optional<Assessment> byForm() {
        return Checker.byForm(model.dynamics(), problem.data(), settings.correction() == Correction.ON);
    }

    /** Decides what the posterior rests on, and gives the verdict on the approximation. */
    public SamplingTarget check() {
        Circumstances fit = circumstances();
        Optional<Assessment> known = fit.isAsked()
                ? Optional.empty()
                : settings.correction() == Correction.OFF
                        ? Optional.of(Assessment.without(Verdict.UNCHECKED, ""))
                        : byForm();
        if (known.isPresent()) {
            return gaussian(known.get());
        }
        boolean hasMoments =
                problem.data().design() != Design.TRACKED && !problem.data().isItemised();
        boolean always = settings.correction() == Correction.ON;
        Work exact = bounded(work.part(EXACT));
        try {
            Optional<SamplingTarget> target = ExactStage.run(fit, exact);
            if (target.isPresent() || !hasMoments) {
                return target.orElseGet(() -> gaussian(SubsetShift.check(
                        model, posterior, problem.data(), search().search(), always, exact.part(CHECK + EXACT))));
            }
        } catch (Unestablished doubt) {
            if (!hasMoments || fit.isAsked() || OUT_OF_TIME.equals(doubt.getMessage())) {
                return gaussian(Assessment.without(Verdict.UNRELIABLE, String.valueOf(doubt.getMessage())));
            }
        }
        return gaussian(Checker.check(model, posterior, problem.data(), search().search(), always, work.part(CHECK)));
    }

    /** Every stage reports its progress often, and that is where the time is looked at. */
    private Work bounded(Work stage) {
        long start = System.nanoTime();
        return new Work(
                stage.seed(),
                stage.runner(),
                (name, done, total) -> {
                    if ((System.nanoTime() - start) / 1e9 > budget) {
                        throw new Unestablished(OUT_OF_TIME);
                    }
                    stage.progress().report(name, done, total);
                },
                stage.store());
    }

    private SamplingTarget gaussian(Assessment check) {
        return SamplingTarget.of(
                model.dynamics().solver().method(),
                posterior,
                search(),
                check,
                settings.search(),
                work.in("corrected best"));
    }

    /** Draws from the exact stage serve unless the user has named a sampler that can be obeyed. */
    private SamplingTarget asAsked(SamplingTarget target) {
        Circumstances fit = circumstances();
        ExactLikelihood exact = target.exact();
        if (exact == null || fit.takesAnyDraws()) {
            return target;
        }
        Assessment check = target.assessment();
        if (!exact.isNoisy() || settings.sampler() == Sampler.METROPOLIS || settings.sampler() == Sampler.NONE) {
            return target.withDraws(null);
        }
        if (!fit.isAsked()
                && check.verdict() == Verdict.ACCURATE
                && fit.guideIfAny().isPresent()) {
            return gaussian(Assessment.of(check.verdict(), check.record().notApplied(), null));
        }
        return target.judged(check.warning(List.of("The draws are reweighted ones, because "
                + (settings.sampler() == Sampler.AUTO ? "`warmup()`" : "`sampler(" + settings.sampler() + ")`")
                + " needs a gradient, which the " + exact.method() + " likelihood lacks.")));
    }

    private <T> T timed(String name, Supplier<T> stage) {
        return work.in(name).timed(stage, seconds -> timings.put(name, Math.round(seconds * 1e4) / 1e4));
    }
}
