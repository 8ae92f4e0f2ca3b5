package org.entromatch.forward.internal.stochastic;

import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.Vectors;

/** Running means and covariances of readouts at each time, by Welford's method. */
public final class SampleMoments {
    private final int size;
    private final boolean covariances;
    private final double[][] means;
    /** Sums of products of deviations: the lower triangle row by row, or the diagonal alone. */
    private final double[][] scatter;

    private final double[] deviation;
    private long count;

    SampleMoments(int times, int size, boolean covariances) {
        this.size = size;
        this.covariances = covariances;
        means = new double[times][size];
        scatter = new double[times][covariances ? Packed.size(size) - size : size];
        deviation = new double[size];
    }

    void add(double[][] path) {
        merge(path, 1);
    }

    SampleMoments absorb(SampleMoments other) {
        merge(other.means, other.count);
        for (int time = 0; time < means.length; time++) {
            Vectors.addScaled(scatter[time], 1, other.scatter[time]);
        }
        return this;
    }

    private void merge(double[][] otherMeans, long otherCount) {
        double share = (double) otherCount / (count + otherCount);
        double weight = count * share;
        count += otherCount;
        for (int time = 0; time < means.length; time++) {
            int at = 0;
            for (int i = 0; i < size; i++) {
                deviation[i] = otherMeans[time][i] - means[time][i];
                means[time][i] += share * deviation[i];
                for (int j = covariances ? 0 : i; j <= i; j++) {
                    scatter[time][at++] += weight * deviation[i] * deviation[j];
                }
            }
        }
    }

    public double mean(int time, int readout) {
        return means[time][readout];
    }

    /** With divisor n - 1. NaN for two different readouts, unless covariances were asked for. */
    public double covariance(int time, int i, int j) {
        if (!covariances && i != j) {
            return Double.NaN;
        }
        return scatter[time][covariances ? Packed.index(size, i, j) - size : i] / Math.max(1, count - 1);
    }

    /** By time and readout. */
    public double[][] means() {
        return means;
    }

    /** By time and two readouts. */
    public double[][][] covariances() {
        double[][][] all = new double[means.length][size][size];
        for (int time = 0; time < all.length; time++) {
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    all[time][i][j] = covariance(time, i, j);
                }
            }
        }
        return all;
    }
}
