package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import java.util.List;
import org.entromatch.inference.internal.likelihood.Adjustment;
import org.entromatch.inference.internal.likelihood.GaussianPrediction;

/**
 * Pins predicted Gaussians to simulated ones at an anchor, and follows their slopes from there. The fast model still
 * supplies the shape and the gradients.
 *
 * @param levels by cohort and time
 * @param slopes by the anchor's axis, then as the levels; none for constant offsets
 */
record Offsets(Displacement displacement, Offset[][] levels, List<Offset[][]> slopes) {
    Adjustment newAdjustment() {
        return new Applied(levels[0][0].shift().length);
    }

    private final class Applied implements Adjustment {
        private final int k;
        private final Offset current;
        private final Offset currentAdjoint;
        private final double[][] product;
        private final double[][] pulled;
        private final double[] byDisplacement = new double[slopes.size()];
        private double[] parameters = {};
        private double[] moved = {};

        Applied(int k) {
            this.k = k;
            current = Offset.zero(k);
            currentAdjoint = Offset.zero(k);
            product = new double[k][k];
            pulled = new double[k][k];
        }

        @Override
        public void begin(double[] at) {
            parameters = at;
            moved = slopes.isEmpty() ? moved : displacement.of(at);
            Arrays.fill(byDisplacement, 0);
        }

        @Override
        public void apply(int cohort, int time, GaussianPrediction raw, GaussianPrediction adjusted) {
            current.clear();
            current.add(1, levels[cohort][time]);
            for (int axis = 0; axis < slopes.size(); axis++) {
                current.add(moved[axis], slopes.get(axis)[cohort][time]);
            }
            for (int i = 0; i < k; i++) {
                adjusted.mean()[i] = raw.mean()[i] + current.shift()[i];
            }
            multiply(current.factor(), false, raw.covariance(), false, product);
            multiply(product, false, current.factor(), true, adjusted.covariance());
        }

        /** With adjoint A of {@code L S Lᵀ}: that of L is {@code 2 A L S}, and that of S is {@code Lᵀ A L}. */
        @Override
        public void reverse(int cohort, int time, GaussianPrediction adjoint) {
            multiply(adjoint.covariance(), false, product, false, pulled);
            for (int i = 0; i < k; i++) {
                currentAdjoint.shift()[i] = adjoint.mean()[i];
                for (int j = 0; j <= i; j++) {
                    currentAdjoint.factor()[i][j] = 2 * pulled[i][j];
                }
            }
            for (int axis = 0; axis < slopes.size(); axis++) {
                byDisplacement[axis] += currentAdjoint.dot(slopes.get(axis)[cohort][time]);
            }
            multiply(adjoint.covariance(), false, current.factor(), false, pulled);
            multiply(current.factor(), true, pulled, false, adjoint.covariance());
        }

        @Override
        public void addGradient(double[] gradient) {
            if (!slopes.isEmpty()) {
                displacement.pullBack(parameters, byDisplacement, gradient);
            }
        }

        /** Skips zeros, since the entries of an observable that is not measured may be undefined. */
        private void multiply(double[][] a, boolean transposeA, double[][] b, boolean transposeB, double[][] out) {
            for (int i = 0; i < k; i++) {
                for (int j = 0; j < k; j++) {
                    double total = 0;
                    for (int l = 0; l < k; l++) {
                        double left = transposeA ? a[l][i] : a[i][l];
                        double right = transposeB ? b[j][l] : b[l][j];
                        total += left == 0 || right == 0 ? 0 : left * right;
                    }
                    out[i][j] = total;
                }
            }
        }
    }
}
