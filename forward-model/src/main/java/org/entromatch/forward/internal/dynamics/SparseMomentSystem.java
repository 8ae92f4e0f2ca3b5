package org.entromatch.forward.internal.dynamics;

import java.util.Arrays;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.MomentEquations.Entry;

/** Forms {@code J C + C Jᵀ + X} by loops over the entries of J, in time proportional to n times their number. */
final class SparseMomentSystem extends MomentSystem {
    private final int n;
    private final Entry[] jacobian;
    private final int[] diffusion;
    private final double[] averages;
    private final double[] averageAdjoints;
    private final double[][] covariance;
    private final double[][] weight;
    private final double[][] flow;

    SparseMomentSystem(MomentEquations equations, Slots slots) {
        super(equations, slots, 1);
        n = equations.names.size();
        jacobian = equations.jacobian.toArray(Entry[]::new);
        diffusion = equations.diffusion.stream()
                .mapToInt(entry -> Packed.index(n, entry.row(), entry.column()))
                .toArray();
        averages = new double[equations.function.outputCount()];
        averageAdjoints = new double[averages.length];
        covariance = new double[n][n];
        weight = new double[n][n];
        flow = new double[n][n];
    }

    @Override
    public void derivative(double time, double[] y, double[] slope) {
        begin(time, y);
        for (int e = 0; e < jacobian.length; e++) {
            Vectors.addScaled(flow[jacobian[e].row()], averages[n + e], covariance[jacobian[e].column()]);
        }
        System.arraycopy(averages, 0, slope, 0, n);
        int at = n;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                slope[at++] = flow[i][j] + flow[j][i];
            }
        }
        for (int e = 0; e < diffusion.length; e++) {
            slope[diffusion[e]] += averages[n + jacobian.length + e];
        }
    }

    @Override
    void reverse(double time, double[] y, double[] weights, double[] product, boolean toSlots) {
        begin(time, y);
        Packed.unpackCovariance(weights, weight);
        for (int i = 0; i < n; i++) {
            weight[i][i] *= 2;
        }
        System.arraycopy(weights, 0, averageAdjoints, 0, n);
        for (int e = 0; e < jacobian.length; e++) {
            double[] row = weight[jacobian[e].row()];
            averageAdjoints[n + e] = Vectors.dot(row, covariance[jacobian[e].column()]);
            Vectors.addScaled(flow[jacobian[e].column()], averages[n + e], row);
        }
        for (int e = 0; e < diffusion.length; e++) {
            averageAdjoints[n + jacobian.length + e] = weights[diffusion[e]];
        }
        super.reverse(time, y, averageAdjoints, product, toSlots);
        int at = n;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                product[at++] += flow[i][j] + flow[j][i];
            }
            product[at++] += flow[i][i];
        }
    }

    private void begin(double time, double[] y) {
        super.derivative(time, y, averages);
        Packed.unpackCovariance(y, covariance);
        for (double[] row : flow) {
            Arrays.fill(row, 0);
        }
    }
}
