package org.entromatch.inference.internal.fit;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.optimize.Climb;
import org.entromatch.inference.internal.optimize.Curvature;
import org.entromatch.inference.internal.optimize.LocalSearch;
import org.entromatch.inference.internal.optimize.Multistart;
import org.entromatch.inference.internal.optimize.Optimum;
import org.entromatch.inference.internal.optimize.Search;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.work.Work;
import org.jspecify.annotations.Nullable;

/**
 * The search of a likelihood that has a gradient and numerical settings. The guide says where to begin, and the
 * settings are refined until the estimate stops moving.
 */
record ExactSearch(ExactLikelihood likelihood, Search search, double lastMove, List<String> warnings) {
    /**
     * Below this cost of an evaluation, as {@link ExactLikelihood#cost} counts, the search has as many starts as usual.
     */
    private static final double CHEAP = 3e5;

    private static final double MODERATE = 2e7;

    /** Where a likelihood is slow, a first search on so many cells gives the climb its shape. */
    private static final int FEW_CELLS = 48;

    private static final int MAX_REFINEMENTS = 5;

    /** In posterior sd. What is left of an approximation's error is measured by simulation, and taken out. */
    private static final double SETTLED = 0.1;

    private static final double SETTLED_IF_APPROXIMATE = 1;
    private static final double MAX_COST_OF_APPROXIMATION = 1e8;

    static ExactSearch of(Circumstances fit, ExactChoice choice, Work work) {
        ExactLikelihood likelihood = choice.likelihood();
        Gaussian guess = null;
        if (likelihood.isSlow() && fit.data().experiments().size() > 2 * FEW_CELLS) {
            TimeCourses few = fit.data().with(Thinning.evenly(fit.data().experiments(), FEW_CELLS));
            ExactLikelihood small = fit.model().exact(likelihood.method()).tune(few, choice.anchors(), work.runner());
            Gaussian rough = climb(new Posterior(small, fit.priors()), choice.start(), null, work.in("few cells"))
                    .gaussian();
            guess = rough.widened(
                    Math.sqrt((double) FEW_CELLS / fit.data().experiments().size()));
            likelihood = likelihood.tunedAt(choice.around(guess, fit.priors()));
        }
        Mirrors mirrors = Mirrors.of(
                fit,
                likelihood,
                first(
                        fit,
                        new Posterior(likelihood, fit.priors()),
                        likelihood,
                        choice.start(),
                        guess,
                        work.in("first")));
        Search search = mirrors.search();
        for (int round = 0; ; round++) {
            Work own = work.in("refinement " + round);
            work.progress().report("refining", round, round + 1L);
            ExactLikelihood tuned = round == 0 ? retuned(likelihood, choice, search, fit) : likelihood;
            search = moved(fit, tuned, search, own);
            ExactLikelihood finer = tuned.finer();
            boolean approximate = tuned.approximation().isPresent();
            if (approximate
                    && finer.cost() > Math.min(fit.patience(), 2) / 2 * MAX_COST_OF_APPROXIMATION
                    && (round > 0 || finer.cost() > Math.min(fit.patience(), 2) * ExactLikelihood.SLOW)) {
                return new ExactSearch(tuned, search, 0, mirrors.warnings());
            }
            double move = move(fit, tuned, finer, search.heaviest().gaussian());
            if (move <= (approximate ? SETTLED_IF_APPROXIMATE : SETTLED)
                    || round == MAX_REFINEMENTS
                    || (finer.cost() > 3 * fit.patience() * choice.anchors().maxCost())) {
                return new ExactSearch(tuned, search, move, mirrors.warnings());
            }
            likelihood = finer;
        }
    }

    private static ExactLikelihood retuned(
            ExactLikelihood likelihood, ExactChoice choice, Search search, Circumstances fit) {
        Anchors around = choice.around(search.heaviest().gaussian(), fit.priors());
        List<double[]> points = Stream.concat(
                        around.points().stream(),
                        search.contenders().stream().map(optimum -> fit.priors().constrain(optimum.position())))
                .toList();
        return likelihood.tunedAt(new Anchors(points, false, 10 * around.maxCost(), around.seed()));
    }

    private static Search first(
            Circumstances fit,
            Posterior posterior,
            ExactLikelihood likelihood,
            double[] start,
            @Nullable Gaussian shape,
            Work work) {
        SearchSettings settings = fit.settings().search();
        Optional<Search> guide = likelihood.method() == Method.MARGINAL
                ? Optional.empty()
                : fit.guideIfAny().map(SearchResult::search);
        if (likelihood.cost() < CHEAP || (fit.isAsked() && settings.starts() > 1)) {
            return Multistart.of(settings.climber(), settings.starts())
                    .search(posterior::newDensity, start, fit.priors()::drawStart, work);
        }

        List<Gaussian> guesses = shape != null
                ? List.of(shape)
                : guide.map(search -> search.optima().stream()
                                .limit(3)
                                .map(Optimum::gaussian)
                                .toList())
                        .orElse(List.of());
        // The guide may have led to a false optimum, so the model's values and the prior get their turn where that is
        // affordable. A mixture is too slow far from the data.
        int others =
                likelihood.cost() < MODERATE && likelihood.approximation().isEmpty() ? 3 : guesses.isEmpty() ? 1 : 0;
        List<Climb> climbs = work.in("climbs")
                .each(
                        guesses.size() + others,
                        Climb.class,
                        (i, own) -> {
                            LogDensity density = own.density(() -> ticking(posterior.newDensity(), work));
                            int other = i - guesses.size();
                            return other < 0
                                    ? posterior.likelihood().isSlow()
                                            ? LocalSearch.roughly(density, guesses.get(i))
                                            : LocalSearch.LBFGS.refine(density, guesses.get(i))
                                    : LocalSearch.LBFGS.quickly(
                                            density,
                                            other == 0 && settings.fromModel()
                                                    ? fit.plain().modelPosition()
                                                    : fit.priors().drawStart(work.random(i)));
                        },
                        i -> {});
        Climb highest = Collections.max(climbs, Comparator.comparingDouble(Climb::value));
        if (!Double.isFinite(highest.value())) {
            throw new NumericalException(
                    "the " + likelihood.method() + " likelihood could not be computed at any starting point");
        }
        return work.in("peaks")
                .evaluating(
                        () -> ticking(posterior.newDensity(), work),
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

    /** Each evaluation is heard of, since one may take seconds. */
    private static LogDensity ticking(LogDensity density, Work work) {
        return LogDensity.of(
                density.dimension(),
                (position, gradient) -> {
                    work.progress().report("searching again", 0, 1);
                    return density.at(position, gradient);
                },
                density::loosen);
    }

    static Optimum climb(Posterior posterior, double[] start, @Nullable Gaussian shape, Work work) {
        return work.evaluating(() -> ticking(posterior.newDensity(), work), densities -> {
            LogDensity density = densities.get();
            Climb top = shape == null
                    ? LocalSearch.LBFGS.refine(density, start)
                    : posterior.likelihood().isSlow()
                            ? LocalSearch.roughly(density, shape.movedTo(start))
                            : LocalSearch.LBFGS.refine(density, shape.movedTo(start));
            if (!Double.isFinite(top.value())) {
                throw new NumericalException("the likelihood could not be computed at the estimate");
            }
            return new Optimum(
                    top,
                    shape == null
                            ? Curvature.at(density, top.position())
                            : Curvature.near(density, shape.movedTo(top.position())),
                    1);
        });
    }

    /** The search under other settings, whose heaviest peak is climbed again if they have moved it. */
    private static Search moved(Circumstances fit, ExactLikelihood likelihood, Search search, Work work) {
        var posterior = new Posterior(likelihood, fit.priors());
        Optimum old = search.heaviest();
        Point there = Point.withGradient(posterior.newDensity(), old.position());
        if (!there.failed() && Vectors.largestMagnitude(old.gaussian().whitenGradient(there.gradient())) < SETTLED) {
            return search;
        }
        Optimum fresh = climb(posterior, old.position(), old.gaussian(), work);
        return search.replacing(old, fresh);
    }

    /** How far finer settings would move an estimate, in its sds, by one Newton step. */
    private static double move(Circumstances fit, ExactLikelihood likelihood, ExactLikelihood finer, Gaussian peak) {
        List<Point> points = Stream.of(likelihood, finer)
                .map(each -> Point.withGradient(new Posterior(each, fit.priors()).newDensity(), peak.mean()))
                .toList();
        double[] step = peak.move(
                new double[peak.dimension()],
                1,
                peak.whitenGradient(
                        Vectors.plus(points.get(1).gradient(), -1, points.get(0).gradient())));
        double[] sds = peak.sds();
        return points.stream().anyMatch(Point::failed)
                ? Double.POSITIVE_INFINITY
                : IntStream.range(0, sds.length)
                        .mapToDouble(i -> Math.abs(step[i]) / sds[i])
                        .max()
                        .orElseThrow();
    }
}
