package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.jspecify.annotations.Nullable;

/**
 * A power of a likelihood, times a factor whose logarithm is {@code level + slope·z + zᵀ curvature z / 2} in the {@link
 * Displacement} z from an anchor. A power below one widens the posterior along whatever ridges it has.
 */
public record Adjusted(
        Likelihood plain, double power, Displacement anchor, double level, double[] slope, double[][] curvature)
        implements Likelihood {
    public static Adjusted tilted(Likelihood plain, Displacement anchor, double[] slope) {
        return new Adjusted(plain, 1, anchor, 0, slope, new double[slope.length][slope.length]);
    }

    /** The same, raised to a power. It keeps its height at the anchor, so that the evidence stays on its scale. */
    public Adjusted tempered(double factor) {
        return new Adjusted(
                plain,
                factor * power,
                anchor,
                factor * level + (1 - factor) * value(anchor.origin(), null),
                Vectors.times(factor, slope),
                Arrays.stream(curvature).map(row -> Vectors.times(factor, row)).toArray(double[][]::new));
    }

    /**
     * The least-squares fit to some values, at points as written.
     *
     * @param plainValues the plain log-likelihood at those points, whose power is then fitted too; or empty, for a
     *     power of zero
     */
    public static Adjusted fitted(
            Likelihood plain, Displacement anchor, List<double[]> points, double[] values, double[] plainValues) {
        int d = anchor.dimension();
        double[][] design = new double[points.size()][];
        double centre = plainValues.length == 0 ? 0 : StatUtils.mean(plainValues);
        for (int k = 0; k < design.length; k++) {
            double[] z = anchor.of(points.get(k));
            DoubleStream.Builder row =
                    DoubleStream.builder().add(1).add(plainValues.length == 0 ? 0 : plainValues[k] - centre);
            for (int i = 0; i < d; i++) {
                row.add(z[i]);
                for (int j = 0; j <= i; j++) {
                    row.add(z[i] * z[j] / (i == j ? 2 : 1));
                }
            }
            design[k] = row.build().toArray();
        }
        // Where the plain likelihood is itself quadratic the columns are not independent, and any solution serves.
        var inverse = new DMatrixRMaj(design[0].length, design.length);
        CommonOps_DDRM.pinv(new DMatrixRMaj(design), inverse);
        double[] fit = Matrices.product(inverse, DMatrixRMaj.wrap(values.length, 1, values)).data;
        double[] slope = new double[d];
        double[][] curvature = new double[d][d];
        for (int i = 0, at = 2; i < d; i++) {
            slope[i] = fit[at++];
            for (int j = 0; j <= i; j++) {
                curvature[i][j] = fit[at];
                curvature[j][i] = fit[at++];
            }
        }
        return new Adjusted(
                plain, plainValues.length == 0 ? 0 : fit[1], anchor, fit[0] - fit[1] * centre, slope, curvature);
    }

    @Override
    public List<Network.Parameter> parameters() {
        return plain.parameters();
    }

    @Override
    public LogDensity newEvaluator() {
        LogDensity evaluator = plain.newEvaluator();
        return LogDensity.of(
                slope.length,
                (position, gradientOut) -> {
                    double value = adjusted(position, gradientOut, evaluator::at);
                    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
                },
                evaluator::loosen);
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        return adjusted(parameters, gradientOut, plain::value);
    }

    @Override
    public boolean hasGradient() {
        return power == 0 || plain.hasGradient();
    }

    private double adjusted(double[] parameters, double @Nullable [] gradient, LogDensity.Evaluation inner) {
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
