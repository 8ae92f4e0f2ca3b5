package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Sampler;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.correction.Adjusted;
import org.entromatch.inference.internal.correction.Assessment;
import org.entromatch.inference.internal.correction.Displacement;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.importance.AdaptiveImportance;
import org.entromatch.inference.internal.importance.WeightedDraws;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.mcmc.Convergence;
import org.entromatch.inference.internal.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.sampling.PosteriorSamplers;
import org.entromatch.inference.internal.sampling.Sampled;
import org.entromatch.inference.internal.sampling.SamplingTask;
import org.entromatch.inference.internal.work.Work;

/**
 * Explores a posterior whose likelihood is only estimated: reweighting from the guide's optima, and failing that
 * pseudo-marginal Metropolis (Andrieu and Roberts 2009).
 */
final class EstimatedPosterior {
    private static final int MAX_POINTS = 20_000;
    private static final int MAX_TUNINGS = 4;
    private static final double COST_OF_CHAINS = 40_000;

    /**
     * In any unconstrained coordinate: the sd of a first guess about the model's own values, and the most that the
     * guide's may have.
     */
    private static final double FIRST_SD = 0.2;

    /** A surface through the estimates takes those within this much of the highest log density. */
    private static final double DEPTH = 8;

    private final Circumstances fit;
    private final Work work;
    private final ConvergenceMonitor monitor;

    EstimatedPosterior(Circumstances fit, Work work) {
        this.fit = fit;
        this.work = work;
        monitor = new ConvergenceMonitor(fit.priors()::constrain);
    }

    ExactDraws explore(ExactChoice choice) {
        Schedule schedule = fit.settings().schedule();
        SearchResult guide = fit.guideIfAny().orElseGet(() -> SearchResult.at(choice.start(), FIRST_SD));
        List<Gaussian> guesses = new ArrayList<>(guide.search().optima().stream()
                .map(optimum -> optimum.gaussian().widened(1.2))
                .toList());
        double[] shares = Arrays.copyOf(Vectors.times(0.85, guide.search().hedgedShares()), guesses.size() + 1);
        // The guide may have led to a false optimum.
        guesses.add(Gaussian.standard(choice.start().length)
                .widened(FIRST_SD)
                .movedTo(fit.settings().search().fromModel() ? fit.plain().modelPosition() : choice.start()));
        shares[shares.length - 1] = 0.15;
        if (choice.scouted().isPresent()) {
            guesses.add(choice.scouted().get().widened(1.2));
            shares = Arrays.copyOf(Vectors.times(0.3, shares), guesses.size());
            shares[shares.length - 1] = 0.7;
        }
        var importance = new AdaptiveImportance(guesses, shares, work.in("importance"));
        ExactLikelihood likelihood = choice.likelihood();
        double[] tunedAt = choice.start();
        double spent = 0;
        for (int tunings = 0;
                importance.draws().size() < MAX_POINTS
                        && spent < fit.budget()
                        && !importance.isEnough(schedule, monitor); ) {
            int before = importance.draws().size();
            importance.round(ExactDraws.target(likelihood, fit.priors()), schedule);
            spent += likelihood.cost() * (importance.draws().size() - before);
            double[] distance = importance.moments().whiten(tunedAt);
            if (tunings < MAX_TUNINGS
                    && (importance.hasArrived() || importance.rounds() % 4 == 0)
                    && Vectors.dot(distance, distance) > 4.0 + distance.length) {
                tunings++;
                tunedAt = importance.moments().mean();
                likelihood = retuned(
                        likelihood, choice.anchors().at(List.of(fit.priors().constrain(tunedAt))));
            } else if (importance.rounds() % 8 == 0
                    && importance.hasArrived()
                    && (!importance.draws().hasLightTail()
                            || importance.draws().worth()
                                    < 0.08 * importance.draws().size())) {
                // The pilot's variance says little where the estimate's tail is heavy.
                likelihood = likelihood.replicate(work.part(importance.rounds()).seed(), 2);
            }
        }
        if (importance.draws().worth() == 0) {
            throw new Unestablished("no particle could follow the data. Check that the model can make them.");
        }
        WeightedDraws weighted = importance.draws();
        var posterior = new Posterior(likelihood, fit.priors());
        Sampled sampled = importance.doubt().isEmpty()
                ? Sampled.of(importance, schedule)
                : chains(posterior, likelihood, importance, guide);
        weighted = importance.doubt().isEmpty()
                ? weighted
                : WeightedDraws.of(sampled.draws(), posterior::newDensity, work.runner());
        Posterior smooth = surface(weighted, importance.moments());
        LogDensity objective = smooth.newObjective(fit.settings().search().objective());
        // The surface holds only where there are draws, so the best point is one of them.
        double[] best = Thinning.evenly(sampled.draws().pooled(), 600).stream()
                .map(position -> Point.valueOnly(objective, position))
                .max(Comparator.comparingDouble(Point::value))
                .orElseThrow()
                .position();
        return new ExactDraws(
                new SamplingTarget(
                        likelihood.method(),
                        likelihood,
                        posterior,
                        smooth,
                        guide,
                        importance.moments(),
                        best,
                        Assessment.without(Verdict.UNCHECKED, ""),
                        sampled),
                weighted,
                importance.rounds(),
                Optional.empty());
    }

    private static ExactLikelihood retuned(ExactLikelihood likelihood, Anchors anchors) {
        try {
            ExactLikelihood tuned = likelihood.tunedAt(anchors);
            return tuned.cost() <= 3 * anchors.maxCost() ? tuned : likelihood;
        } catch (TooExpensive | NumericalException onTheWay) {
            return likelihood;
        }
    }

    private Sampled chains(
            Posterior posterior, ExactLikelihood likelihood, AdaptiveImportance importance, SearchResult guide) {
        String doubt = "the " + likelihood.method() + " likelihood could not be sampled: "
                + importance.doubt().orElseThrow();
        if (likelihood.cost() * COST_OF_CHAINS > fit.budget()) {
            throw new Unestablished(doubt + ". The model may fit these data badly"
                    + (fit.patience() > 1 ? "." : ", and `correct(on)` allows ten times the work."));
        }
        var task = new SamplingTask(
                posterior::newDensity,
                false,
                importance.moments(),
                fit.priors(),
                guide.search(),
                fit.settings().schedule(),
                fit.settings().solver().rtol(),
                monitor);
        Sampled sampled = PosteriorSamplers.named(Sampler.METROPOLIS).sample(task, work.in("chains"));
        Convergence convergence = monitor.of(sampled.draws());
        if (convergence.stuckChains() > 0 || !(convergence.rhat() < 1.05)) {
            throw new Unestablished(
                    doubt + ", and Markov chains did not mix either. The model may fit these data badly.");
        }
        return sampled;
    }

    /** The estimates' regression on the Gaussian likelihood and a quadratic, which has a gradient and no noise. */
    private Posterior surface(WeightedDraws weighted, Gaussian moments) {
        double floor = StatUtils.max(weighted.logTargets()) - DEPTH - moments.dimension();
        int[] near = IntStream.range(0, weighted.size())
                .filter(k -> weighted.logTargets()[k] > floor)
                .toArray();
        int[] used = Arrays.stream(Thinning.evenly(near.length, 1500))
                .map(k -> near[k])
                .toArray();
        List<double[]> points = Arrays.stream(used)
                .mapToObj(k -> fit.priors().constrain(weighted.positions().get(k)))
                .toList();
        double[] values = Arrays.stream(used)
                .mapToDouble(k -> weighted.logTargets()[k]
                        - fit.priors().at(weighted.positions().get(k), null))
                .toArray();
        double[] gaussian = points.stream()
                .mapToDouble(at(fit.plain().likelihood().newEvaluator()))
                .toArray();
        var anchor = new Displacement(fit.priors(), moments);
        Adjusted surface = Adjusted.fitted(
                fit.plain().likelihood(),
                anchor,
                points,
                values,
                Arrays.stream(gaussian).allMatch(Double::isFinite) ? gaussian : new double[0]);
        return new Posterior(
                surface.power() >= 0
                        ? surface
                        : Adjusted.fitted(fit.plain().likelihood(), anchor, points, values, new double[0]),
                fit.priors());
    }

    private static ToDoubleFunction<double[]> at(LogDensity density) {
        return point -> density.at(point, null);
    }
}
