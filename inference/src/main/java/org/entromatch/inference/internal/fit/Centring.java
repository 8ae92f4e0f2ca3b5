package org.entromatch.inference.internal.fit;

import java.util.function.DoubleUnaryOperator;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.search.Climb;
import org.entromatch.inference.internal.search.LocalSearch;

/** Measures what the data say of each pooled parameter, so that {@link Priors#given} can take the funnel out. */
final class Centring {
    /** The second starts from coordinates that are already about right, and so ends nearer the posterior's bulk. */
    private static final int ROUNDS = 2;

    private static final double STEP = 1e-3;

    private Centring() {}

    static Posterior of(Posterior plain) {
        Posterior posterior = plain;
        double[] parameters = plain.priors().constrain(plain.modelPosition());
        for (int round = 0; plain.priors().isHierarchical() && round < ROUNDS; round++) {
            Climb climb = LocalSearch.LBFGS.refine(
                    posterior.newDensity(), posterior.priors().unconstrain(parameters));
            if (!Double.isFinite(climb.value())) {
                break;
            }
            double[] top = posterior.priors().constrain(climb.position());
            LogDensity likelihood = plain.likelihood().newEvaluator();
            posterior = new Posterior(
                    plain.likelihood(),
                    plain.priors()
                            .given(i -> parabola(
                                    likelihood, top, i, plain.priors().each().get(i))));
            parameters = top;
        }
        return posterior;
    }

    /** The log-likelihood along one parameter's usual coordinate w, as h and p in {@code h w - p w²/2}. */
    private static double[] parabola(LogDensity likelihood, double[] parameters, int index, ParameterPrior usual) {
        double w = usual.unconstrain(parameters[index]);
        DoubleUnaryOperator slope = at -> {
            double[] moved = parameters.clone();
            moved[index] = usual.constrain(at);
            Point point = Point.withGradient(likelihood, moved);
            return point.failed() ? Double.NaN : point.gradient()[index] * usual.stretch(at);
        };
        double behind = slope.applyAsDouble(w - STEP);
        double ahead = slope.applyAsDouble(w + STEP);
        double precision = (behind - ahead) / (2 * STEP);
        return precision > 0 ? new double[] {(behind + ahead) / 2 + precision * w, precision} : new double[2];
    }
}
