package org.entromatch.inference.internal.prior;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.inference.internal.density.Reference;
import org.jspecify.annotations.Nullable;

/** The independent priors of the estimated parameters. A position is a point of unconstrained space. */
public record Priors(List<ParameterPrior> each) implements Reference {
    /** The share of each tail that starting points avoid: solves are slow there, and optima rare. */
    private static final double FRINGE = 0.01;

    public static Priors of(List<Network.Parameter> estimated) {
        return new Priors(estimated.stream()
                .map(each -> ParameterPrior.of(each.name(), Objects.requireNonNull(each.prior())))
                .toList());
    }

    @Override
    public int dimension() {
        return each.size();
    }

    /** The parameters as written. */
    public double[] constrain(double[] position) {
        double[] parameters = new double[position.length];
        Arrays.setAll(parameters, i -> each.get(i).constrain(position[i]));
        return parameters;
    }

    /** The position of some parameters. A value on or beyond a bound is moved just inside. */
    public double[] unconstrain(double[] parameters) {
        double[] position = new double[parameters.length];
        Arrays.setAll(position, i -> {
            ParameterPrior prior = each.get(i);
            double u = prior.unconstrain(parameters[i]);
            return Double.isFinite(u)
                    ? u
                    : prior.unconstrainedQuantile(prior.cdf(parameters[i]) < 0.5 ? FRINGE : 1 - FRINGE);
        });
        return position;
    }

    /** A position drawn from the prior. */
    @Override
    public double[] draw(RandomGenerator random) {
        return drawWithin(0, random);
    }

    /** A position drawn from the central 98 % of each prior. */
    public double[] drawStart(RandomGenerator random) {
        return drawWithin(FRINGE, random);
    }

    /** The normalised log density of a position. */
    @Override
    public double at(double[] position, double @Nullable [] gradientOut) {
        return logDensity(position, gradientOut, true);
    }

    /** Without the Jacobian, this is the density on each prior's own scale. */
    public double logDensity(double[] position, double @Nullable [] gradientOut, boolean jacobian) {
        double total = 0;
        for (int i = 0; i < position.length; i++) {
            total += each.get(i).logDensityAt(position[i], jacobian);
            if (gradientOut != null) {
                gradientOut[i] = each.get(i).slopeAt(position[i], jacobian);
            }
        }
        return Double.isFinite(total) ? total : Double.NEGATIVE_INFINITY;
    }

    private double[] drawWithin(double fringe, RandomGenerator random) {
        return each.stream()
                .mapToDouble(prior -> prior.unconstrainedQuantile(random.nextDouble(fringe, 1 - fringe)))
                .toArray();
    }
}
