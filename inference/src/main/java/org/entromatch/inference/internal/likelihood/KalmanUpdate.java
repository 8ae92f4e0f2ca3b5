package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.observation.ObservationModels;
import org.entromatch.forward.internal.ode.AdjointTape;

/**
 * Conditions a {@link Packed} Gaussian, with mean z and covariance P, on one noisy look at one of its coordinates, and
 * undoes that for the gradient. One thread's.
 *
 * <p>Let g be that coordinate's column of P, r the residual and s its variance. Then {@code z += α g} and {@code P -= β
 * g gᵀ}. For a measured value, {@code α = r/s} and {@code β = 1/s}. For a censored one they match the moments of the
 * truncated Gaussian, as in the Tobit Kalman filter: with {@code u = ±r/√s} and {@code λ = φ(u)/Φ(u)}, {@code α =
 * ∓λ/√s} and {@code β = λ(u + λ)/s}.
 */
final class KalmanUpdate {
    private static final double[] STANDARD = {0, 1};

    /** The column g of the last update. */
    final double[] column;

    private final int d;
    private final AdjointTape tape;
    private final double[] pull;

    KalmanUpdate(int dimension, AdjointTape tape) {
        d = dimension;
        this.tape = tape;
        column = new double[d];
        pull = new double[d];
    }

    /** The standardised residual; for a censored value, its mean given the side. */
    static double innovation(double residual, double variance, int side) {
        return side == 0 ? residual / Math.sqrt(variance) : side * hazard(-side * residual / Math.sqrt(variance));
    }

    private static double hazard(double u) {
        return Math.exp(
                ObservationModels.NORMAL.logDensity(u, STANDARD) - ObservationModels.NORMAL.logCdf(u, STANDARD));
    }

    /**
     * Returns the look's log density or log probability.
     *
     * @param side as {@link Censoring#side}
     */
    double condition(double[] joint, int measured, double residual, double variance, int side) {
        for (int i = 0; i < d; i++) {
            column[i] = joint[Packed.index(d, i, measured)];
        }
        tape.push(column);
        tape.push(residual);
        tape.push(variance);
        tape.push(side);
        double u = side == 0 ? 0 : -side * residual / Math.sqrt(variance);
        double hazard = side == 0 ? 0 : hazard(u);
        double shift = side == 0 ? residual : side * hazard * Math.sqrt(variance);
        double learned = side == 0 ? 1 : hazard * (u + hazard);
        int at = d;
        for (int i = 0; i < d; i++) {
            double gain = column[i] / variance;
            joint[i] += gain * shift;
            for (int j = 0; j <= i; j++) {
                joint[at++] -= learned * gain * column[j];
            }
        }
        return side == 0
                ? -0.5 * (Readout.LOG_TWO_PI + Math.log(variance) + residual * residual / variance)
                : ObservationModels.NORMAL.logCdf(u, STANDARD);
    }

    /**
     * Undoes the last update on the tape, whose result had a weight of one. Returns the adjoint of the error's variance.
     */
    double reverse(double[] adjoint, int measured) {
        int side = (int) tape.pop();
        double variance = tape.pop();
        double residual = tape.pop();
        tape.pop(column);
        Arrays.fill(pull, 0);
        int at = d;
        for (int i = 0; i < d; i++) {
            for (int j = 0; j <= i; j++) {
                pull[i] += adjoint[at] * column[j];
                pull[j] += adjoint[at++] * column[i];
            }
        }
        double ofAlpha = Vectors.dot(column, adjoint);
        double ofBeta = -0.5 * Vectors.dot(column, pull);
        double alpha = residual / variance;
        double beta = 1 / variance;
        double ofResidual = ofAlpha / variance - alpha;
        double ofVariance = (-ofBeta / variance - ofAlpha * alpha - 0.5) / variance + 0.5 * alpha * alpha;
        if (side != 0) {
            double sd = Math.sqrt(variance);
            double u = -side * residual / sd;
            double hazard = hazard(u);
            double learned = hazard * (u + hazard);
            alpha = side * hazard / sd;
            beta = learned / variance;
            double ofU = hazard
                    - ofAlpha * side * learned / sd
                    + ofBeta * (hazard * (1 - learned) - learned * (u + hazard)) / variance;
            ofResidual = -side * ofU / sd;
            ofVariance = -(0.5 * ofU * u + 0.5 * ofAlpha * alpha + ofBeta * beta) / variance;
        }
        for (int i = 0; i < d; i++) {
            adjoint[Packed.index(d, i, measured)] += adjoint[i] * alpha - pull[i] * beta;
        }
        adjoint[Packed.index(d, measured, measured)] += ofVariance;
        adjoint[measured] -= ofResidual;
        return ofVariance;
    }
}
