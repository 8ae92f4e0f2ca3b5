package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Objective;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Spelling;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.prior.Magnitudes;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.run.Mode;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Start;
import org.entromatch.inference.internal.search.Climb;
import org.entromatch.inference.internal.search.Curvature;
import org.entromatch.inference.internal.search.LocalSearch;
import org.entromatch.inference.internal.search.Multistart;
import org.entromatch.inference.internal.search.Optimum;
import org.entromatch.inference.internal.search.Search;

/**
 * The posterior's peaks, and the point at which the objective is greatest.
 *
 * @param best a position in unconstrained space
 */
public record SearchResult(Search search, Climb best) {
    /** How many of the highest peaks are climbed again under the objective. */
    private static final int REFINED = 8;

    private static final int MIN_STARTS_FOR_SMC = 32;

    /**
     * Starts always climb the density that samplers target, whose peaks lie clear of the bounds. The objective is then
     * climbed from each peak.
     *
     * @param thorough whether to make more automatic starts, because every mode counts
     */
    public static SearchResult find(Posterior posterior, SearchSettings settings, boolean thorough, Work work) {
        return find(posterior, Optional.empty(), settings, thorough, work);
    }

    /** The same, where a start that fails is tried again by way of an easier posterior, if there is one. */
    static SearchResult find(
            Posterior posterior, Optional<Posterior> easier, SearchSettings settings, boolean thorough, Work work) {
        LocalSearch optimizer = settings.climber();
        Multistart multistart = thorough && settings.starts() == SearchSettings.AUTOMATIC
                ? new Multistart(optimizer, MIN_STARTS_FOR_SMC, Multistart.MAX_BY_DEFAULT)
                : Multistart.of(optimizer, settings.starts());
        if (settings.objective() == Objective.LIKELIHOOD) {
            multistart = multistart.via(posterior::newFaintDensity);
        } else if (easier.isPresent()) {
            multistart = multistart.retryingVia(easier.get()::newDensity);
        }
        var magnitudes = new Magnitudes(posterior.priors());
        multistart = magnitudes.matter() ? multistart.distrustingPlateaus(magnitudes::draw) : multistart;
        double[] first = settings.fromModel() ? posterior.modelPosition() : null;
        Search search;
        try {
            search = multistart.search(posterior::newDensity, first, posterior.priors()::drawStart, work);
        } catch (NumericalException failure) {
            throw explained(failure, posterior);
        }
        return of(posterior, search, settings, work);
    }

    /** By one climb. */
    public static SearchResult near(Posterior posterior, double[] start, SearchSettings settings, Work work) {
        Optimum peak = posterior.climb(start, work.in("near"));
        var search = new Search(List.of(peak.top()), List.of(peak));
        return of(posterior, search, settings, work);
    }

    /** Stands in for a search that could not be made. */
    static SearchResult at(double[] position, double sd) {
        var climb = new Climb(position, 0, 0, true);
        return new SearchResult(
                new Search(
                        List.of(climb),
                        List.of(new Optimum(
                                climb,
                                new Curvature(
                                        new double[0][],
                                        Gaussian.standard(position.length)
                                                .widened(sd)
                                                .movedTo(position),
                                        false),
                                1))),
                climb);
    }

    /** With the highest point of the objective that can be reached from the peaks of a search. */
    static SearchResult of(Posterior posterior, Search search, SearchSettings settings, Work work) {
        LocalSearch optimizer = posterior.likelihood().cost() > 0 ? LocalSearch.LBFGS : settings.climber();
        List<Optimum> optima = search.optima();
        List<Climb> climbs = work.in("best")
                .each(
                        Math.min(REFINED, optima.size()),
                        Climb.class,
                        (i, own) -> {
                            LogDensity density = own.density(() -> posterior.newObjective(settings.objective()));
                            return posterior.likelihood().isSlow()
                                    ? LocalSearch.roughly(density, optima.get(i).gaussian())
                                    : optimizer.refine(density, optima.get(i).gaussian());
                        },
                        i -> {});
        // Of peaks that are equally high, as by symmetry, the first wins whatever the solver's noise.
        return new SearchResult(
                search,
                climbs.stream()
                        .reduce((kept, next) -> next.value() > kept.value() + 1e-6 ? next : kept)
                        .orElseThrow());
    }

    private static NumericalException explained(NumericalException failure, Posterior posterior) {
        try {
            double[] parameters = posterior.priors().constrain(posterior.modelPosition());
            posterior.likelihood().value(parameters, new double[parameters.length]);
            return failure;
        } catch (NumericalException cause) {
            return new NumericalException(
                    Spelling.sentence(failure.getMessage()) + " At the model's own values: " + cause.getMessage());
        }
    }

    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (search.best().starts() <= 1 && search.climbs().size() > 1) {
            warnings.add((search.best().starts() == 1 ? "Only one of " : "None of ")
                    + search.climbs().size()
                    + " starts led straight to the best optimum, so there may be a better one. Try more `starts()`.");
        }
        if (!converged()) {
            warnings.add("The optimiser ran out of evaluations, so the best point may not be an optimum.");
        }
        return warnings;
    }

    public boolean converged() {
        return best.converged() && search.best().top().converged();
    }

    List<Start> starts(Priors priors) {
        return search.climbs().stream()
                .map(c -> new Start(c.value(), c.evaluations(), c.converged(), priors.constrain(c.position())))
                .toList();
    }

    List<Mode> modes(Priors priors) {
        double[] shares = search.shares();
        return IntStream.range(0, shares.length)
                .mapToObj(i -> {
                    Optimum optimum = search.optima().get(i);
                    return new Mode(
                            optimum.top().value(), optimum.starts(), shares[i], priors.constrain(optimum.position()));
                })
                .toList();
    }
}
