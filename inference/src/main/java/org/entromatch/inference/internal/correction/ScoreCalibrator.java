package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.Design;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.work.Work;
import org.jspecify.annotations.Nullable;

/**
 * For any likelihood with a gradient. The gradient of an exact log-likelihood averages zero over data simulated at the
 * same parameters. So data are simulated in the experiment's own design, and the average gradient on them is taken off.
 * That is what refitting each simulated experiment would find, at the cost of one gradient each.
 *
 * <p>Tracked cells are alike, so one stands for another and each is scored alone. Other data are scored whole, as one
 * cell.
 */
final class ScoreCalibrator implements Calibrator {
    private static final int TRACKS_PER_CELL = 30;
    private static final int MIN_PER_CELL = 4;
    private static final int MIN_TRACKS = 1000;
    private static final int ROWS = 1_000_000;
    private static final int TRACKS_FOR_CURVATURE = 400;
    private static final int EXPERIMENTS_FOR_QUANTILE = 200;
    private static final int TASKS = 16;
    private static final double MAX_LOST = 0.1;

    private final Likelihood likelihood;
    private final boolean tracked;
    private final TimeCourses data;
    private final SimulationBudget budget;
    private final Work work;

    /** A track's gradient along the anchor's axes; and its fall along each axis, if that was measured. */
    private record Scored(double[] score, double @Nullable [][] curvature) {}

    private record Found(double[] tilt, SimulationRecord measurement) {}

    ScoreCalibrator(Likelihood likelihood, TimeCourses data, SimulationBudget budget, Work work) {
        this.likelihood = likelihood;
        this.data = data;
        tracked = data.design() == Design.TRACKED;
        this.budget = budget;
        this.work = work;
    }

    @Override
    public boolean isUnbiased() {
        return false;
    }

    @Override
    public Calibration at(Displacement anchor, boolean thorough, Work round) {
        Found found = round.once(Found.class, parts -> measure(anchor, thorough, parts));
        return found.measurement.calibration(new Tilted(likelihood, anchor, found.tilt), anchor, budget);
    }

    private Found measure(Displacement anchor, boolean thorough, Work round) {
        int cells = tracked ? data.experiments().size() : 1;
        int rows = data.rows();
        int pathsEach = tracked ? 1 : rows;
        long wanted = Math.max(
                MIN_PER_CELL * (long) cells,
                Math.min(
                        Math.max(MIN_TRACKS, TRACKS_PER_CELL * (long) cells),
                        Math.max(100, ROWS * (long) cells / rows)));
        ExperimentSimulator.Source source = budget.simulator().source(anchor.origin(), data, work.runner());
        int affordable = budget.affordable(source.costliest(), (int) wanted, pathsEach) / (thorough ? 1 : 4);
        int count = cells * Math.max(1, affordable / cells);
        budget.spend(source.costliest(), (long) count * pathsEach);
        List<Scored> scored = round
                .each(
                        TASKS,
                        Scored[].class,
                        (task, own) -> IntStream.range(
                                        (int) ((long) count * task / TASKS), (int) ((long) count * (task + 1) / TASKS))
                                .mapToObj(i -> score(
                                        simulate(source, i),
                                        anchor,
                                        work.random(-1 - i).nextDouble() * count < TRACKS_FOR_CURVATURE))
                                .flatMap(Optional::stream)
                                .toArray(Scored[]::new),
                        task -> {})
                .stream()
                .flatMap(Arrays::stream)
                .toList();
        List<DMatrixRMaj> curvatures = scored.stream()
                .map(Scored::curvature)
                .filter(Objects::nonNull)
                .map(DMatrixRMaj::new)
                .toList();
        String scorer = tracked ? "the filter" : "the likelihood";
        String units = tracked ? "tracks" : "data sets";
        if (curvatures.size() < 2) {
            throw new NumericalException(scorer + " fails on the " + units + " simulated at the estimate");
        }
        List<double[]> scores = scored.stream().map(Scored::score).toList();
        var information = new DMatrixRMaj(anchor.dimension(), anchor.dimension());
        curvatures.forEach(each -> CommonOps_DDRM.addEquals(information, (double) cells / curvatures.size(), each));
        DMatrixRMaj scatter = Matrices.scatter(scores);
        CommonOps_DDRM.scale(cells / (scores.size() - 1.0), scatter);
        DMatrixRMaj monteCarlo = scatter.copy();
        CommonOps_DDRM.scale((double) cells / scores.size(), monteCarlo);
        CommonOps_DDRM.scale(withoutFarTails(scores, cells, scatter), scatter);
        List<String> doubts = count - scores.size() > MAX_LOST * count
                ? List.of(scorer + " fails on " + (count - scores.size()) + " of " + count + " " + units
                        + " simulated at the estimate. Measure more often, or give the observables an error.")
                : List.of();
        var sandwich = new Sandwich(anchor, information, scatter, monteCarlo);
        return new Found(
                Vectors.times(-cells, Matrices.mean(scores)),
                SimulationRecord.of(sandwich, (long) count * pathsEach, doubts, source.warnings(), budget));
    }

    /**
     * With few cells, an experiment's gradient is not Gaussian: rare tracks inflate its covariance, but hardly move an
     * interval. This factor matches the covariance to the region that holds 90 % of the simulated experiments.
     */
    private static double withoutFarTails(List<double[]> scores, int cells, DMatrixRMaj scatter) {
        int experiments = scores.size() / cells;
        if (experiments < EXPERIMENTS_FOR_QUANTILE) {
            return 1;
        }
        double[] eigenvalues = Matrices.eigenvalues(scatter);
        double negligible = 1e-9 * eigenvalues[eigenvalues.length - 1];
        long rank =
                Arrays.stream(eigenvalues).filter(value -> value > negligible).count();
        DMatrixRMaj precision = Matrices.mapEigenvalues(scatter, value -> value > negligible ? 1 / value : 0);
        double[] mean = Matrices.mean(scores);
        double[] distances = new double[experiments];
        Arrays.setAll(distances, i -> {
            double[] total = Vectors.times(
                    cells, Vectors.plus(Matrices.mean(scores.subList(i * cells, (i + 1) * cells)), -1, mean));
            return Matrices.sandwich(DMatrixRMaj.wrap(1, total.length, total), precision)
                    .get(0);
        });
        return rank == 0
                ? 1
                : StatUtils.percentile(distances, 90)
                        / new ChiSquaredDistribution(rank).inverseCumulativeProbability(0.9);
    }

    private TimeCourses simulate(ExperimentSimulator.Source source, int index) {
        long seed = work.part(index).seed();
        return tracked
                ? data.with(List.of(source.draw(index % data.experiments().size(), seed, TaskRunner.SERIAL)))
                : source.draw(seed, TaskRunner.SERIAL);
    }

    private Optional<Scored> score(TimeCourses simulated, Displacement anchor, boolean withCurvature) {
        LogDensity scorer = budget.model().bind(simulated, TaskRunner.SERIAL).newEvaluator();
        try {
            double[] score = gradient(scorer, anchor, anchor.origin());
            if (!withCurvature) {
                return Optional.of(new Scored(score, null));
            }
            double[][] falls = new double[score.length][];
            Arrays.setAll(falls, axis -> {
                double[] moved = anchor.along(axis, 0.1, 0.005);
                return Vectors.times(
                        1 / anchor.of(moved)[axis], Vectors.plus(score, -1, gradient(scorer, anchor, moved)));
            });
            return Optional.of(new Scored(score, falls));
        } catch (NumericalException lost) {
            return Optional.empty();
        }
    }

    private static double[] gradient(LogDensity scorer, Displacement anchor, double[] parameters) {
        double[] gradient = new double[parameters.length];
        if (!Double.isFinite(scorer.at(parameters, gradient))) {
            throw new NumericalException("simulated data have no finite score");
        }
        double[] position = anchor.priors().unconstrain(parameters);
        return anchor.anchor().whitenGradient(anchor.priors().byPosition(position, gradient));
    }
}
