package org.entromatch.inference.internal.fit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Spelling;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Exactness;
import org.entromatch.inference.internal.fit.correction.BiasCorrection;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.sample.PosteriorSamplers;
import org.entromatch.inference.internal.search.Optimum;
import org.entromatch.inference.internal.search.Search;

/** The likelihoods that a fit may rest on, from the best down. Each is offered once. */
final class Rungs {
    /** A search and its draws, with room for a posterior of awkward shape, take about so many computed values. */
    private static final double EVALUATIONS = 12_000;

    /** Quadrature has no approximation to fall back on, so it may cost what leaves only the fewest. */
    private static final double FEWEST_EVALUATIONS = 600;

    /** Along a track the Gaussian filter is the only other way, so a particle filter may cost what leaves only its draws. */
    private static final double FEWEST_ESTIMATES = 4000;

    /** An estimate needs about so many times the evaluations of a computed value. */
    private static final double PRICE_OF_NOISE = 2;

    /** Where particles can follow the data, a master equation gets only this share of the usual limit. */
    private static final double SHARE_BESIDE_PARTICLES = 1.0 / 6;

    /** Below this cost, finding out whether another method is cheaper would take longer than the draws. */
    private static final double CHEAP = 4e6;

    /** A mixture's gradient keeps every component's step to every time, and more would fill a small heap. */
    private static final int MAX_TIMES_OF_A_MIXTURE = 250;

    /** Beyond so many parameters, the evaluations that a search and its curvature need grow about with the square. */
    private static final double MANY_PARAMETERS = 20;

    /** From fewer cells or rows, the data's own scatter is too rough to stand in for the model's. */
    private static final int MIN_UNITS = 100;

    /** The simulations of a correction come to about so many rounds. */
    private static final double ROUNDS = 30;

    private final FitTask fit;
    private final Deque<Method> remaining;
    private final List<String> setbacks = new ArrayList<>();
    private boolean mayApproximate;

    Rungs(FitTask fit) {
        this.fit = fit;
        mayApproximate = !fit.namesMethod();
        remaining = new ArrayDeque<>(
                fit.namesMethod() ? List.of(fit.settings().solver().method()) : candidates(fit.model(), fit.data()));
    }

    /** The methods beyond one Gaussian that suit a model and its data. */
    static List<Method> candidates(CompiledModel model, TimeCourses data) {
        boolean tracked = data.design() == Design.TRACKED;
        if (tracked && model.allows(Method.MARGINAL, data)) {
            return List.of(Method.MARGINAL);
        }
        boolean needsPaths = tracked
                || data.isItemised()
                || model.dynamics().model().timetable().watchesState();
        // Splitting does nothing for a model whose moments are exact.
        boolean splits = Standing.exactness(model, data) == Exactness.NONE
                && data.experiments().stream().allMatch(each -> each.firstRows().length <= MAX_TIMES_OF_A_MIXTURE);
        return Stream.of(Method.MARGINAL, Method.FSP, needsPaths ? Method.PARTICLE : Method.MIXTURE)
                .filter(method -> (method != Method.MIXTURE || splits) && model.allows(method, data))
                .toList();
    }

    /** The method that will be tried first, if it goes beyond one Gaussian. */
    Optional<Method> first() {
        return Optional.ofNullable(remaining.peek());
    }

    List<String> setbacks() {
        return List.copyOf(setbacks);
    }

    /** After an exact likelihood has failed, an approximation of it would vouch for what is in doubt. */
    void failed(Method method, String cause) {
        setbacks.add("the " + method + " likelihood failed: " + Spelling.sentence(cause));
        mayApproximate &= method == Method.MIXTURE;
    }

    /** The best that is left and affordable, with its posterior's peaks. */
    Optional<Basis> next(Work work) {
        for (int attempt = 0; ; attempt++) {
            Work own = work.part(attempt);
            Optional<TunedMethod> tuned = cheapest(own.part(0));
            if (tuned.isEmpty() && !mayApproximate) {
                return Optional.empty();
            }
            mayApproximate &= tuned.isPresent();
            try {
                return Optional.of(tuned.isPresent() ? searched(tuned.get(), own.part(1)) : gaussian(own.part(2)));
            } catch (TooExpensive | NumericalException failure) {
                failed(
                        tuned.map(each -> each.likelihood().method())
                                .orElse(fit.settings().solver().method()),
                        String.valueOf(failure.getMessage()));
            }
        }
    }

    private Optional<TunedMethod> cheapest(Work work) {
        Optional<TunedMethod> best = Optional.empty();
        for (Method method : List.copyOf(remaining)) {
            boolean worthTrying = method == Method.MIXTURE
                    ? best.isEmpty() && (mayApproximate || fit.namesMethod())
                    : best.filter(found -> price(found) < CHEAP).isEmpty();
            Optional<TunedMethod> tuned = worthTrying ? affordable(method, work.in(method)) : Optional.empty();
            if (worthTrying && tuned.isEmpty()) {
                remaining.remove(method);
            }
            best = Stream.concat(best.stream(), tuned.stream()).min(Comparator.comparingDouble(Rungs::price));
        }
        best.ifPresent(chosen -> remaining.remove(chosen.likelihood().method()));
        return best;
    }

    private static double price(TunedMethod tuned) {
        return tuned.likelihood().cost() * (tuned.likelihood().isNoisy() ? PRICE_OF_NOISE : 1);
    }

    private Optional<TunedMethod> affordable(Method method, Work work) {
        if (fit.namesMethod()) {
            return Optional.of(TunedMethod.of(fit, method, Anchors.PATIENT, work));
        }
        double usual = fit.budget().shareOf(EVALUATIONS);
        double maxCost =
                switch (method) {
                    case MARGINAL ->
                        fit.data().design() == Design.TRACKED ? fit.budget().shareOf(FEWEST_EVALUATIONS) : usual;
                    case FSP -> remaining.contains(Method.PARTICLE) ? SHARE_BESIDE_PARTICLES * usual : usual;
                    case MIXTURE -> usual / Math.pow(Math.max(1, fit.priors().dimension() / MANY_PARAMETERS), 2);
                    default ->
                        fit.data().design() == Design.TRACKED
                                ? fit.budget().shareOf(FEWEST_ESTIMATES)
                                : usual / PRICE_OF_NOISE;
                };
        try {
            return Optional.of(TunedMethod.of(fit, method, maxCost, work))
                    .filter(tuned -> tuned.likelihood().cost() <= maxCost);
        } catch (InputException unaffordable) {
            return Optional.empty();
        } catch (NumericalException failure) {
            failed(method, String.valueOf(failure.getMessage()));
            return Optional.empty();
        }
    }

    private Basis searched(TunedMethod tuned, Work work) {
        ExactLikelihood likelihood = tuned.likelihood();
        Provisional.next(
                work,
                "the " + likelihood.method() + " likelihood",
                price(tuned),
                fit.priors().dimension());
        if (likelihood.isNoisy()) {
            return Basis.exact(fit, likelihood, tuned.guide(fit), tuned.proposal(fit));
        }
        Basis basis = ExactSearch.of(fit, tuned, work.in("search"));
        if (fit.guide().leading(basis.method()).isEmpty()) {
            Provisional.estimates(work, basis.posterior(), basis.found());
        }
        Optional<ExactLikelihood> unbiased = basis.exact().orElseThrow().unbiased();
        if (unbiased.isPresent()
                && !PosteriorSamplers.named(fit.settings().sampler()).restsOnOptimum()) {
            return basis.at(unbiased.get().replicate(work.seed(), 1));
        }
        Optional<Function<TimeCourses, Likelihood>> approximation =
                basis.exact().orElseThrow().approximation();
        return approximation.isPresent() && fit.isChecked()
                ? corrected(basis, approximation.get(), false, work.part(0))
                : basis;
    }

    private Basis gaussian(Work work) {
        return corrected(
                Basis.gaussian(fit, Standing.UNCHECKED),
                data -> fit.model().bind(data, work.runner()),
                fit.data().design() != Design.TRACKED
                        && Standing.exactness(fit.model(), fit.data()) == Exactness.MOMENTS,
                work);
    }

    /** A model that is too slow to simulate stays unchecked, unless its moments are exact and its cells many. */
    private Basis corrected(Basis plain, Function<TimeCourses, Likelihood> approximation, boolean unbiased, Work work) {
        Search search = plain.found().search();
        Optimum peak = search.heaviest();
        var correction = new BiasCorrection(fit.model(), fit.data(), approximation, fit.priors(), work);
        double cost = correction.cost(fit.priors().constrain(peak.position()));
        boolean simulates = cost <= fit.budget().shareOf(ROUNDS);
        if (!simulates && !(unbiased && fit.data().rows() >= MIN_UNITS)) {
            return new Basis(
                    plain.method(),
                    Standing.UNCHECKED,
                    plain.posterior(),
                    plain.exact(),
                    plain.found(),
                    plain.proposal(),
                    Optional.empty());
        }
        if (plain.exact().isEmpty()) {
            Provisional.nextSimulation(work, simulates && !unbiased ? cost : 0);
        }
        BiasCorrection.Result result = unbiased ? correction.widen(peak, simulates) : correction.remove(peak);
        if (search.hasRivals() && result.bias() > 1) {
            throw new NumericalException(
                    "the posterior has several modes, and its correction holds near only one. Choose one with narrower priors");
        }
        fit.budget().spend(simulates ? result.rounds() * cost : 0);
        Search moved = search.replacing(peak, result.peak());
        return plain.corrected(
                result,
                SearchResult.of(result.posterior(), moved, fit.settings().search(), work));
    }
}
