package org.entromatch.inference.internal.analysis.profile;

import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.entromatch.common.InputException;
import org.entromatch.common.Objective;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.SearchResult;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.search.Climb;
import org.entromatch.inference.result.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Profile likelihoods, and their intervals by Wilks's theorem: where twice the drop stays below a quantile of χ²(1).
 */
public final class Profiler {
    /** A profile that passes the peak by this much shows that the search missed the optimum. */
    private static final double HIGHER = 0.02;

    private static final int MAX_ROUNDS = 3;

    private final Posterior posterior;
    private final SearchSettings search;
    private final Work work;

    private record Side(Profile.End end, List<Climb> points) {}

    public Profiler(Posterior posterior, SearchSettings search, Work work) {
        if (posterior.priors().isHierarchical() && search.objective() == Objective.POSTERIOR) {
            throw new InputException(
                    "with estimated arguments in a prior, the posterior's density has no greatest value to profile. Use `objective(likelihood)`, or read the intervals of a fit.");
        }
        this.posterior =
                new Posterior(posterior.likelihood(), posterior.priors().separate());
        this.search = search;
        this.work = work;
    }

    /**
     * The profiles of the named parameters, or of all if none is named, with intervals at a level such as 0.95.
     *
     * @param near parameters from which alone to climb, for a likelihood that holds only around them
     */
    public List<Profile> profiles(
            List<String> names, double level, double @Nullable [] near, Consumer<String> warnings) {
        int[] indexes = (names.isEmpty() ? posterior.names() : names)
                .stream().distinct().mapToInt(posterior.names()::indexOf).toArray();
        SearchResult found = near == null
                ? SearchResult.find(posterior, search, false, work)
                : SearchResult.near(posterior, posterior.priors().unconstrain(near), search, work);
        found.warnings().forEach(warnings);
        double threshold = Math.sqrt(2) * Erf.erfInv(level);
        if (found.search().optima().stream()
                .skip(1)
                .anyMatch(rival ->
                        found.search().best().top().value() - rival.top().value() < threshold * threshold / 2)) {
            warnings.accept(
                    "There is another optimum about as high. The intervals are those around the best one, and may leave it out.");
        }
        Climb peak = found.best();
        for (int round = 1; ; round++) {
            List<Side> sides = walk(indexes, peak, found.search().best().gaussian(), threshold);
            Climb highest = sides.stream()
                    .flatMap(side -> side.points().stream())
                    .max(Comparator.comparingDouble(Climb::value))
                    .orElse(peak);
            boolean settled = highest.value() < peak.value() + HIGHER;
            if (settled || round == MAX_ROUNDS) {
                if (!settled) {
                    warnings.accept(
                            "The profiles keep finding higher points, so the optimum is in doubt. Try more `starts()`.");
                }
                Climb top = peak;
                return IntStream.range(0, indexes.length)
                        .mapToObj(i -> profile(indexes[i], top, sides.get(2 * i), sides.get(2 * i + 1)))
                        .toList();
            }
            peak = search.climber().refine(posterior.newObjective(search.objective()), highest.position());
        }
    }

    private List<Side> walk(int[] indexes, Climb peak, Gaussian shape, double threshold) {
        Runnable done = work.stage("Profiles", 0, 2L * indexes.length);
        return work.runner().map(2 * indexes.length, task -> {
            int index = indexes[task / 2];
            var walk = new Walk(posterior.newObjective(search.objective()), search.climber(), peak, shape, index);
            Profile.End end = walk.toward(
                    task % 2 == 0 ? -1 : 1, posterior.priors().each().get(index), threshold);
            done.run();
            return new Side(end, walk.points());
        });
    }

    private Profile profile(int index, Climb peak, Side lower, Side upper) {
        Priors priors = posterior.priors();
        List<Profile.Point> points = Stream.of(lower.points(), List.of(peak), upper.points())
                .flatMap(List::stream)
                .sorted(Comparator.comparingDouble(point -> point.position()[index]))
                .map(point -> new Profile.Point(
                        point.value(), peak.value() - point.value(), priors.constrain(point.position())))
                .toList();
        return new Profile(
                posterior.names().get(index),
                priors.constrain(peak.position())[index],
                lower.end(),
                upper.end(),
                points);
    }

    /** Refuses what cannot be profiled, before any work is done. */
    public static void require(Posterior posterior, List<String> names, double level) {
        if (!(level > 0 && level < 1)) {
            throw new InputException("`level()` must lie between 0 and 1, as 0.95 does, not " + Numbers.exact(level));
        }
        for (String name : names) {
            if (!posterior.names().contains(name)) {
                throw new InputException("'" + name + "' is not among the estimated parameters " + posterior.names());
            }
        }
    }
}
