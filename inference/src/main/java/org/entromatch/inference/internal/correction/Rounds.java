package org.entromatch.inference.internal.correction;

import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.optimize.LocalSearch;
import org.entromatch.inference.internal.optimize.Optimum;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.prior.Priors;
import org.entromatch.inference.internal.work.Work;

/** Simulates at the estimate, refits, and repeats until the estimate stays where it was simulated. */
final class Rounds {
    private static final int MAX_ROUNDS = 14;
    /** In any unconstrained coordinate: a calibration says little about places further off. */
    private static final double LONGEST_STEP = 1;
    /** In posterior sd. Under this the next round uses all the paths. */
    private static final double NEAR = 4;
    /** In posterior sd, on top of what the simulation's own error explains. */
    private static final double SETTLED = 0.5;

    /** The last round's result. */
    record Outcome(
            SnapshotCalibrator.Calibration calibration,
            Posterior posterior,
            Optimum optimum,
            int rounds,
            boolean settled) {
        Gaussian spread(boolean withMonteCarlo) {
            return calibration.sandwich().spread(optimum.gaussian(), withMonteCarlo);
        }
    }

    private Rounds() {}

    static Outcome run(
            SnapshotCalibrator calibrator, SimulationBudget budget, Priors priors, Optimum start, Work work) {
        Gaussian anchor = start.gaussian();
        boolean thorough = calibrator.isUnbiased();
        double[] lastStep = new double[anchor.dimension()];
        double caution = 1;
        for (int round = 1; ; round++) {
            work.progress().report("checking against simulation", round - 1, MAX_ROUNDS);
            Work own = work.in("round " + round);
            SnapshotCalibrator.Calibration calibration =
                    calibrator.at(new Displacement(priors, anchor), thorough, own.in("simulation"));
            Posterior posterior = new Posterior(calibration.likelihood(), priors);
            if (calibrator.isUnbiased()) {
                return new Outcome(calibration, posterior, start, round, true);
            }
            Gaussian guess = anchor;
            Optimum optimum = own.in("refit").evaluating(posterior::newDensity, densities -> {
                LogDensity density = densities.get();
                return LocalSearch.LBFGS.summit(density, LocalSearch.LBFGS.refine(density, guess));
            });
            if (!Double.isFinite(optimum.top().value())) {
                throw new NumericalException("the corrected likelihood cannot be computed at the estimate");
            }
            double[] step = Vectors.plus(optimum.position(), -1, anchor.mean());
            double[] sds =
                    calibration.sandwich().spread(optimum.gaussian(), true).sds();
            double[] noise = calibration.sandwich().monteCarloSds();
            double distance = IntStream.range(0, step.length)
                    .mapToDouble(i -> (Math.abs(step[i]) - 2 * noise[i]) / sds[i])
                    .max()
                    .orElseThrow();
            boolean settled = thorough && distance < SETTLED;
            if (settled
                    || round == MAX_ROUNDS
                    || budget.isExhausted()
                    || !calibration.doubts().isEmpty()) {
                return new Outcome(calibration, posterior, optimum, round, settled);
            }
            thorough = distance < NEAR || round >= MAX_ROUNDS / 2;
            // A step that mostly undoes the last one has overshot.
            double[] whitened = optimum.gaussian().whiten(Vectors.plus(optimum.position(), 1, step));
            double[] before = optimum.gaussian().whiten(Vectors.plus(optimum.position(), 1, lastStep));
            caution = Vectors.dot(whitened, before) < -0.6 * Vectors.dot(before, before)
                    ? caution / 2
                    : Math.min(1, 1.5 * caution);
            lastStep = Vectors.times(Math.min(caution, LONGEST_STEP / Vectors.largestMagnitude(step)), step);
            anchor = optimum.gaussian().movedTo(Vectors.plus(anchor.mean(), 1, lastStep));
        }
    }
}
