package org.entromatch.inference.internal.fit;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.forward.internal.dynamics.Exactness;
import org.entromatch.inference.internal.correction.Checker;
import org.entromatch.inference.internal.correction.Displacement;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.optimize.Search;
import org.entromatch.inference.internal.prior.Priors;
import org.entromatch.inference.internal.work.Work;

/**
 * Finds the most exact likelihood that is affordable, and a point from which to begin with it.
 *
 * @param start in unconstrained space
 * @param scouted about where the posterior lies, if a {@link Scout} was sent
 */
record ExactChoice(ExactLikelihood likelihood, double[] start, Anchors anchors, Optional<Gaussian> scouted) {
    /** A master equation that costs less than this along tracks is taken without asking what particles would cost. */
    private static final double CHEAP = 4e6;

    /** An estimate needs about so many times the evaluations of a computed value. */
    private static final double PRICE_OF_NOISE = 2;

    /** A mixture's gradient keeps every component's step to every time, and more would fill a small heap. */
    private static final int MAX_TIMES_OF_A_MIXTURE = 250;

    /** Beyond so many parameters, the evaluations that a search and its curvature need grow about with the square. */
    private static final double MANY_PARAMETERS = 20;

    /** Empty if none is affordable. */
    static Optional<ExactChoice> of(Circumstances fit, Work work) {
        if (fit.isAsked()) {
            return Optional.of(tune(fit, fit.settings().solver().method(), Anchors.PATIENT, work));
        }
        boolean tracked = fit.data().design() == Design.TRACKED;
        Function<Method, Optional<ExactChoice>> affordable = method -> attempt(fit, method, maxCost(fit, method), work);
        if (fit.model().allows(Method.MARGINAL, fit.data())) {
            Optional<ExactChoice> marginal = affordable.apply(Method.MARGINAL);
            if (marginal.isPresent() || tracked) {
                return marginal;
            }
        }
        Optional<ExactChoice> master = affordable.apply(Method.FSP);
        if (!tracked
                && !fit.data().isItemised()
                && !fit.model().dynamics().model().timetable().watchesState()) {
            // Splitting does nothing for a model whose moments are exact.
            return master.or(() -> Checker.exactness(fit.model().dynamics(), fit.data()) == Exactness.NONE
                            && fit.data().experiments().stream()
                                    .allMatch(each -> each.firstRows().length <= MAX_TIMES_OF_A_MIXTURE)
                    ? affordable.apply(Method.MIXTURE)
                    : Optional.empty());
        }
        if (master.isPresent() && master.get().likelihood.cost() < CHEAP) {
            return master;
        }
        return Stream.concat(master.stream(), affordable.apply(Method.PARTICLE).stream())
                .min(Comparator.comparingDouble(
                        choice -> choice.likelihood.cost() * (choice.likelihood.isNoisy() ? PRICE_OF_NOISE : 1)));
    }

    /**
     * The most that one evaluation may cost, as {@link ExactLikelihood#cost} counts. One with a gradient needs fewer.
     */
    private static double maxCost(Circumstances fit, Method method) {
        boolean tracked = fit.data().design() == Design.TRACKED;
        double usual =
                switch (method) {
                    case MARGINAL -> tracked ? 2e10 : 2e8;
                    case FSP -> tracked ? 5e7 : 3e8;
                    case MIXTURE ->
                        3e8 / Math.pow(Math.max(1, fit.plain().modelPosition().length / MANY_PARAMETERS), 2);
                    case PARTICLE -> 1.5e8;
                    default -> 0;
                };
        return fit.patience() * usual;
    }

    private static Optional<ExactChoice> attempt(Circumstances fit, Method method, double maxCost, Work work) {
        try {
            return fit.model().allows(method, fit.data())
                    ? Optional.of(tune(fit, method, maxCost, work))
                            .filter(choice -> choice.likelihood.cost() <= maxCost)
                    : Optional.empty();
        } catch (InputException | NumericalException unaffordable) {
            return Optional.empty();
        }
    }

    /**
     * At the guide's optimum; or at the model's own values, if the method cannot be tuned there or has no use for the
     * guide.
     */
    private static ExactChoice tune(Circumstances fit, Method method, double maxCost, Work work) {
        work.progress().report("tuning " + method, 0, 1);
        Function<double[], ExactChoice> at = start -> {
            double[] parameters = fit.priors().constrain(start);
            var anchors = new Anchors(List.of(parameters), false, maxCost, work.seed());
            ExactLikelihood tuned = fit.model().exact(method).tune(fit.data(), anchors, work.runner());
            if (!tuned.isNoisy()) {
                tuned.value(parameters, null);
            }
            return new ExactChoice(tuned, start, anchors, Optional.empty());
        };
        Optional<SearchResult> guide = method == Method.MARGINAL ? Optional.empty() : fit.guideIfAny();
        try {
            if (method == Method.PARTICLE && guide.isPresent()) {
                return particles(fit, guide.get().search(), maxCost, at, work);
            }
            return at.apply(
                    guide.map(found -> found.search().heaviest().position()).orElseGet(fit.plain()::modelPosition));
        } catch (TooExpensive | NumericalException failure) {
            boolean worthTrying = guide.isPresent()
                    && (fit.isAsked() || method == Method.PARTICLE || failure instanceof NumericalException);
            if (!worthTrying) {
                throw failure;
            }
            return at.apply(fit.plain().modelPosition());
        }
    }

    /** A filter that is not cheap at the guide's optimum is tuned where a scout has found the posterior. */
    private static ExactChoice particles(
            Circumstances fit, Search guide, double maxCost, Function<double[], ExactChoice> at, Work work) {
        double[] optimum = guide.heaviest().position();
        List<double[]> there = List.of(fit.priors().constrain(optimum));
        ExactLikelihood first;
        try {
            first = fit.model()
                    .exact(Method.PARTICLE)
                    .tune(fit.data(), new Anchors(there, false, Scout.NEEDLESS, work.seed()), work.runner());
        } catch (TooExpensive needsMore) {
            return at.apply(optimum);
        }
        if (first.cost() <= Scout.NEEDLESS) {
            return new ExactChoice(first, optimum, new Anchors(there, false, maxCost, work.seed()), Optional.empty());
        }
        Optional<Gaussian> scouted = Scout.from(guide, first, fit, work.in("scout"));
        ExactChoice tuned = at.apply(scouted.map(Gaussian::mean).orElse(optimum));
        return new ExactChoice(tuned.likelihood, tuned.start, tuned.anchors, scouted);
    }

    /** A Gaussian's mean, and some way out along each of its axes. */
    Anchors around(Gaussian gaussian, Priors priors) {
        var axes = new Displacement(priors, gaussian);
        int count = 2 * Math.min(gaussian.dimension(), 8);
        return anchors.at(Stream.concat(
                        Stream.of(axes.origin()),
                        IntStream.range(0, count).mapToObj(k -> axes.along(k / 2, k % 2 == 0 ? 3 : -3, 1.5)))
                .toList());
    }
}
