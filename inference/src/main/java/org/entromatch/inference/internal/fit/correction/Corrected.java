package org.entromatch.inference.internal.fit.correction;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.jspecify.annotations.Nullable;

/**
 * An approximate likelihood without its bias: it is asked at the place where it would put data that come from the given
 * parameters (Gouriéroux, Monfort and Renault 1993). A power below one widens the posterior along whatever ridges it has.
 *
 * @param shift of that place, in unconstrained space
 * @param slopes by whitened axis, how the shift changes along each one
 * @param level is added to the log-likelihood
 */
public record Corrected(
        Likelihood plain, Displacement anchor, double[] shift, double[][] slopes, double power, double level)
        implements Likelihood {
    /** As yet unchanged. */
    public static Corrected of(Likelihood plain, Displacement anchor) {
        int size = anchor.dimension();
        return new Corrected(plain, anchor, new double[size], new double[size][size], 1, 0);
    }

    /** Shifted further, by a step in unconstrained space. */
    public Corrected shifted(double[] step) {
        return new Corrected(plain, anchor, Vectors.plus(shift, 1, step), slopes, power, level);
    }

    /** With slopes, and with the same place for one position. */
    Corrected sloped(double[][] others, double[] position) {
        var sloped = new Corrected(plain, anchor, shift, others, power, level);
        double[] parameters = anchor.priors().constrain(position);
        return sloped.shifted(Vectors.plus(place(parameters), -1, sloped.place(parameters)));
    }

    /** It keeps its height at some parameters, so that the evidence stays on its scale. */
    public Corrected tempered(double factor, double[] parameters) {
        return new Corrected(
                plain, anchor, shift, slopes, factor * power, factor * level + (1 - factor) * value(parameters, null));
    }

    /** The same correction of the likelihood of other data. */
    Corrected onto(Likelihood other) {
        return new Corrected(other, anchor, shift, slopes, power, level);
    }

    /** In unconstrained space. */
    double[] place(double[] parameters) {
        double[] away = anchor.of(parameters);
        return anchor.anchor()
                .move(
                        Vectors.plus(anchor.priors().unconstrain(parameters), 1, shift),
                        1,
                        Arrays.stream(slopes)
                                .mapToDouble(row -> Vectors.dot(row, away))
                                .toArray());
    }

    @Override
    public List<Network.Parameter> parameters() {
        return plain.parameters();
    }

    @Override
    public LogDensity newEvaluator() {
        LogDensity evaluator = plain.newEvaluator();
        return LogDensity.of(
                shift.length,
                (parameters, gradientOut) -> {
                    double value = corrected(parameters, gradientOut, evaluator::at);
                    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
                },
                evaluator::loosen);
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        return corrected(parameters, gradientOut, plain::value);
    }

    private double corrected(double[] parameters, double @Nullable [] gradient, LogDensity.Evaluation inner) {
        Priors priors = anchor.priors();
        double[] place = place(parameters);
        if (!Double.isFinite(Vectors.dot(place, place))) {
            return Double.NEGATIVE_INFINITY;
        }
        double value = power * inner.at(priors.constrain(place), gradient) + level;
        if (gradient != null) {
            double[] byPlace = Vectors.times(power, priors.byPosition(place, gradient));
            double[] whitened = anchor.anchor().whitenGradient(byPlace);
            double[] byDisplacement = new double[shift.length];
            for (int axis = 0; axis < shift.length; axis++) {
                Vectors.addScaled(byDisplacement, whitened[axis], slopes[axis]);
            }
            System.arraycopy(priors.byParameter(priors.unconstrain(parameters), byPlace), 0, gradient, 0, shift.length);
            anchor.pullBack(parameters, byDisplacement, gradient);
        }
        return value;
    }

    @Override
    public boolean hasGradient() {
        return plain.hasGradient();
    }

    @Override
    public List<String> warnings() {
        return plain.warnings();
    }

    @Override
    public double cost() {
        return plain.cost();
    }

    /** Without the power, so that each term is a density of its data. */
    @Override
    public Optional<UnaryOperator<double[]>> pointwise() {
        return plain.pointwise()
                .map(terms -> parameters -> terms.apply(anchor.priors().constrain(place(parameters))));
    }
}
