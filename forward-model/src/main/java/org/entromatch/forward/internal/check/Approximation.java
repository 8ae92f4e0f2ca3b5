package org.entromatch.forward.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.Moments;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.GaussianCourse;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;

/**
 * One method's Gaussians, measured against simulation.
 *
 * @param distances each path's squared Mahalanobis distance at the last time, ascending
 * @param freedom the rank of the last covariance, which conservation laws lower
 */
public record Approximation(
        Method method, Moments moments, double[] distances, int freedom, MomentAgreement agreement) {
    /** In correlation units: a direction with less variance has none. */
    private static final double NO_VARIANCE = 1e-9;

    /** Throws a {@link NumericalException} if the method's equations cannot be solved. */
    public static Approximation of(Network network, Solver solver, Simulated truth) {
        Dynamics dynamics = Dynamics.of(network, solver, List.of());
        double[] times = truth.times();
        GaussianCourse.Result course = new GaussianCourse(dynamics)
                .solve(new double[0], Protocol.of(dynamics.model(), times), Dynamics.PATIENT);
        Moments moments = new Moments(truth.names(), times, course.mean(), course.covariance(), course.warnings());
        List<double[]> whitening = whitening(moments, truth);
        double[] mean = moments.mean()[times.length - 1];
        double[] distances = Arrays.stream(truth.last())
                .mapToDouble(path -> {
                    double[] deviation = path.clone();
                    Vectors.addScaled(deviation, -1, mean);
                    return whitening.stream()
                            .mapToDouble(row -> Math.pow(Vectors.dot(row, deviation), 2))
                            .sum();
                })
                .sorted()
                .toArray();
        return new Approximation(
                solver.method(),
                moments,
                distances,
                whitening.size(),
                agreement(moments, truth, ks(distances, whitening.size())));
    }

    private static MomentAgreement agreement(Moments moments, Simulated truth, double ks) {
        double squares = 0;
        double ratios = 0;
        double misses = 0;
        int count = 0;
        for (int time = 0; time < truth.times().length; time++) {
            for (int i = 0; i < truth.names().size(); i++) {
                if (truth.varies(time, i)) {
                    double ratio = moments.sd(time, i) / truth.sd()[time][i];
                    squares += Math.pow((moments.mean()[time][i] - truth.mean()[time][i]) / truth.sd()[time][i], 2);
                    ratios += ratio;
                    misses += Math.abs(ratio - 1);
                    count++;
                }
            }
        }
        return new MomentAgreement(Math.sqrt(squares / count), ratios / count, misses / count, ks, truth.paths());
    }

    /** Rows that turn a deviation at the last time into independent standard normals. */
    private static List<double[]> whitening(Moments moments, Simulated truth) {
        int last = moments.times().length - 1;
        int[] varying = IntStream.range(0, truth.names().size())
                .filter(i -> truth.varies(last, i) && moments.sd(last, i) > 0)
                .toArray();
        int k = varying.length;
        DMatrixRMaj correlation = new DMatrixRMaj(k, k);
        for (int a = 0; a < k; a++) {
            for (int b = 0; b < k; b++) {
                correlation.set(
                        a,
                        b,
                        moments.covariance()[last][varying[a]][varying[b]]
                                / (moments.sd(last, varying[a]) * moments.sd(last, varying[b])));
            }
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(k, true, true);
        List<double[]> rows = new ArrayList<>();
        if (k == 0 || !eigen.decompose(correlation)) {
            return rows;
        }
        for (int direction = 0; direction < k; direction++) {
            double variance = eigen.getEigenvalue(direction).real;
            if (variance > NO_VARIANCE) {
                double[] row = new double[truth.names().size()];
                for (int a = 0; a < k; a++) {
                    row[varying[a]] = eigen.getEigenVector(direction).get(a)
                            / (moments.sd(last, varying[a]) * Math.sqrt(variance));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    private static double ks(double[] sorted, int freedom) {
        if (freedom == 0) {
            return Double.NaN;
        }
        double largest = 0;
        for (int i = 0; i < sorted.length; i++) {
            double expected = sorted[i] > 1e4 * freedom ? 1 : Gamma.regularizedGammaP(freedom / 2.0, sorted[i] / 2);
            largest = Math.max(
                    largest, Math.max((i + 1.0) / sorted.length - expected, expected - (double) i / sorted.length));
        }
        return largest;
    }
}
