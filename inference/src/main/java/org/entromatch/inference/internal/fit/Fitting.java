package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.Correction;
import org.entromatch.common.Estimate;
import org.entromatch.common.Sampler;
import org.entromatch.common.Verdict;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.inference.internal.analysis.Analysis;
import org.entromatch.inference.internal.correction.Assessment;
import org.entromatch.inference.internal.correction.Checker;
import org.entromatch.inference.internal.likelihood.CompiledModel;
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

/** A whole fit, without any file: search, check of the approximation, sampling, summary. */
public final class Fitting {
    private static final int SEARCH = 0;
    private static final int CHECK = 1;
    private static final int SAMPLING = 2;

    private final ProblemDefinition problem;
    private final Settings settings;
    private final Work work;
    private final Map<String, Double> timings = new LinkedHashMap<>();
    private final CompiledModel model;
    private final Posterior posterior;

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
        posterior = Centring.of(Posterior.of(model.bind(problem.data(), work.runner())));
        if (PosteriorSamplers.named(settings.sampler()).needsGradient()
                && !posterior.likelihood().hasGradient()) {
            throw Dynamics.noGradient();
        }
    }

    public CompiledModel model() {
        return model;
    }

    public Posterior posterior() {
        return posterior;
    }

    public Run run() {
        return run(timed("search_seconds", this::search));
    }

    /** The rest of the fit, after a search of this likelihood. */
    public Run run(SearchResult found) {
        SamplingTarget target = timed("check_seconds", () -> check(found));
        Priors priors = posterior.priors();
        var task = new SamplingTask(
                target.density(),
                posterior.likelihood().hasGradient(),
                target.approximation(),
                priors,
                found.search(),
                settings.schedule(),
                settings.solver().rtol(),
                new ConvergenceMonitor(priors::constrain));
        Sampled sampled = timed("sampling_seconds", () -> PosteriorSamplers.named(settings.sampler())
                .sample(task, work.part(SAMPLING)));
        Assessment assessment = target.assessment();
        List<String> warnings = Stream.of(
                        posterior.likelihood().warnings(), found.warnings(), assessment.warnings(), sampled.warnings())
                .flatMap(List::stream)
                .collect(Collectors.toCollection(ArrayList::new));
        PosteriorSampler sampler = PosteriorSamplers.named(sampled.sampler());
        boolean converged = sampler.converged(task, sampled.draws(), warnings::add)
                && (found.converged() || !sampler.restsOnOptimum());
        double[] best = priors.constrain(target.best());
        Draws draws = sampled.draws().map(priors::constrain);
        var outcome = new Outcome(
                sampled.sampler(),
                converged,
                assessment.verdict(),
                List.copyOf(warnings),
                posterior.likelihood().newEvaluator().at(best, null),
                found.modes(priors),
                timings,
                assessment.record(),
                sampled.details());
        List<Estimate> estimates =
                Estimates.of(posterior.names(), best, draws, task.monitor().of(sampled.draws()));
        return new Run(problem, settings, estimates, draws, found.starts(priors), outcome, Analysis.NONE);
    }

    public SearchResult search() {
        return SearchResult.find(posterior, settings.search(), settings.sampler() == Sampler.SMC, work.part(SEARCH));
    }

    /** Decides what is sampled, and gives the verdict on the approximation. */
    public SamplingTarget check(SearchResult found) {
        Assessment check = settings.correction() == Correction.OFF
                ? Assessment.without(Verdict.UNCHECKED, "")
                : Checker.check(
                        model,
                        posterior,
                        problem.data(),
                        found.search(),
                        settings.correction() == Correction.ON,
                        work.part(CHECK));
        return SamplingTarget.of(posterior, found, check, settings.search(), work.in("corrected best"));
    }

    private <T> T timed(String name, Supplier<T> stage) {
        return work.in(name).timed(stage, seconds -> timings.put(name, Math.round(seconds * 1e4) / 1e4));
    }
}
