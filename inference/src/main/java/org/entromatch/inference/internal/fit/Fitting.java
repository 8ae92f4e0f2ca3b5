package org.entromatch.inference.internal.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.entromatch.common.Estimate;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.store.Stopwatch;
import org.entromatch.common.internal.store.Store;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.correction.Assessment;
import org.entromatch.inference.internal.correction.Checker;
import org.entromatch.inference.internal.likelihood.Likelihoods;
import org.entromatch.inference.internal.mcmc.Draws;
import org.entromatch.inference.internal.posterior.Estimates;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.prior.Priors;
import org.entromatch.inference.internal.run.Correction;
import org.entromatch.inference.internal.run.Outcome;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.work.Progress;
import org.entromatch.inference.internal.work.Work;

/** A whole fit, without any file: search, check of the approximation, sampling, summary. */
public final class Fitting {
    private static final int SEARCH = 0;
    private static final int CHECK = 1;
    private static final int SAMPLING = 2;

    private final Model model;
    private final TimeCourses data;
    private final Settings settings;
    private final Work work;
    private final Map<String, Double> timings = new LinkedHashMap<>();
    private final Posterior posterior;

    /** Compiles the likelihood. */
    public Fitting(Model model, TimeCourses data, Settings settings, TaskRunner runner, Progress progress) {
        this(model, data, settings, runner, progress, Store.NONE);
    }

    /** The same for a fit that saves its work, and goes on from what was saved. */
    public Fitting(
            Model model, TimeCourses data, Settings settings, TaskRunner runner, Progress progress, Store store) {
        this.model = model;
        this.data = data;
        this.settings = settings;
        work = new Work(settings.seed(), runner, progress, store);
        posterior = timed(
                "compile_seconds",
                () -> Posterior.of(Likelihoods.of(model.network(), data, settings.solver(), runner)));
    }

    public Posterior posterior() {
        return posterior;
    }

    public Run run() {
        return run(timed("search_seconds", this::locate));
    }

    /** The rest of the fit, after a search of this likelihood. */
    public Run run(SearchResult found) {
        SamplingTarget target = timed("check_seconds", () -> check(found));
        Supplier<Sampled> sampled = timed(
                "sampling_seconds",
                () -> Sampling.run(target, posterior.priors(), found.search(), settings, work.part(SAMPLING)));
        return summarise(found, target, sampled.get());
    }

    public SearchResult locate() {
        return SearchResult.find(posterior, settings.search(), settings.sampler() == Sampler.SMC, work.part(SEARCH));
    }

    /** Decides what is sampled, and gives the verdict on the approximation. */
    public SamplingTarget check(SearchResult found) {
        if (settings.correction() == Correction.OFF) {
            return SamplingTarget.unchecked(posterior, found);
        }
        Assessment check = Checker.check(
                posterior, data, found.search(), settings.correction() == Correction.ON, work.part(CHECK));
        return SamplingTarget.checked(
                posterior, found, check, settings.search(), work.store().in("corrected best"));
    }

    private Run summarise(SearchResult found, SamplingTarget target, Sampled sampled) {
        Priors priors = posterior.priors();
        double[] best = priors.constrain(target.best());
        Draws draws = sampled.draws().map(priors::constrain);
        Map<String, Object> details = new LinkedHashMap<>(target.details());
        details.putAll(sampled.details());
        var outcome = new Outcome(
                sampled.sampler(),
                sampled.converged() && (found.converged() || !restsOnOptimum(sampled.sampler())),
                target.verdict(),
                Stream.of(posterior.likelihood().warnings(), found.warnings(), target.warnings(), sampled.warnings())
                        .flatMap(List::stream)
                        .toList(),
                posterior.likelihood().newEvaluator().at(best, null),
                found.modes(priors),
                timings,
                details);
        List<Estimate> estimates = Estimates.of(posterior.names(), best, draws, sampled.diagnostics());
        return new Run(model, data, settings, estimates, draws, found.starts(priors), outcome);
    }

    private static boolean restsOnOptimum(Sampler sampler) {
        return sampler == Sampler.NONE || sampler == Sampler.LAPLACE;
    }

    private <T> T timed(String name, Supplier<T> stage) {
        Stopwatch stopwatch = work.store().in(name).stopwatch();
        T result = stage.get();
        timings.put(name, Math.round(stopwatch.stop() * 1e4) / 1e4);
        return result;
    }
}
