package org.entromatch.inference.internal.analysis.parameters;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Movement;
import org.entromatch.inference.internal.sample.mcmc.Diagnostics;

/** How far each posterior has moved from its prior. */
public final class Movements {
    /**
     * The gap from a bound to the 3 % quantile, over that from there to the 15 % quantile, is a quarter where the
     * density does not fall towards the bound. It passes this where the peak is two standard deviations away.
     */
    private static final double CLEAR = 0.42;

    private Movements() {}

    public static List<Movement> of(Run run) {
        List<Network.Parameter> parameters = run.problem().network().estimated();
        Priors priors = Priors.of(parameters);
        // A pooled parameter has no prior of its own to be held against.
        return IntStream.range(0, parameters.size())
                .filter(i -> !priors.isPooled(i))
                .mapToObj(i -> of(
                        parameters.get(i).name(),
                        priors.each().get(i),
                        Diagnostics.sorted(run.draws().column(i))))
                .toList();
    }

    static Movement of(String name, ParameterPrior prior, double[] sorted) {
        DoubleUnaryOperator scale = prior.isLogScale() ? Math::log : DoubleUnaryOperator.identity();
        DoubleUnaryOperator quantile = share -> scale.applyAsDouble(Quantiles.at(sorted, share));
        double widthRatio = (quantile.applyAsDouble(0.95) - quantile.applyAsDouble(0.05))
                / (scale.applyAsDouble(prior.quantile(0.95)) - scale.applyAsDouble(prior.quantile(0.05)));
        double priorQuantile = prior.cdf(Quantiles.at(sorted, 0.5));
        boolean low = priorQuantile < 0.5;
        double bound = low ? prior.lower() : prior.upper();
        double edge = quantile.applyAsDouble(low ? 0.03 : 0.97);
        double inner = quantile.applyAsDouble(low ? 0.15 : 0.85);
        boolean presses = Math.abs(priorQuantile - 0.5) > 0.15
                && Math.abs(edge - scale.applyAsDouble(bound)) < CLEAR * Math.abs(inner - edge);
        return new Movement(name, widthRatio, priorQuantile, presses ? bound : Double.NaN);
    }
}
