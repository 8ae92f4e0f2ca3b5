package org.entromatch.inference.internal.sample.transport;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.inference.internal.density.Gaussian;

/**
 * Straightens a density along one coordinate {@code t}. The others become {@code f(t) + L(t) y / sd}, where {@code f}
 * and {@code L Lᵀ} are splines through the modes and covariances of slices. So every slice of the new density is near
 * the same Gaussian.
 */
final class Ridge implements Warp {
    private final int axis;
    private final double[] sds;
    private final Spline[] centre;
    /** The lower triangle of {@code L}, with logarithms on the diagonal. */
    private final Spline[][] root;

    /** From three or more sections in ascending order. */
    Ridge(int axis, double[] sds, List<CrossSection> sections) {
        this.axis = axis;
        this.sds = sds;
        double[] knots = sections.stream().mapToDouble(CrossSection::place).toArray();
        Function<ToDoubleFunction<Gaussian>, Spline> spline = entry -> Spline.through(
                knots,
                sections.stream().map(CrossSection::gaussian).mapToDouble(entry).toArray());
        centre = new Spline[sds.length];
        root = new Spline[sds.length][];
        for (int i = 0; i < sds.length; i++) {
            int row = i;
            centre[i] = spline.apply(gaussian -> gaussian.mean()[row]);
            root[i] = new Spline[i + 1];
            Arrays.setAll(root[i], j -> spline.apply(g -> j == row ? Math.log(g.root(row, j)) : g.root(row, j)));
        }
    }

    @Override
    public double[] apply(double[] position) {
        double t = position[axis];
        double[] across = Slice.without(position, axis);
        double[] result = new double[across.length];
        for (int i = 0; i < result.length; i++) {
            result[i] = centre[i].value(t);
            for (int j = 0; j <= i; j++) {
                result[i] += factor(i, j, t) * across[j];
            }
        }
        return Slice.with(result, axis, t);
    }

    @Override
    public LogDensity pull(LogDensity density) {
        double[] gradient = new double[density.dimension()];
        return LogDensity.of(
                gradient.length,
                (position, gradientOut) -> {
                    double value = density.at(apply(position), gradientOut == null ? null : gradient);
                    for (int i = 0; i < sds.length; i++) {
                        value += root[i][i].value(position[axis]) - Math.log(sds[i]);
                    }
                    if (gradientOut != null) {
                        System.arraycopy(pullGradient(position, gradient), 0, gradientOut, 0, gradient.length);
                    }
                    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
                },
                density::loosen);
    }

    private double[] pullGradient(double[] position, double[] gradient) {
        double t = position[axis];
        double[] across = Slice.without(position, axis);
        double[] outer = Slice.without(gradient, axis);
        double[] inner = new double[across.length];
        double along = gradient[axis];
        for (int i = 0; i < across.length; i++) {
            along += outer[i] * centre[i].slope(t) + root[i][i].slope(t);
            for (int j = 0; j <= i; j++) {
                double factor = factor(i, j, t);
                inner[j] += outer[i] * factor;
                along += outer[i] * across[j] * root[i][j].slope(t) * (i == j ? factor : 1 / sds[j]);
            }
        }
        return Slice.with(inner, axis, along);
    }

    private double factor(int i, int j, double t) {
        double entry = root[i][j].value(t);
        return (i == j ? Math.exp(entry) : entry) / sds[j];
    }
}
