package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.ode.AdjointTape;

/**
 * Conditions a {@link Packed} Gaussian, with mean z and covariance P, on one noisy look at one of its coordinates, and
 * undoes that for the gradient. One thread's.
 *
 * <p>Let g be that coordinate's column of P, r the residual and s its variance. Then {@code z += α g} and {@code P -= β
 * g gᵀ}. For a measured value, {@code α = r/s} and {@code β = 1/s}. For a censored one they match the moments of the
 * truncated Gaussian, as in the Tobit Kalman filter: {@code α√s} is the mean of the standardised {@link Truncation},
 * and {@code βs} the share of its variance that is lost.
 */
final class KalmanUpdate {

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

    /** The standardised residual; for a censored value, its mean given the range. */
    static double innovation(double residual, double variance, int side, double width) {
        return side == 0
                ? residual / Math.sqrt(variance)
                : side * truncation(residual, variance, side, width).hazard();
    }

    /** Whether the mean lies in a censored value's range. */
    static boolean isWithin(double residual, int side, double width) {
        return side * residual < 0 && Math.abs(residual) <= width;
    }

    private static Truncation truncation(double residual, double variance, int side, double width) {
        double sd = Math.sqrt(variance);
        return Truncation.of(-side * residual / sd, width / sd);
    }

    /**
     * Returns the look's log density or log probability.
     *
     * @param side as {@link Censoring#side}
     * @param width as {@link Censoring#width}
     */
    double condition(double[] joint, int measured, double residual, double variance, int side, double width) {
        for (int i = 0; i < d; i++) {
            column[i] = joint[Packed.index(d, i, measured)];
        }
        tape.push(column);
        tape.push(residual);
        tape.push(variance);
        tape.push(side);
        tape.push(width);
        Truncation range = side == 0 ? null : truncation(residual, variance, side, width);
        double shift = range == null ? residual : side * range.hazard() * Math.sqrt(variance);
        double learned = range == null ? 1 : range.learned();
        int at = d;
        for (int i = 0; i < d; i++) {
            double gain = column[i] / variance;
            joint[i] += gain * shift;
            for (int j = 0; j <= i; j++) {
                joint[at++] -= learned * gain * column[j];
            }
        }
        return range == null
                ? -0.5 * (Readout.LOG_TWO_PI + Math.log(variance) + residual * residual / variance)
                : range.logMass();
    }

    /**
     * Undoes the last update on the tape, whose result had a weight of one. Returns the adjoint of the error's variance.
     */
    double reverse(double[] adjoint, int measured) {
        double width = tape.pop();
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
            Truncation range = truncation(residual, variance, side, width);
            alpha = side * range.hazard() / sd;
            beta = range.learned() / variance;
            double ofHigh = range.slope(range.high(), ofAlpha * side / sd, ofBeta / variance);
            double ofLow = -range.slope(range.low(), ofAlpha * side / sd, ofBeta / variance);
            double ofEdges = ofHigh * range.high().at() + ofLow * range.low().at();
            ofResidual = -side * (ofHigh + ofLow) / sd;
            ofVariance = -(0.5 * ofEdges + 0.5 * ofAlpha * alpha + ofBeta * beta) / variance;
        }
        for (int i = 0; i < d; i++) {
            adjoint[Packed.index(d, i, measured)] += adjoint[i] * alpha - pull[i] * beta;
        }
        adjoint[Packed.index(d, measured, measured)] += ofVariance;
        adjoint[measured] -= ofResidual;
        return ofVariance;
    }
}
