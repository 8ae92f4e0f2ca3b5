package org.entromatch.inference.internal.correction;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.inference.internal.likelihood.Likelihood;

/**
 * What the simulations of one round found, as plain data that can be saved. The matrices are a {@link Sandwich}'s.
 *
 * @param spent of the budget, in this round and those before
 */
record SimulationRecord(
        double[][] information,
        double[][] scatter,
        double[][] monteCarlo,
        long paths,
        List<String> doubts,
        List<String> warnings,
        double spent) {
    static SimulationRecord of(
            Sandwich sandwich, long paths, List<String> doubts, List<String> warnings, SimulationBudget budget) {
        return new SimulationRecord(
                sandwich.information().get2DData(),
                sandwich.scatter().get2DData(),
                sandwich.monteCarlo().get2DData(),
                paths,
                doubts,
                warnings,
                budget.spent());
    }

    /** Also brings the budget up to date, since the simulations may be those of an earlier attempt. */
    SnapshotCalibrator.Calibration calibration(Likelihood corrected, Displacement anchor, SimulationBudget budget) {
        budget.setSpent(spent);
        var sandwich = new Sandwich(
                anchor, new DMatrixRMaj(information), new DMatrixRMaj(scatter), new DMatrixRMaj(monteCarlo));
        return new SnapshotCalibrator.Calibration(corrected, sandwich, paths, doubts, warnings);
    }
}
