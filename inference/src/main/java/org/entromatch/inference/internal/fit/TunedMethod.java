package org.entromatch.inference.internal.fit;

import java.util.List;
import java.util.Optional;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.sample.importance.StudentMixture;
import org.entromatch.inference.internal.search.Search;

/**
 * A likelihood beyond one Gaussian, with numerical settings for the point from which it will begin.
 *
 * @param start in unconstrained space
 * @param scouted about where the posterior lies, if a {@link Scout} was sent
 */
record TunedMethod(ExactLikelihood likelihood, double[] start, Anchors anchors, Optional<Gaussian> scouted) {
    /** In any unconstrained coordinate: the sd of a first guess about a point. */
    private static final double FIRST_SD = 0.2;

    /** At the guide's optimum; or at the model's own values, if the method cannot be tuned there or has no guide. */
    static TunedMethod of(FitTask fit, Method method, double maxCost, Work work) {
        work.progress().report("tuning " + method, 0, 1);
        Optional<Search> guide = fit.guide().leading(method).map(SearchResult::search);
        try {
            if (guide.isPresent()) {
                return method == Method.PARTICLE
                        ? particles(fit, guide.get(), maxCost, work)
                        : at(fit, method, guide.get().heaviest().position(), maxCost, work);
            }
        } catch (TooExpensive failure) {
            // Data that are unlikely at a false optimum need many particles there. Other costs do not depend on that.
            if (!fit.namesMethod() && method != Method.PARTICLE) {
                throw failure;
            }
        } catch (NumericalException failure) {
            // The guide may have led astray.
        }
        return at(fit, method, fit.guide().posterior().modelPosition(), maxCost, work);
    }

    private static TunedMethod at(FitTask fit, Method method, double[] start, double maxCost, Work work) {
        double[] parameters = fit.priors().constrain(start);
        var anchors = new Anchors(List.of(parameters), false, maxCost, work.seed());
        ExactLikelihood tuned = fit.model().exact(method).tune(fit.data(), anchors, work.runner());
        if (!tuned.isNoisy()) {
            tuned.value(parameters, null);
        }
        return new TunedMethod(tuned, start, anchors, Optional.empty());
    }

    /** A filter that is not cheap at the guide's optimum is tuned where a scout has found the posterior. */
    private static TunedMethod particles(FitTask fit, Search guide, double maxCost, Work work) {
        double[] optimum = guide.heaviest().position();
        TunedMethod first;
        try {
            first = at(fit, Method.PARTICLE, optimum, Scout.NEEDLESS, work);
        } catch (TooExpensive needsMore) {
            return at(fit, Method.PARTICLE, optimum, maxCost, work);
        }
        if (first.likelihood.cost() <= Scout.NEEDLESS) {
            return first;
        }
        Optional<Gaussian> scouted = Scout.from(guide, first.likelihood, fit, work.in("scout"));
        TunedMethod tuned = at(fit, Method.PARTICLE, scouted.map(Gaussian::mean).orElse(optimum), maxCost, work);
        return new TunedMethod(tuned.likelihood, tuned.start, tuned.anchors, scouted);
    }

    /** The guide's search, or a stand-in if that failed. */
    SearchResult guide(FitTask fit) {
        return fit.guide().leading(likelihood.method()).orElseGet(() -> SearchResult.at(start, FIRST_SD));
    }

    /** For an estimate, which cannot be climbed. The guide may have led to a false optimum, so the model's values get a share. */
    StudentMixture proposal(FitTask fit) {
        StudentMixture guessed = StudentMixture.of(guide(fit).search(), 1.2)
                .with(
                        Gaussian.standard(start.length)
                                .widened(FIRST_SD)
                                .movedTo(
                                        fit.settings().search().fromModel()
                                                ? fit.guide().posterior().modelPosition()
                                                : start),
                        0.15);
        return scouted.map(there -> guessed.with(there.widened(1.2), 0.7)).orElse(guessed);
    }
}
