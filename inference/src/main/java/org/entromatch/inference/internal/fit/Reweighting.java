package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.sample.Sampled;
import org.entromatch.inference.internal.sample.importance.AdaptiveImportance;
import org.entromatch.inference.internal.sample.importance.StudentMixture;
import org.entromatch.inference.internal.sample.importance.WeightedDraws;
import org.entromatch.inference.internal.sample.mcmc.Convergence;
import org.entromatch.inference.internal.sample.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.entromatch.inference.internal.sample.transport.Straightened;
import org.entromatch.inference.internal.search.Search;

/** Adaptive importance sampling within the budget, in coordinates in which the posterior's ridges may have been straightened. */
final class Reweighting {
    /** Straightening takes some hundreds of gradients. Below this cost, more points are the cheaper way along a ridge. */
    private static final double WORTH_STRAIGHTENING = 5e6;

    private static final int MAX_TUNINGS = 4;
    private static final int MAX_RESTARTS = 3;
    private static final double MORE_EFFORT = 3;

    /** After so many rounds a proposal has settled, and its weights can be judged. */
    private static final int PATIENCE = 8;

    /** In evaluations of an estimate, with room to spare. */
    private static final double COST_OF_DRAWS = 8000;

    /** Points that are worth less than this share of their number are held back by the noise of their estimates. */
    private static final double POOR = 0.08;

    private final FitTask fit;
    private final Work work;
    private final Schedule schedule;
    private final Straightened straight;
    private final AdaptiveImportance importance;
    private Basis basis;
    private double[] tunedAt;
    private int tunings;
    private int restarts;

    /** Whether the proposal has ever reached the posterior. */
    private boolean hasArrived;

    Reweighting(Basis basis, FitTask fit, Work work) {
        this.basis = basis;
        this.fit = fit;
        this.work = work;
        schedule = fit.settings().schedule();
        Likelihood likelihood = basis.likelihood();
        tunedAt = basis.proposal().overall().mean();
        Search search = basis.found().search();
        Gaussian peak = search.heaviest().gaussian();
        Supplier<LogDensity> density = basis.posterior()::newDensity;
        straight = likelihood.hasGradient() && likelihood.cost() > WORTH_STRAIGHTENING && !search.hasRivals()
                ? work.in("ridges").evaluating(density, saved -> Straightened.of(saved, peak, work.part(-1)))
                : Straightened.untouched(density, peak);
        importance = new AdaptiveImportance(
                straight.ridges() > 0 ? StudentMixture.of(straight.approximation()) : basis.proposal(),
                work.in("importance"));
    }

    /** Goes on until the draws are enough, or plainly will not be within so many points. */
    Drawn run(double most) {
        var monitor = new ConvergenceMonitor(
                point -> fit.priors().constrain(straight.back().apply(point)));
        int points = 0;
        do {
            if (points > 0 && basis.isNoisy()) {
                basis = basis.at(adapted(basis.exact().orElseThrow()));
            }
            Posterior posterior = basis.posterior();
            int before = importance.draws().size();
            importance.weigh(
                    () -> point -> posterior.orUnknown(straight.back().apply(point)) + straight.logJacobian(point),
                    schedule);
            fit.budget().spend(basis.likelihood().cost() * (importance.draws().size() - before));
            hasArrived |= importance.hasArrived();

            points += importance.draws().size() - before;
        } while (points < most && fit.budget().affords(0) && !isEnough(monitor) && !isHopeless(most));
        return drawn();
    }

    private boolean isHopeless(double most) {
        return importance.rounds() > PATIENCE + 2 && importance.needed(schedule) > 4 * most && !isTooNoisy();
    }

    /** A particle filter's pilot says little where the estimate's tail is heavy. The weights show it. */
    private boolean isTooNoisy() {
        WeightedDraws draws = importance.draws();
        return basis.isNoisy()
                && basis.exact().flatMap(ExactLikelihood::computed).isEmpty()
                && restarts < MAX_RESTARTS
                && importance.rounds() >= PATIENCE
                && hasArrived
                && fit.budget().affords(MORE_EFFORT * basis.likelihood().cost() * draws.size())
                && (draws.worth() < POOR * draws.size()
                        || (importance.rounds() % PATIENCE == 0 && !draws.hasLightTail()));
    }

    /** A slow likelihood stops at the fewest draws that are sound, and so does an approximation, whose own error is larger. */
    private boolean isEnough(ConvergenceMonitor monitor) {
        boolean frugal = basis.likelihood().isSlow() || basis.correction().isPresent();
        return frugal ? importance.draws().areSound() : importance.isEnough(schedule, monitor);
    }

    /** An estimate is tuned again when the posterior turns out to lie elsewhere, and gets more work while it is too noisy. */
    private ExactLikelihood adapted(ExactLikelihood estimate) {
        double[] distance = importance.moments().whiten(tunedAt);
        if (tunings < MAX_TUNINGS
                && (importance.hasArrived() || importance.rounds() % 4 == 0)
                && Vectors.dot(distance, distance) > 4.0 + distance.length) {
            tunings++;
            tunedAt = importance.moments().mean();
            // It may cost what leaves room for the draws.
            double maxCost = Math.max(estimate.cost(), fit.budget().shareOf(COST_OF_DRAWS));
            try {
                ExactLikelihood tuned = estimate.tunedAt(
                        new Anchors(List.of(fit.priors().constrain(tunedAt)), false, maxCost / 3, work.seed()));
                return tuned.cost() <= maxCost ? tuned : estimate;
            } catch (TooExpensive | NumericalException onTheWay) {
                return estimate;
            }
        }
        if (!isTooNoisy()) {
            return estimate;
        }
        // One lucky estimate would outweigh any number of better ones, so the points are drawn afresh.
        importance.forgetPoints();
        restarts++;
        return estimate.replicate(work.in("restart " + restarts).seed(), MORE_EFFORT);
    }

    /** In the original coordinates. */
    private Drawn drawn() {
        WeightedDraws own = importance.draws();
        if (own.worth() == 0 && basis.isNoisy()) {
            throw new NumericalException("no particle could follow the data. Check that the model can make them");
        }
        Sampled sampled = Sampled.of(importance, schedule).map(straight.back());
        double[] logJacobians =
                own.positions().stream().mapToDouble(straight::logJacobian).toArray();
        List<String> warnings = new ArrayList<>();
        if (!own.areSound()) {
            warnings.add("The draws cannot be relied on: " + own.inWords() + ". Try `sampler(nuts)`.");
        } else if (sampled.draws().pooled().size() < Convergence.MIN_ESS) {
            warnings.add("Fewer than 400 draws were kept. Raise `draws()`, or leave it out.");
        }
        boolean converged = warnings.isEmpty();
        Search search = basis.found().search();
        if (search.hasRivals() && !basis.isNoisy()) {
            warnings.add(
                    "The posterior has " + search.contenders().size()
                            + " separate optima of comparable mass. They have been weighed, but a mean and sd over several modes say little: look at the draws, or choose one with narrower priors.");
        }
        return new Drawn(
                straight.ridges() > 0 ? basis : basis.proposing(importance.proposal()),
                sampled,
                Optional.of(new WeightedDraws(
                        own.positions().stream().map(straight.back()).toList(),
                        Vectors.plus(own.logTargets(), -1, logJacobians),
                        Vectors.plus(own.logProposals(), -1, logJacobians))),
                converged,
                warnings,
                importance.unknownShare());
    }
}
