package org.entromatch.inference.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.correction.Displacement;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.sample.importance.WeightedDraws;
import org.jspecify.annotations.Nullable;

/**
 * A smooth stand-in for a likelihood that is only estimated: the regression of its estimates on the Gaussian likelihood and a
 * quadratic in the {@link Displacement} z, {@code level + slope·z + zᵀ curvature z / 2}.
 */
record Surface(
        Likelihood gaussian, double power, Displacement anchor, double level, double[] slope, double[][] curvature)
        implements Likelihood {
    /** It takes the estimates within this much of the highest log density. */
    private static final double DEPTH = 8;

    static Posterior through(WeightedDraws weighted, Gaussian moments, Posterior guide) {
        Priors priors = guide.priors();
        double floor = StatUtils.max(weighted.logTargets()) - DEPTH - moments.dimension();
        List<Integer> used = Thinning.evenly(
                IntStream.range(0, weighted.size())
                        .filter(k -> weighted.logTargets()[k] > floor)
                        .boxed()
                        .toList(),
                1500);
        List<double[]> points = used.stream()
                .map(k -> priors.constrain(weighted.positions().get(k)))
                .toList();
        double[] values = used.stream()
                .mapToDouble(k -> weighted.logTargets()[k]
                        - priors.at(weighted.positions().get(k), null))
                .toArray();
        LogDensity evaluator = guide.likelihood().newEvaluator();
        double[] gaussian =
                points.stream().mapToDouble(point -> evaluator.at(point, null)).toArray();
        Function<double[], Surface> fit =
                column -> fitted(guide.likelihood(), new Displacement(priors, moments), points, values, column);
        return new Posterior(
                Optional.of(gaussian)
                        .filter(column -> Arrays.stream(column).allMatch(Double::isFinite))
                        .map(fit)
                        .filter(surface -> surface.power >= 0)
                        .orElseGet(() -> fit.apply(new double[0])),
                priors);
    }

    /** The Gaussian values are empty for a power of zero. */
    private static Surface fitted(
            Likelihood gaussian, Displacement anchor, List<double[]> points, double[] values, double[] gaussianValues) {
        int d = anchor.dimension();
        double[][] design = new double[points.size()][];
        double centre = gaussianValues.length == 0 ? 0 : StatUtils.mean(gaussianValues);
        for (int k = 0; k < design.length; k++) {
            double[] z = anchor.of(points.get(k));
            DoubleStream.Builder row =
                    DoubleStream.builder().add(1).add(gaussianValues.length == 0 ? 0 : gaussianValues[k] - centre);
            for (int i = 0; i < d; i++) {
                row.add(z[i]);
                for (int j = 0; j <= i; j++) {
                    row.add(z[i] * z[j] / (i == j ? 2 : 1));
                }
            }
            design[k] = row.build().toArray();
        }
        double[] fit = Matrices.leastSquares(design, values);
        double[] slope = new double[d];
        double[][] curvature = new double[d][d];
        for (int i = 0, at = 2; i < d; i++) {
            slope[i] = fit[at++];
            for (int j = 0; j <= i; j++) {
                curvature[i][j] = fit[at];
                curvature[j][i] = fit[at++];
            }
        }
        return new Surface(
                gaussian, gaussianValues.length == 0 ? 0 : fit[1], anchor, fit[0] - fit[1] * centre, slope, curvature);
    }

    @Override
    public List<Network.Parameter> parameters() {
        return gaussian.parameters();
    }

    @Override
    public LogDensity newEvaluator() {
        LogDensity evaluator = gaussian.newEvaluator();
        return LogDensity.of(
                slope.length,
                (position, gradientOut) -> {
                    double value = at(position, gradientOut, evaluator::at);
                    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
                },
                evaluator::loosen);
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        return at(parameters, gradientOut, gaussian::value);
    }

    @Override
    public boolean hasGradient() {
        return power == 0 || gaussian.hasGradient();
    }

    private double at(double[] parameters, double @Nullable [] gradient, LogDensity.Evaluation inner) {
        double value = power == 0 ? 0 : power * inner.at(parameters, gradient);
        double[] z = anchor.of(parameters);
        double[] bend =
                Arrays.stream(curvature).mapToDouble(row -> Vectors.dot(row, z)).toArray();
        if (gradient != null) {
            Arrays.setAll(gradient, i -> power == 0 ? 0 : power * gradient[i]);
            anchor.pullBack(parameters, Vectors.plus(slope, 1, bend), gradient);
        }
        return value + level + Vectors.dot(Vectors.plus(slope, 0.5, bend), z);
    }
}
