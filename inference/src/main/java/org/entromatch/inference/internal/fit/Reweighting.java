package org.entromatch.inference.internal.fit;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.importance.AdaptiveImportance;
import org.entromatch.inference.internal.importance.WeightedDraws;
import org.entromatch.inference.internal.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.optimize.Optimum;
import org.entromatch.inference.internal.optimize.Search;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.sampling.Sampled;
import org.entromatch.inference.internal.transport.Straightened;
import org.entromatch.inference.internal.work.Work;

/**
 * Adaptive importance sampling of a computed posterior, in coordinates in which its ridges may have been straightened.
 */
final class Reweighting {
    final AdaptiveImportance importance;

    private final Straightened straight;
    private final AdaptiveImportance.Target target;
    private final ConvergenceMonitor monitor;
    private final Schedule schedule;

    /** Straightening takes some hundreds of gradients. Without it, a thin curved ridge takes far more points. */
    Reweighting(Posterior posterior, Search search, boolean mayStraighten, Schedule schedule, Work work) {
        this.schedule = schedule;
        Gaussian peak = search.heaviest().gaussian();
        straight = mayStraighten && !search.hasRivals()
                ? work.in("ridges")
                        .evaluating(posterior::newDensity, density -> Straightened.of(density, peak, work.part(-1)))
                : Straightened.untouched(posterior::newDensity, peak);
        AdaptiveImportance.Target original = ExactDraws.target(posterior.likelihood(), posterior.priors());
        target = () -> {
            ToDoubleFunction<double[]> density = original.get();
            return point -> density.applyAsDouble(straight.back().apply(point)) + straight.logJacobian(point);
        };
        importance = straight.ridges() > 0
                ? new AdaptiveImportance(List.of(straight.approximation()), new double[] {1}, work.in("importance"))
                : new AdaptiveImportance(
                        search.optima().stream().map(Optimum::gaussian).toList(),
                        search.hedgedShares(),
                        work.in("importance"));
        monitor = new ConvergenceMonitor(
                point -> posterior.priors().constrain(straight.back().apply(point)));
    }

    void round() {
        importance.round(target, schedule);
    }

    boolean isEnough() {
        return importance.isEnough(schedule, monitor);
    }

    /** In the original coordinates. */
    Sampled sampled() {
        Sampled own = Sampled.of(importance, schedule);
        return new Sampled(own.sampler(), own.draws().map(straight.back()), own.details(), own.warnings());
    }

    /** In the original coordinates. */
    WeightedDraws weighted() {
        WeightedDraws own = importance.draws();
        double[] logJacobians =
                own.positions().stream().mapToDouble(straight::logJacobian).toArray();
        return new WeightedDraws(
                own.positions().stream().map(straight.back()).toList(),
                Vectors.plus(own.logTargets(), -1, logJacobians),
                Vectors.plus(own.logProposals(), -1, logJacobians));
    }
}
