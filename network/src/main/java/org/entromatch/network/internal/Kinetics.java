package org.entromatch.network.internal;

import java.util.random.RandomGenerator;

/**
 * A gene's decay and noise. Each variance is a power of {@code (level + FLOOR) / TYPICAL}: 0 for additive noise, 1 for
 * counting noise, 2 for proportional noise.
 *
 * @param logDecay per median step
 * @param logProcess the variance that process noise leaves after a median step, at the typical level
 * @param logMeasurement the variance of a measurement at the typical level
 */
record Kinetics(
        double logDecay, double logProcess, double processPower, double logMeasurement, double measurementPower) {
    static final double FLOOR = 0.05;
    static final double TYPICAL = 0.6;
    static final Kinetics CENTRE = new Kinetics(Math.log(0.7), Math.log(0.003), 1, Math.log(0.003), 1);

    private static final double DECAY_SD = 1;
    private static final double VARIANCE_SD = 2;
    /** Keeps the filter well conditioned on data without noise. */
    private static final double MIN_VARIANCE = 1e-8;

    /**
     * The exact solution of the moment equations over each step: the mean becomes {@code kept * mean + early * (steady
     * level in the first half) + late * (that in the second)}, and the variance {@code kept² * variance + process}. At
     * the start of a series nothing is kept, and {@code process} is the initial variance.
     */
    record Steps(double[] kept, double[] early, double[] late, double[] process, double[] measurement) {}

    static double logLevel(double level) {
        return Math.log((Math.max(level, 0) + FLOOR) / TYPICAL);
    }

    double decay() {
        return Math.exp(logDecay);
    }

    /** The variance at which process noise and decay balance, at the typical level. */
    double stationaryVariance() {
        return Math.exp(logProcess) / -Math.expm1(-2 * decay());
    }

    double logPrior() {
        if (Math.abs(processPower - 1) > 1 || Math.abs(measurementPower - 1) > 1) {
            return Double.NEGATIVE_INFINITY;
        }
        double decay = (logDecay - CENTRE.logDecay) / DECAY_SD;
        double process = (logProcess - CENTRE.logProcess) / VARIANCE_SD;
        double measurement = (logMeasurement - CENTRE.logMeasurement) / VARIANCE_SD;
        return -0.5 * (decay * decay + process * process + measurement * measurement);
    }

    /** A symmetric proposal. */
    Kinetics nudged(RandomGenerator random) {
        double size = Math.exp(-2.5 * random.nextDouble());
        return new Kinetics(
                logDecay + nudge(0.7 * size, random),
                logProcess + nudge(1.5 * size, random),
                processPower + nudge(size, random),
                logMeasurement + nudge(1.5 * size, random),
                measurementPower + nudge(size, random));
    }

    private static double nudge(double sd, RandomGenerator random) {
        return random.nextBoolean() ? sd * random.nextGaussian() : 0;
    }

    Steps steps(Setting setting, int gene) {
        double[] step = setting.panel().step();
        double[] level = setting.logLevel(gene);
        GeneProfile profile = setting.panel().profiles().get(gene);
        int rows = step.length;
        var steps = new Steps(new double[rows], new double[rows], new double[rows], new double[rows], new double[rows]);
        double stationary = stationaryVariance();
        double half = 1;
        for (int row = 0; row < rows; row++) {
            steps.measurement[row] = Math.exp(logMeasurement + measurementPower * level[row])
                    + profile.samplingVariance()[row]
                    + MIN_VARIANCE;
            if (step[row] == 0) {
                steps.process[row] = profile.startVariance();
            } else {
                if (step[row] != step[row - 1]) {
                    half = Math.exp(-0.5 * decay() * step[row]);
                }
                double kept = half * half;
                steps.kept[row] = kept;
                steps.early[row] = half - kept;
                steps.late[row] = 1 - half;
                steps.process[row] =
                        stationary * (1 - kept * kept) * Math.exp(processPower * 0.5 * (level[row - 1] + level[row]));
            }
        }
        return steps;
    }
}
