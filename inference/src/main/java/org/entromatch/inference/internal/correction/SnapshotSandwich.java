package org.entromatch.inference.internal.correction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.datasets.internal.synthetic.Measurements;
import org.entromatch.forward.internal.network.Family;
import org.entromatch.forward.internal.network.Observable;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.Cohort;
import org.entromatch.inference.internal.likelihood.Prediction;
import org.entromatch.inference.internal.likelihood.Sample;
import org.entromatch.inference.internal.likelihood.SnapshotLikelihood;

/** Sums the {@link Sandwich} of snapshots over their cohorts, from the scores of simulated cells. */
final class SnapshotSandwich {
    private final Displacement anchor;
    private final List<Observable> observables;
    private final boolean sameCells;
    private final Prediction[][] centre;
    private final List<Prediction[][]> derivatives = new ArrayList<>();
    private final Sandwich total;

    /** Moment data score the same cells in several samples, whose scores are then not independent. */
    SnapshotSandwich(SnapshotLikelihood likelihood, Displacement anchor, boolean sameCells) {
        this.anchor = anchor;
        this.sameCells = sameCells;
        observables = likelihood.dynamics().model().network().observables();
        centre = likelihood.predictions(anchor.origin());
        int axes = anchor.dimension();
        for (int axis = 0; axis < axes; axis++) {
            derivatives.add(derivative(likelihood, axis));
        }
        total = new Sandwich(
                anchor, new DMatrixRMaj(axes, axes), new DMatrixRMaj(axes, axes), new DMatrixRMaj(axes, axes));
    }

    private Prediction[][] derivative(SnapshotLikelihood likelihood, int axis) {
        double[] ahead = anchor.along(axis, 0.5, 0.01);
        double[] behind = anchor.along(axis, -0.5, 0.01);
        double distance = anchor.of(ahead)[axis] - anchor.of(behind)[axis];
        Prediction[][] slope = likelihood.predictions(ahead);
        Prediction[][] before = likelihood.predictions(behind);
        for (int cohort = 0; cohort < slope.length; cohort++) {
            for (int time = 0; time < slope[cohort].length; time++) {
                Prediction to = slope[cohort][time];
                Prediction from = before[cohort][time];
                for (int i = 0; i < observables.size(); i++) {
                    to.mean()[i] = (to.mean()[i] - from.mean()[i]) / distance;
                    for (int j = 0; j < observables.size(); j++) {
                        to.covariance()[i][j] = (to.covariance()[i][j] - from.covariance()[i][j]) / distance;
                    }
                }
            }
        }
        return slope;
    }

    /**
     * Adds a cohort. The paths behind its offsets serve every time, so their errors add before they are squared.
     *
     * @param paths their readouts, as {@link Measurements} orders them
     * @param pathsBehindOffsets infinite if there are no offsets
     */
    void add(int index, Cohort cohort, List<double[][]> paths, double pathsBehindOffsets, RandomGenerator random) {
        int axes = anchor.dimension();
        int k = observables.size();
        double[] noErrors = new double[k];
        List<double[]> overTime =
                Stream.generate(() -> new double[axes]).limit(paths.size()).toList();
        for (int each = 0; each < cohort.samples().size(); each++) {
            int time = each;
            List<double[]> measured =
                    paths.stream().map(path -> measure(path[time], random)).toList();
            List<double[]> scores = new ArrayList<>();
            for (Sample sample : cohort.samples().get(time)) {
                if (!sameCells || scores.isEmpty()) {
                    addScatter(scores);
                    scores = Stream.generate(() -> new double[axes])
                            .limit(paths.size())
                            .toList();
                }
                CellScore score = new CellScore(
                        sample.observed(),
                        centre[index][time],
                        derivatives.stream().map(slope -> slope[index][time]).toList());
                CommonOps_DDRM.addEquals(total.information(), sample.count(), score.information());
                for (int path = 0; path < paths.size(); path++) {
                    double[] readouts = paths.get(path)[time];
                    score.add(Math.sqrt(sample.count()), measured.get(path), noErrors, scores.get(path));
                    score.add(sample.count(), readouts, errorVariances(readouts), overTime.get(path));
                }
            }
            addScatter(scores);
        }
        CommonOps_DDRM.addEquals(
                total.monteCarlo(), 1 / (pathsBehindOffsets * (paths.size() - 1)), Matrices.scatter(overTime));
    }

    Sandwich sandwich() {
        return total;
    }

    private void addScatter(List<double[]> scores) {
        if (!scores.isEmpty()) {
            CommonOps_DDRM.addEquals(total.scatter(), 1.0 / (scores.size() - 1), Matrices.scatter(scores));
        }
    }

    /** On the scales where the likelihood takes them as Gaussian. */
    private double[] measure(double[] readouts, RandomGenerator random) {
        double[] values = new double[observables.size()];
        Arrays.setAll(values, i -> Measurements.measureOnGaussianScale(observables, i, readouts, random));
        return values;
    }

    private double[] errorVariances(double[] readouts) {
        double[] variances = new double[observables.size()];
        Arrays.setAll(
                variances,
                i -> observables.get(i).family() == Family.POISSON
                        ? readouts[i]
                        : Math.pow(readouts[variances.length + i], 2));
        return variances;
    }
}
