package org.entromatch.inference.internal.fit.posterior;

import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Objective;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.search.Climb;
import org.entromatch.inference.internal.search.Curvature;
import org.entromatch.inference.internal.search.LocalSearch;
import org.entromatch.inference.internal.search.Optimum;

/** A likelihood and its parameters' priors, as log densities on unconstrained space. */
public record Posterior(Likelihood likelihood, Priors priors) {
    private static final double FAINT = 0.01;

    public static Posterior of(Likelihood likelihood) {
        if (likelihood.parameters().isEmpty()) {
            throw new InputException("the model has nothing to estimate. Give a parameter a prior, as in"
                    + " 'param k = 2 ~ lognormal(0, 1)'.");
        }
        return new Posterior(likelihood, Priors.of(likelihood.parameters()));
    }

    public List<String> names() {
        return likelihood.parameters().stream().map(Network.Parameter::name).toList();
    }

    /** The position of the values that the model gives. */
    public double[] modelPosition() {
        return priors.unconstrain(likelihood.parameters().stream()
                .mapToDouble(Network.Parameter::value)
                .toArray());
    }

    /**
     * The peak near a Gaussian that resembles it.
     *
     * @throws NumericalException if the likelihood cannot be computed there
     */
    public Optimum climb(Gaussian guess, Work work) {
        return work.evaluating(this::newDensity, densities -> {
            LogDensity density = densities.get();
            Climb top = ascend(density, guess);
            return new Optimum(computed(top), Curvature.near(density, guess.movedTo(top.position())), 1);
        });
    }

    /** The same from a point alone. */
    public Optimum climb(double[] start, Work work) {
        return work.evaluating(this::newDensity, densities -> {
            LogDensity density = densities.get();
            Climb top = LocalSearch.LBFGS.refine(density, start);
            return new Optimum(computed(top), Curvature.at(density, top.position()), 1);
        });
    }

    /** Climbs one of its densities, as precisely as the likelihood's cost makes worth while. */
    public Climb ascend(LogDensity density, Gaussian guess) {
        return likelihood.isSlow() ? LocalSearch.roughly(density, guess) : LocalSearch.LBFGS.refine(density, guess);
    }

    private static Climb computed(Climb top) {
        if (!Double.isFinite(top.value())) {
            throw new NumericalException("the likelihood could not be computed at the estimate");
        }
        return top;
    }

    /** For reweighting, which must know where the density is not zero but unknown. It is NaN there. */
    public double orUnknown(double[] position) {
        double[] parameters = priors.constrain(position);
        double prior = priors.at(position, null);
        try {
            return Double.isFinite(prior + Vectors.largestMagnitude(parameters))
                    ? prior + likelihood.value(parameters, null)
                    : Double.NEGATIVE_INFINITY;
        } catch (TooExpensive unknown) {
            return Double.NaN;
        } catch (NumericalException failure) {
            return failure.isUnfinished() ? Double.NaN : Double.NEGATIVE_INFINITY;
        }
    }

    /** What samplers target: likelihood times prior times Jacobian. Its integral is the evidence. */
    public LogDensity newDensity() {
        return density(1, true);
    }

    /**
     * The likelihood with a faint pull away from the bounds. On a plateau the full pull would settle a climb in the
     * middle, and none would leave it where it began.
     */
    public LogDensity newFaintDensity() {
        return density(FAINT, true);
    }

    /** An objective as a function of the position. Its maximum may lie at infinity, which is on a bound. */
    public LogDensity newObjective(Objective objective) {
        return density(objective == Objective.POSTERIOR ? 1 : 0, false);
    }

    private LogDensity density(double priorWeight, boolean jacobian) {
        LogDensity logLikelihood = likelihood.newEvaluator();
        double[] byParameter = new double[priors.dimension()];
        return LogDensity.of(
                priors.dimension(),
                (position, gradientOut) -> {
                    TaskRunner.stopIfInterrupted();
                    double[] parameters = priors.constrain(position);
                    boolean withPrior = priorWeight > 0;
                    double value = withPrior ? priorWeight * priors.logDensity(position, null, jacobian) : 0;
                    if (!Double.isFinite(value + Vectors.largestMagnitude(parameters))) {
                        return Double.NEGATIVE_INFINITY;
                    }
                    value += logLikelihood.at(parameters, gradientOut == null ? null : byParameter);
                    if (gradientOut != null) {
                        priors.gradient(position, byParameter, priorWeight, jacobian, gradientOut);
                    }
                    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
                },
                logLikelihood::loosen);
    }
}
