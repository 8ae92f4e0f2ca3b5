package org.entromatch.inference.internal.fit;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Correction;
import org.entromatch.common.Sampler;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.correction.Assessment;
import org.entromatch.inference.internal.correction.Displacement;
import org.entromatch.inference.internal.correction.ScoreBias;
import org.entromatch.inference.internal.correction.Shifts;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.importance.AdaptiveImportance;
import org.entromatch.inference.internal.importance.WeightedDraws;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.optimize.LocalSearch;
import org.entromatch.inference.internal.optimize.Optimum;
import org.entromatch.inference.internal.optimize.Search;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.sampling.PosteriorSamplers;
import org.entromatch.inference.internal.sampling.Sampled;
import org.entromatch.inference.internal.sampling.SamplingTask;
import org.entromatch.inference.internal.work.Work;

/**
 * Explores a posterior whose likelihood is computed, with its gradient: a search, then reweighting, and failing that
 * Markov chains.
 */
final class ComputedPosterior {
    /**
     * Beyond this cost of an evaluation, as {@link ExactLikelihood#cost} counts, Laplace's approximation is tried
     * first.
     */
    private static final double EXPENSIVE = 2e7;

    /** Below this cost, more points or Markov chains are the cheaper way along a curved ridge. */
    private static final double WORTH_STRAIGHTENING = 5e6;

    private static final int PROBES = 40;

    /** Log weights with a smaller sd move no quantile by as much as matters. */
    private static final double FLAT = 0.25;

    /** An approximation's own error is known to no more than this, so its shape need not be either. */
    private static final double FLAT_IF_APPROXIMATE = 0.5;

    /** The sd, over the posterior, of what finer settings add to the log-likelihood. */
    private static final double HARMLESS = 0.15;

    private static final int CHECKED_DRAWS = 10;
    private static final int MAX_FOR_REWEIGHTING = 30;

    /** About what Markov chains take, in evaluations. */
    private static final double COST_OF_CHAINS = 60_000;

    /** In posterior sd. A larger pull is no longer a small correction. */
    private static final double MAX_BIAS = 8;

    private final Circumstances fit;
    private final Work work;
    private final ConvergenceMonitor monitor;

    ComputedPosterior(Circumstances fit, Work work) {
        this.fit = fit;
        this.work = work;
        monitor = new ConvergenceMonitor(fit.priors()::constrain);
    }

    ExactDraws explore(ExactChoice choice) {
        ExactSearch searched = ExactSearch.of(fit, choice, work.in("search"));
        ExactLikelihood likelihood = searched.likelihood();
        if (likelihood.approximation().isPresent()) {
            return explore(likelihood, searched.search(), work.in("draws"));
        }
        if (searched.lastMove() > Shifts.THAT_MATTERS) {
            throw new Unestablished("the " + likelihood.method() + " likelihood does not settle: refining it beyond "
                    + likelihood.settings() + " still moves an estimate by " + Numbers.rounded(searched.lastMove(), 2)
                    + " sd. Try `method(particle)`.");
        }
        for (int attempt = 0; ; attempt++) {
            ExactDraws draws = explore(likelihood, searched.search(), work.in("draws " + attempt));
            List<double[]> points =
                    Thinning.evenly(
                                    Objects.requireNonNull(draws.target().drawn())
                                            .draws()
                                            .pooled(),
                                    200)
                            .stream()
                            .map(fit.priors()::constrain)
                            .toList();
            double error = likelihood.cost() > 50 * EXPENSIVE ? 0 : numericalError(likelihood, points);
            if (error <= HARMLESS) {
                return draws.with(searched.warnings());
            }
            if (attempt == 2) {
                throw new Unestablished("finer settings than " + likelihood.settings() + " still change the "
                        + likelihood.method() + " likelihood over the posterior. Try `method(particle)`.");
            }
            likelihood = likelihood
                    .tunedAt(choice.anchors()
                            .at(Stream.concat(Stream.of(points.get(0)), extremes(points).stream())
                                    .toList()))
                    .finer();
        }
    }

    /** Each parameter's lowest and highest, as many as are checked. */
    private List<double[]> extremes(List<double[]> points) {
        return IntStream.range(0, CHECKED_DRAWS)
                .mapToObj(k -> k / 2 >= fit.priors().dimension()
                        ? points.get(k * points.size() / CHECKED_DRAWS)
                        : Collections.max(
                                points, Comparator.comparingDouble(point -> (k % 2 == 0 ? 1 : -1) * point[k / 2])))
                .toList();
    }

    private double numericalError(ExactLikelihood likelihood, List<double[]> points) {
        List<double[]> tried = extremes(points);
        ExactLikelihood finer = likelihood.finer();
        double[] changes = work
                .runner()
                .map(
                        tried.size(),
                        k -> finer.newEvaluator().at(tried.get(k), null)
                                - likelihood.newEvaluator().at(tried.get(k), null))
                .stream()
                .mapToDouble(change -> change)
                .filter(Double::isFinite)
                .toArray();
        // These points lie twice as far out as a typical one.
        return 2 * changes.length < tried.size()
                ? Double.POSITIVE_INFINITY
                : Math.sqrt(StatUtils.variance(changes)) / 2;
    }

    private ExactDraws explore(ExactLikelihood likelihood, Search found, Work own) {
        var posterior = new Posterior(likelihood, fit.priors());
        Search search = found;
        Optional<Shifts> ownError = Optional.empty();
        if (likelihood.approximation().isPresent() && fit.settings().correction() != Correction.OFF) {
            Optimum peak = found.heaviest();
            var anchor = new Displacement(fit.priors(), peak.gaussian());
            ScoreBias check = ScoreBias.of(
                    fit.model(), likelihood.approximation().get(), fit.data(), anchor, own.in("simulation"));
            if (found.hasRivals() || Vectors.largestMagnitude(check.bias()) > MAX_BIAS || check.widening() > 2) {
                throw new Unestablished(
                        "the mixture is too far from simulation to be corrected. Try more `components()`, or `method(particle)`.");
            }
            posterior = new Posterior(check.removedFrom(likelihood, anchor), fit.priors());
            search = found.replacing(
                    peak,
                    ExactSearch.climb(
                            posterior,
                            peak.position(),
                            peak.gaussian().widened(check.widening()),
                            own.in("corrected")));
            ownError = Optional.of(
                    Shifts.between(posterior, peak.gaussian(), search.heaviest().gaussian()));
        }
        Gaussian peak = search.heaviest().gaussian();
        var result = new SearchResult(
                search,
                SearchResult.best(
                        posterior,
                        search,
                        LocalSearch.LBFGS,
                        fit.settings().search().objective(),
                        own));
        var target = new SamplingTarget(
                likelihood.method(),
                likelihood,
                posterior,
                posterior,
                result,
                peak,
                result.best().position(),
                Assessment.without(Verdict.UNCHECKED, ""),
                null);
        if (likelihood.cost() > EXPENSIVE
                && !search.hasRivals()
                && search.heaviest().curvature().definite()) {
            WeightedDraws probes = probe(posterior, peak, own.in("probes"));
            double spread = Math.sqrt(StatUtils.variance(Vectors.plus(probes.logTargets(), -1, probes.logProposals())));
            if (spread <= (likelihood.approximation().isPresent() ? FLAT_IF_APPROXIMATE : FLAT)) {
                Sampled gaussian = PosteriorSamplers.named(Sampler.LAPLACE).sample(task(target), own);
                return new ExactDraws(
                        target.withDraws(new Sampled(
                                Sampler.LAPLACE,
                                gaussian.draws(),
                                new Sampled.Details(null, probes.logEvidence(), probes.logEvidenceError(), null, null),
                                List.of())),
                        probes,
                        1,
                        ownError);
            }
        }
        return sample(target, likelihood, own, ownError);
    }

    private WeightedDraws probe(Posterior posterior, Gaussian peak, Work own) {
        List<double[]> positions = IntStream.range(0, PROBES)
                .mapToObj(k -> peak.draw(own.random(k)))
                .toList();
        Runnable tick = own.stage("probing", 0, PROBES);
        return new WeightedDraws(
                positions,
                own
                        .each(
                                PROBES,
                                Double.class,
                                (k, part) -> posterior.newDensity().at(positions.get(k), null),
                                k -> tick.run())
                        .stream()
                        .mapToDouble(value -> value)
                        .toArray(),
                positions.stream()
                        .map(peak::whiten)
                        .mapToDouble(z -> -0.5 * Vectors.dot(z, z) - peak.logVolume())
                        .toArray());
    }

    private SamplingTask task(SamplingTarget target) {
        return new SamplingTask(
                target.posterior()::newDensity,
                true,
                target.approximation(),
                fit.priors(),
                target.found().search(),
                fit.settings().schedule(),
                fit.settings().solver().rtol(),
                monitor);
    }

    private ExactDraws sample(SamplingTarget target, ExactLikelihood likelihood, Work own, Optional<Shifts> ownError) {
        Schedule schedule = fit.settings().schedule();
        Search search = target.found().search();
        boolean affordsChains = likelihood.cost() * COST_OF_CHAINS <= fit.budget();
        var reweighting =
                new Reweighting(target.posterior(), search, likelihood.cost() > WORTH_STRAIGHTENING, schedule, own);
        AdaptiveImportance importance = reweighting.importance;
        double most = Math.min(affordsChains ? COST_OF_CHAINS / 4 : COST_OF_CHAINS, fit.budget() / likelihood.cost());
        if (fit.priors().dimension() > MAX_FOR_REWEIGHTING && affordsChains) {
            most = 0;
        }
        // Where the budget is short, it is enough if the draws can be relied on at all.
        while (importance.draws().size() < most
                && !reweighting.isEnough()
                && !(importance.rounds() > 10 && importance.needed(schedule) > 4 * most)) {
            reweighting.round();
        }
        if (importance.rounds() > 0 && importance.doubt().isEmpty() && (!affordsChains || reweighting.isEnough())) {
            return new ExactDraws(
                    target.withDraws(reweighting.sampled()), reweighting.weighted(), importance.rounds(), ownError);
        }
        if (!affordsChains) {
            throw new Unestablished(
                    "the " + likelihood.method() + " likelihood is too expensive for a posterior of this shape: "
                            + importance.doubt().orElse("no draws were affordable")
                            + ". `correct(on)` allows ten times the work.");
        }
        Sampled chains = PosteriorSamplers.named(search.hasRivals() ? Sampler.AUTO : Sampler.NUTS)
                .sample(task(target), own.in("chains"));
        return new ExactDraws(
                target.withDraws(chains),
                WeightedDraws.of(chains.draws(), target.posterior()::newDensity, work.runner()),
                importance.rounds(),
                ownError);
    }
}
