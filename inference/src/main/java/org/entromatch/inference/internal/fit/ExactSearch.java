package org.entromatch.inference.internal.fit;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.fit.correction.Displacement;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.sample.importance.StudentMixture;
import org.entromatch.inference.internal.search.Climb;
import org.entromatch.inference.internal.search.Curvature;
import org.entromatch.inference.internal.search.LocalSearch;
import org.entromatch.inference.internal.search.Multistart;
import org.entromatch.inference.internal.search.Optimum;
import org.entromatch.inference.internal.search.Search;

/**
 * The search of a likelihood that has a gradient and numerical settings. The guide says where to begin. The settings are
 * then refined until the peak stops moving, which takes two gradients a level and so spares draws that would be discarded.
 */
final class ExactSearch {
    /** Below this cost of an evaluation, the search has as many starts as usual. */
    private static final double CHEAP = 3e5;

    /** Below this one it has a few beside the guide's optima. */
    private static final double MODERATE = 8e6;

    /** Without a guide, this search is the only one. So many starts miss a basin of a sixth of the prior once in 80 fits. */
    private static final int UNGUIDED_STARTS = 24;
    /** Where a likelihood is slow, a first search on so many cells gives the climb its shape. */
    private static final int FEW_CELLS = 48;

    /** In posterior sd. What is left of an approximation's error is measured by simulation, and taken out. */
    private static final double SETTLED_IF_APPROXIMATE = 1;

    /** So an approximation is refined only while the budget allows so many values. */
    private static final double EVALUATIONS_IF_APPROXIMATE = 36_000;

    private final FitTask fit;
    private final Anchors anchors;

    private ExactSearch(FitTask fit, Anchors anchors) {
        this.fit = fit;
        this.anchors = anchors;
    }

    /**
     * Finds the peaks.
     *
     * @throws NumericalException if no start can be computed, or the settings do not settle
     */
    static Basis of(FitTask fit, TunedMethod tuned, Work work) {
        work.progress().report("searching again", 0, 1);
        return new ExactSearch(fit, tuned.anchors()).search(tuned.likelihood(), tuned.start(), work);
    }

    private Basis search(ExactLikelihood first, double[] start, Work work) {
        ExactLikelihood likelihood = first;
        List<Gaussian> guesses = fit.guide().leading(likelihood.method()).stream()
                .map(SearchResult::search)
                .flatMap(guide -> Stream.concat(guide.optima().stream().limit(3), guide.contenders().stream()))
                .distinct()
                .map(Optimum::gaussian)
                .toList();
        List<Experiment> cells = fit.data().experiments();
        if (likelihood.isSlow() && cells.size() > 2 * FEW_CELLS) {
            ExactLikelihood small = fit.model()
                    .exact(likelihood.method())
                    .tune(fit.data().with(Thinning.evenly(cells, FEW_CELLS)), anchors, work.runner());
            guesses = List.of(fit.posterior(small)
                    .climb(start, work.in("few cells"))
                    .gaussian()
                    .widened(Math.sqrt((double) FEW_CELLS / cells.size())));
            likelihood = likelihood.tunedAt(anchors.at(around(guesses.get(0)).toList()));
        }
        Search search = climbs(likelihood, start, guesses, work.in("first"));
        List<double[]> points = Stream.concat(
                        around(search.heaviest().gaussian()),
                        search.contenders().stream().map(optimum -> fit.priors().constrain(optimum.position())))
                .toList();
        return refined(
                likelihood.tunedAt(new Anchors(points, false, 10 * anchors.maxCost(), anchors.seed())), search, work);
    }

    /** A Gaussian's mean, and some way out along each of its axes. */
    private Stream<double[]> around(Gaussian gaussian) {
        var axes = new Displacement(fit.priors(), gaussian);
        return Stream.concat(
                Stream.of(axes.origin()),
                IntStream.range(0, 2 * Math.min(gaussian.dimension(), 8))
                        .mapToObj(
                                k -> axes.along(Vectors.unit(gaussian.dimension(), k / 2), k % 2 == 0 ? 3 : -3, 1.5)));
    }

    private Search climbs(ExactLikelihood likelihood, double[] start, List<Gaussian> guesses, Work work) {
        SearchSettings settings = fit.settings().search();
        Posterior posterior = fit.posterior(likelihood);
        Posterior impatient = fit.posterior(likelihood.impatient());
        if (likelihood.cost() < CHEAP || (fit.namesMethod() && settings.starts() > 1)) {
            Multistart multistart = guesses.isEmpty() && settings.starts() == SearchSettings.AUTOMATIC
                    ? new Multistart(settings.climber(), UNGUIDED_STARTS, Multistart.MAX_BY_DEFAULT)
                    : Multistart.of(settings.climber(), settings.starts());
            Search wide = multistart.search(impatient::newDensity, start, fit.priors()::drawStart, work);
            return wide.replacing(wide.best(), posterior.climb(wide.best().gaussian(), work.in("patiently")));
        }
        // The guide may have led to a false optimum, so the model's values and the prior get their turn where that is
        // affordable. A mixture is too slow far from the data.
        int others =
                likelihood.cost() < MODERATE && likelihood.approximation().isEmpty() ? 3 : guesses.isEmpty() ? 1 : 0;
        Runnable tick = work.stage("searching again", 0, (long) guesses.size() + others);
        List<Climb> climbs = work.in("climbs")
                .each(
                        guesses.size() + others,
                        Climb.class,
                        (i, own) -> i < guesses.size()
                                ? posterior.ascend(own.density(posterior::newDensity), guesses.get(i))
                                : LocalSearch.LBFGS.quickly(
                                        own.density(impatient::newDensity),
                                        i == guesses.size() && settings.fromModel()
                                                ? posterior.modelPosition()
                                                : fit.priors().drawStart(work.random(i))),
                        i -> tick.run());
        Climb highest = Collections.max(climbs, Comparator.comparingDouble(Climb::value));
        if (!Double.isFinite(highest.value())) {
            throw new NumericalException("it could not be computed at any starting point");
        }
        return work.in("peaks")
                .evaluating(
                        posterior::newDensity,
                        density -> climbs.size() > 1
                                ? Search.among(climbs, density.get())
                                : new Search(
                                        climbs,
                                        List.of(new Optimum(
                                                highest,
                                                guesses.isEmpty()
                                                        ? Curvature.at(density.get(), highest.position())
                                                        : Curvature.near(
                                                                density.get(),
                                                                guesses.get(0).movedTo(highest.position())),
                                                1))));
    }

    private Basis refined(ExactLikelihood first, Search found, Work work) {
        ExactLikelihood likelihood = first;
        Search search = found;
        boolean approximate = likelihood.approximation().isPresent();
        for (int level = 0; ; level++) {
            work.progress().report("refining", level, level + 1L);
            search = moved(likelihood, search, work.in("refinement " + level));
            ExactLikelihood finer = likelihood.finer();
            boolean affordable = likelihood.unbiased().isEmpty()
                    && level < Refinement.MAX_LEVELS
                    && finer.cost()
                            <= (approximate ? fit.budget().shareOf(EVALUATIONS_IF_APPROXIMATE) : 3 * anchors.maxCost());
            // An exact likelihood that cannot go up a level is judged by its draws.
            if (!affordable
                    || move(likelihood, finer, search.heaviest().gaussian())
                            <= (approximate ? SETTLED_IF_APPROXIMATE : Evidence.MOVE_THAT_MATTERS)) {
                return Basis.exact(
                        fit,
                        likelihood,
                        SearchResult.of(
                                fit.posterior(likelihood),
                                search,
                                fit.settings().search(),
                                work),
                        StudentMixture.of(search, 1));
            }
            likelihood = finer;
        }
    }

    /** The search under other settings, whose heaviest peak is climbed again if they have moved it. */
    private Search moved(ExactLikelihood likelihood, Search search, Work work) {
        Posterior posterior = fit.posterior(likelihood);
        Optimum old = search.heaviest();
        Point there = Point.withGradient(posterior.newDensity(), old.position());
        return !there.failed()
                        && Vectors.largestMagnitude(old.gaussian().whitenGradient(there.gradient()))
                                < Evidence.MOVE_THAT_MATTERS
                ? search
                : search.replacing(old, posterior.climb(old.gaussian(), work));
    }

    /** How far finer settings would move an estimate, in its sds, by one Newton step. */
    private double move(ExactLikelihood likelihood, ExactLikelihood finer, Gaussian peak) {
        Point before = Point.withGradient(fit.posterior(likelihood).newDensity(), peak.mean());
        Point after = Point.withGradient(fit.posterior(finer).newDensity(), peak.mean());
        return before.failed() || after.failed()
                ? Double.POSITIVE_INFINITY
                : peak.inSds(peak.move(
                        new double[peak.dimension()],
                        1,
                        peak.whitenGradient(Vectors.plus(after.gradient(), -1, before.gradient()))));
    }
}
