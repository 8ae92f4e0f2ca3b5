package org.entromatch.forward.internal.check;

import java.util.Locale;

/**
 * How near a Gaussian course is to simulation, over the states and times at which the paths vary.
 *
 * @param meanError the root mean square of (approximate mean - simulated mean) / simulated sd
 * @param sdRatio the average of approximate sd / simulated sd
 * @param sdError the average distance of that ratio from one, in which errors of both signs do not cancel
 * @param ks the Kolmogorov-Smirnov distance between the paths' last {@code (x-m)ᵀ C⁻¹ (x-m)} and χ²
 */
public record MomentAgreement(double meanError, double sdRatio, double sdError, double ks, int paths) {
    public static final MomentAgreement UNKNOWN =
            new MomentAgreement(Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0);

    /** In a word. */
    public enum Grade {
        GOOD,
        FAIR,
        POOR;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** About the size that Monte Carlo error alone gives each measure. */
    public double noise() {
        return 1 / Math.sqrt(paths);
    }

    /** Of the mean and sd, with an allowance for Monte Carlo error. */
    public Grade grade() {
        double worst = Math.max(meanError, sdError) - 2 * noise();
        if (worst <= 0.03) {
            return Grade.GOOD;
        }
        return worst <= 0.15 ? Grade.FAIR : Grade.POOR;
    }

    public boolean looksGaussian() {
        return ks - 2 * noise() <= 0.05;
    }
}
