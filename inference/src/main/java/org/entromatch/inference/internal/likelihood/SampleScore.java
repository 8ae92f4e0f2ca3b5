package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.observation.Observable;
import org.jspecify.annotations.Nullable;

/**
 * The Gaussian log density of a {@link Sample}, {@code -(n log det 2πS + tr S⁻¹M) / 2} with M the second moment about
 * the predicted mean. Observables are taken in order, and one with no variance left must agree. One thread's.
 */
final class SampleScore {
    private final List<Observable> observables;
    /** Row a turns the residuals into what is new in observable a, given those before it. */
    private final double[][] innovation;

    private final double[] inverseVariance;
    private final double[] residual;
    private final double[][] precision;
    private final double[][] product;
    private final double[] pulled;

    SampleScore(List<Observable> observables) {
        this.observables = observables;
        int k = observables.size();
        innovation = new double[k][k];
        inverseVariance = new double[k];
        residual = new double[k];
        precision = new double[k][k];
        product = new double[k][k];
        pulled = new double[k];
    }

    /**
     * The log density. Its derivatives are added to the adjoint, if there is one.
     *
     * @param errors the share of each variance that is measurement error
     * @param terms the size of the terms in each signal's variance
     */
    double add(
            Sample sample,
            double time,
            GaussianPrediction prediction,
            double[] errors,
            double[] terms,
            @Nullable GaussianPrediction adjoint) {
        int[] observed = sample.observed();
        double total = sample.logJacobian();
        for (int a = 0; a < observed.length; a++) {
            int i = observed[a];
            Observable observable = observables.get(i);
            Readout.requireFiniteMean(observable, time, prediction.mean()[i]);
            residual[a] = sample.mean()[a] - prediction.mean()[i];
            double own = prediction.covariance()[i][i];
            double left = orthogonalise(a, observed, prediction.covariance()[i]);
            double variance = Readout.variance(
                    observable, time, left - errors[i], errors[i], Math.max(terms[i], own - errors[i]));
            double miss = 0;
            double scatter = 0;
            for (int b = 0; b <= a; b++) {
                miss += innovation[a][b] * residual[b];
                for (int c = 0; c <= a; c++) {
                    scatter += innovation[a][b] * sample.scatter()[b][c] * innovation[a][c];
                }
            }
            double meanSquare = miss * miss + Math.max(0, scatter) / sample.count();
            inverseVariance[a] = variance > 0 ? 1 / variance : 0;
            if (variance > 0) {
                total -= 0.5 * sample.count() * (Readout.LOG_TWO_PI + Math.log(variance) + meanSquare / variance);
            } else {
                Readout.requireAgreement(
                        observable,
                        time,
                        Math.sqrt(meanSquare),
                        Math.abs(sample.mean()[a]) + Math.sqrt(Math.max(terms[i], own)));
            }
        }
        if (adjoint != null) {
            differentiate(sample, adjoint);
        }
        return total;
    }

    /** Fills row a of the innovations, and returns the variance that is left. */
    private double orthogonalise(int a, int[] observed, double[] covariances) {
        Arrays.fill(innovation[a], 0);
        innovation[a][a] = 1;
        double left = covariances[observed[a]];
        for (int b = 0; b < a; b++) {
            double shared = 0;
            for (int c = 0; c <= b; c++) {
                shared += innovation[b][c] * covariances[observed[c]];
            }
            Vectors.addScaled(innovation[a], -shared * inverseVariance[b], innovation[b]);
            left -= shared * shared * inverseVariance[b];
        }
        return left;
    }

    /** By the mean, {@code n S⁻¹ r}; by the covariance, {@code (S⁻¹ M S⁻¹ - n S⁻¹) / 2}. */
    private void differentiate(Sample sample, GaussianPrediction adjoint) {
        int[] observed = sample.observed();
        int k = observed.length;
        for (int a = 0; a < k; a++) {
            Arrays.fill(precision[a], 0);
            for (int c = a; c < k; c++) {
                Vectors.addScaled(precision[a], innovation[c][a] * inverseVariance[c], innovation[c]);
            }
            pulled[a] = 0;
            for (int b = 0; b < k; b++) {
                pulled[a] += precision[a][b] * residual[b];
                product[a][b] = Vectors.dot(sample.scatter()[b], precision[a]);
            }
            adjoint.mean()[observed[a]] += sample.count() * pulled[a];
        }
        for (int a = 0; a < k; a++) {
            for (int b = 0; b < k; b++) {
                double entry = sample.count() * (pulled[a] * pulled[b] - precision[a][b]);
                for (int c = 0; c < k; c++) {
                    entry += product[a][c] * precision[b][c];
                }
                adjoint.covariance()[observed[a]][observed[b]] += 0.5 * entry;
            }
        }
    }
}
