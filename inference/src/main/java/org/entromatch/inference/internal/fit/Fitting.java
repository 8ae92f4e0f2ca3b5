package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.entromatch.common.Correction;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Exactness;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.posterior.Estimates;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Outcome;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.run.findings.Analysis;
import org.entromatch.inference.internal.sample.PosteriorSamplers;
import org.entromatch.inference.internal.sample.Sampled;
import org.entromatch.inference.internal.sample.mcmc.Convergence;
import org.entromatch.inference.internal.sample.mcmc.Draws;

/** A whole fit, without any file: it compiles the model, climbs the {@link Ladder} and sums up the draws. */
public final class Fitting {
    private static final int SEARCH = 0;

    private final ProblemDefinition problem;
    private final Settings settings;
    private final Work work;
    private final Timings timings = new Timings();
    private final FitTask task;

    /** A fit, and its likelihood if that goes beyond one Gaussian. */
    public record Fitted(Run run, Optional<ExactLikelihood> exact) {}

    /** Compiles the likelihood. Of the work, the seed is replaced by that of the settings. */
    public Fitting(ProblemDefinition problem, Settings settings, Work work) {
        this(problem, settings, work, () -> new CompiledModel(problem.network(), problem.data(), settings.solver()));
    }

    /** For one of many data sets, whose model is compiled once. */
    public Fitting(ProblemDefinition problem, Settings settings, Work given, Supplier<CompiledModel> compiled) {
        this.problem = problem;
        this.settings = settings;
        var budget = new FitBudget(settings);
        work = budget.watching(given.seeded(settings.seed()));
        CompiledModel model = timings.add(Timings.COMPILE, work, compiled);
        if (settings.correction() == Correction.OFF
                && settings.solver().method().isGaussian()) {
            model.dynamics().requireValid();
        }
        Posterior posterior = Centring.of(Posterior.of(model.bind(problem.data(), work.runner())));
        if (PosteriorSamplers.named(settings.sampler()).needsGradient()
                && !posterior.likelihood().hasGradient()) {
            throw Dynamics.noGradient();
        }
        var guide =
                new GaussianGuide(posterior, () -> timings.add(Timings.SEARCH, work, () -> search(model, posterior)));
        task = new FitTask(model, problem.data(), settings, guide, budget);
    }

    private SearchResult search(CompiledModel model, Posterior posterior) {
        // A filter follows a noisy model's data by itself, and never drifts out of phase.
        Optional<Posterior> easier = EarlyRows.of(problem.data())
                .filter(early -> !model.dynamics().hasCovariance())
                .map(early -> new Posterior(model.bind(early, work.runner()), posterior.priors()));
        return SearchResult.find(
                posterior, easier, settings.search(), settings.sampler() == Sampler.SMC, work.part(SEARCH));
    }

    /** The search of the Gaussian posterior. It is made once. */
    public SearchResult search() {
        return task.guide().search();
    }

    /** Bounds the seconds of all that follows that search. */
    public Fitting within(double seconds) {
        task.budget().limitSeconds(seconds);
        return this;
    }

    /** Takes the search that another fit has made of the same Gaussian likelihood. */
    public Fitting after(SearchResult search) {
        task.guide().take(search);
        return this;
    }

    public CompiledModel model() {
        return task.model();
    }

    /** It throws {@link FitBudget.OutOfTime} when the fit's seconds are up. */
    public TaskRunner runner() {
        return work.runner();
    }

    /** Under the Gaussian method, or under the guide of another. */
    public Posterior posterior() {
        return task.guide().posterior();
    }

    /** For a study that has its own use for the draws. */
    public Judged climb(DrawPlan drawing) {
        return new Ladder(task, drawing, timings).climb(work);
    }

    public Fitted run() {
        Judged judged = climb(DrawPlan.of(settings));
        Basis basis = judged.basis();
        Sampled sampled = judged.drawn().sampled();
        Priors priors = task.priors();
        boolean keepsDraws = settings.sampler() != Sampler.NONE;
        List<String> warnings = new ArrayList<>(judged.warnings());
        if (basis.isNoisy()
                && keepsDraws
                && !DrawPlan.of(settings).reweights()
                && sampled.sampler() != settings.sampler()) {
            warnings.add("The " + basis.method() + " likelihood is only estimated and has no gradient, so "
                    + (settings.sampler() == Sampler.AUTO ? "`warmup()`" : "`sampler(" + settings.sampler() + ")`")
                    + " was not used.");
        }
        Draws draws = keepsDraws ? sampled.draws().map(priors::constrain) : Draws.NONE;
        var outcome = new Outcome(
                keepsDraws ? sampled.sampler() : Sampler.NONE,
                judged.drawn().converged() && judged.evidence().inTime(),
                judged.verdict(),
                basis.method(),
                List.copyOf(warnings),
                bestLoglik(judged),
                basis.found().modes(priors),
                timings.all(),
                judged.record(),
                basis.exact().isPresent() ? sampled.details().atFullTolerance() : sampled.details());
        List<Estimate> estimates =
                Estimates.of(posterior().names(), priors.constrain(judged.best()), draws, Convergence.of(draws));
        return new Fitted(
                new Run(problem, settings, estimates, draws, basis.found().starts(priors), outcome, Analysis.NONE),
                basis.exact());
    }

    /** Of the likelihood that the posterior rests on. An estimate gets many times its usual work. */
    public double bestLoglik(Judged judged) {
        Basis basis = judged.basis();
        Likelihood likelihood =
                basis.isNoisy() ? basis.exact().orElseThrow().replicate(work.seed(), 16) : basis.likelihood();
        return task.budget()
                .regardless(() -> likelihood.newEvaluator().at(task.priors().constrain(judged.best()), null));
    }

    /** Whether the Gaussian likelihood is that of the data's whole distribution. */
    public static boolean isGaussian(CompiledModel model, TimeCourses data) {
        return Standing.exactness(model, data) == Exactness.DISTRIBUTION;
    }

    /** The exact likelihood that a fit of such data would rest on, if that is computed and not estimated, and is not the Gaussian one. */
    public static Optional<ExactLikelihood> computedExactly(
            CompiledModel model, TimeCourses data, Anchors anchors, TaskRunner runner) {
        for (Method method : isGaussian(model, data) ? List.<Method>of() : Rungs.candidates(model, data)) {
            try {
                if (method == Method.FSP || method == Method.MARGINAL) {
                    return Optional.of(model.exact(method).tune(data, anchors, runner))
                            .filter(tuned -> tuned.cost() <= anchors.maxCost());
                }
            } catch (TooExpensive unaffordable) {
                // The next may be affordable.
            }
        }
        return Optional.empty();
    }

    /** For a model with nothing to estimate: the first likelihood beyond one Gaussian that is affordable. */
    public static Optional<ExactLikelihood> exactWithoutParameters(
            CompiledModel model, TimeCourses data, Settings settings, Work work) {
        Method named = settings.solver().method();
        var anchors = new Anchors(
                List.of(new double[0]),
                true,
                named.isGaussian() ? Anchors.PATIENT / 10 : Anchors.PATIENT,
                settings.seed());
        if (!named.isGaussian()) {
            return Optional.of(model.exact(named).tune(data, anchors, work.runner()));
        }
        for (Method method : Standing.ofGaussian(model, data, settings).isPresent()
                ? List.<Method>of()
                : Rungs.candidates(model, data)) {
            try {
                return Optional.of(model.exact(method).tune(data, anchors, work.runner()));
            } catch (InputException unaffordable) {
                // The next may be affordable.
            }
        }
        return Optional.empty();
    }
}
