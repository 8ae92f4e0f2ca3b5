package org.entromatch.inference.internal.fit;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Objective;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.search.Search;

/** Holds a search against the draws, which may have found higher ground than it did. */
final class BestDraw {
    private static final int TRIED = 4;

    /** Less is the solver's noise. */
    private static final double BETTER = 0.01;

    /** A draw that lies this far above every peak shows that the search has missed one. */
    private static final double MISSED = 1;

    private BestDraw() {}

    /** The best point, climbed again from a draw if one is better. */
    static double[] best(Basis target, Draws draws, SearchSettings settings, Work work) {
        Priors priors = target.posterior().priors();
        double weight = settings.objective() == Objective.POSTERIOR ? 1 : 0;
        List<double[]> highest =
                highest(draws, at -> weight * priors.logDensity(at, null, false) - priors.at(at, null));
        if (highest.isEmpty() || target.likelihood().isSlow()) {
            return target.found().best().position();
        }
        return work.evaluating(() -> target.posterior().newObjective(settings.objective()), objectives -> {
            LogDensity objective = objectives.get();
            Point top = top(highest, objective);
            return top.value() > objective.at(target.found().best().position(), null) + BETTER
                    ? settings.climber().refine(objective, top.position()).position()
                    : target.found().best().position();
        });
    }

    /** The search with the peak that it missed; empty if the draws show none. */
    static Optional<SearchResult> searchAgain(
            Posterior posterior, Search search, Draws draws, SearchSettings settings, Work work) {
        List<double[]> highest = highest(draws, at -> 0);
        return work.evaluating(posterior::newDensity, densities -> {
                    LogDensity density = densities.get();
                    return highest.isEmpty()
                            ? Optional.<Search>empty()
                            : Optional.of(top(highest, density))
                                    .filter(top ->
                                            top.value() > search.best().top().value() + MISSED)
                                    .map(top -> Stream.concat(
                                            search.climbs().stream(),
                                            Stream.of(settings.climber().refine(density, top.position()))))
                                    .map(climbs -> Search.among(climbs.toList(), density));
                })
                .map(fresh -> SearchResult.of(posterior, fresh, settings, work));
    }

    static Point top(List<double[]> positions, LogDensity density) {
        return positions.stream()
                .map(at -> Point.valueOnly(density, at))
                .max(Comparator.comparingDouble(Point::value))
                .orElseThrow();
    }

    /** By the density that the sampler noted, plus a term. */
    private static List<double[]> highest(Draws draws, ToDoubleFunction<double[]> term) {
        return draws.chains().stream()
                .flatMap(chain -> IntStream.range(0, chain.draws().size())
                        .mapToObj(i -> Map.entry(
                                chain.draws().get(i),
                                chain.statistics().get(i).lp()
                                        + term.applyAsDouble(chain.draws().get(i)))))
                .filter(entry -> Double.isFinite(entry.getValue()))
                .sorted(Comparator.comparingDouble(entry -> -entry.getValue()))
                .limit(TRIED)
                .map(Map.Entry::getKey)
                .toList();
    }
}
