package org.entromatch.inference.internal.correction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.ObservationModel;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.Cohort;
import org.entromatch.inference.internal.likelihood.GaussianPrediction;
import org.entromatch.inference.internal.likelihood.PopulationMoments;
import org.entromatch.inference.internal.likelihood.Sample;

/** Sums the {@link Sandwich} of snapshots over their cohorts, from the scores of simulated cells. */
final class SnapshotSandwich {
    private final Displacement anchor;
    private final List<Observable> observables;
    private final ExperimentSimulator simulator;
    private final boolean sameCells;
    private final GaussianPrediction[][] centre;
    private final List<GaussianPrediction[][]> derivatives = new ArrayList<>();
    private final Sandwich total;

    /** Moment data score the same cells in several samples, whose scores are then not independent. */
    SnapshotSandwich(PopulationMoments likelihood, Displacement anchor, SimulationBudget budget, boolean sameCells) {
        simulator = budget.simulator();
        this.anchor = anchor;
        this.sameCells = sameCells;
        observables = budget.network().observables();
        centre = likelihood.predictions(anchor.origin());
        int axes = anchor.dimension();
        for (int axis = 0; axis < axes; axis++) {
            derivatives.add(derivative(likelihood, axis));
        }
        total = new Sandwich(
                anchor, new DMatrixRMaj(axes, axes), new DMatrixRMaj(axes, axes), new DMatrixRMaj(axes, axes));
    }

    private GaussianPrediction[][] derivative(PopulationMoments likelihood, int axis) {
        double[] ahead = anchor.along(axis, 0.5, 0.01);
        double[] behind = anchor.along(axis, -0.5, 0.01);
        double distance = anchor.of(ahead)[axis] - anchor.of(behind)[axis];
        GaussianPrediction[][] slope = likelihood.predictions(ahead);
        GaussianPrediction[][] before = likelihood.predictions(behind);
        for (int cohort = 0; cohort < slope.length; cohort++) {
            for (int time = 0; time < slope[cohort].length; time++) {
                GaussianPrediction to = slope[cohort][time];
                GaussianPrediction from = before[cohort][time];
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
     * @param paths from the simulator's ensemble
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
                    score.add(
                            sample.count(),
                            onScale(readouts, ObservationModel::mean),
                            onScale(readouts, ObservationModel::variance),
                            overTime.get(path));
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
        Arrays.setAll(values, i -> observables.get(i).scale().apply(simulator.measure(i, readouts, random)));
        return values;
    }

    /** A path's signals, by time and observable. */
    double[][] signals(double[][] path) {
        return Arrays.stream(path)
                .map(row -> onScale(row, ObservationModel::mean))
                .toArray(double[][]::new);
    }

    private double[] onScale(double[] readouts, ToDoubleBiFunction<ObservationModel, double[]> moment) {
        double[] values = new double[observables.size()];
        Arrays.setAll(
                values,
                i -> moment.applyAsDouble(observables.get(i).family().onScale(), simulator.arguments(i, readouts)));
        return values;
    }
}
