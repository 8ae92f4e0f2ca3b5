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
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.store.Store;
import org.entromatch.datasets.internal.course.Series;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.Synthesizer;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.Track;
import org.entromatch.inference.internal.likelihood.TrackedLikelihood;
import org.entromatch.inference.internal.work.Work;
import org.jspecify.annotations.Nullable;

/**
 * For tracked cells. The gradient of an exact log-likelihood averages zero over data simulated at the same parameters.
 * So tracks are simulated in the experiment's own design, and the filter's average gradient on them is taken off. That
 * is what refitting each simulated experiment would find, at the cost of one gradient each.
 */
final class TrackCalibrator implements Calibrator {
    private static final int TRACKS_PER_CELL = 30;
    private static final int MIN_PER_CELL = 4;
    private static final int MIN_TRACKS = 1000;
    private static final int ROWS = 1_000_000;
    private static final int TRACKS_FOR_CURVATURE = 400;
    private static final int EXPERIMENTS_FOR_QUANTILE = 200;
    private static final int TASKS = 16;
    private static final double MAX_LOST = 0.1;

    private final TrackedLikelihood likelihood;
    private final TimeCourses data;
    private final SimulationBudget simulator;
    private final Work work;

    /** A track's gradient along the anchor's axes; and its fall along each axis, if that was measured. */
    private record Scored(double[] score, double @Nullable [][] curvature) {}

    private record Found(double[] tilt, SimulationRecord measurement) {}

    TrackCalibrator(TrackedLikelihood likelihood, TimeCourses data, SimulationBudget simulator, Work work) {
        this.likelihood = likelihood;
        this.data = data;
        this.simulator = simulator;
        this.work = work;
    }

    @Override
    public boolean isUnbiased() {
        return false;
    }

    @Override
    public Calibration at(Displacement anchor, boolean thorough, Store store) {
        Found found = store.once(Found.class, parts -> measure(anchor, thorough, parts));
        return found.measurement.calibration(new Tilted(likelihood, anchor, found.tilt), anchor, simulator);
    }

    private Found measure(Displacement anchor, boolean thorough, Store store) {
        int cells = data.series().size();
        long rows = data.series().stream()
                .mapToLong(series -> series.times().length)
                .sum();
        long wanted = Math.max(
                MIN_PER_CELL * (long) cells,
                Math.min(
                        Math.max(MIN_TRACKS, TRACKS_PER_CELL * (long) cells),
                        Math.max(100, ROWS * (long) cells / rows)));
        Synthesizer.Source source = simulator.synthesizer().source(anchor.origin(), data, work.runner());
        int affordable = simulator.affordable(source.costliest(), (int) wanted, 1) / (thorough ? 1 : 4);
        int count = cells * Math.max(1, affordable / cells);
        simulator.spend(source.costliest(), count);
        List<Scored> scored = store
                .each(TASKS, Scored[].class, work.runner(), (task, own) -> {
                    TrackedLikelihood.Scorer scorer = likelihood.newScorer(Dynamics.HASTY);
                    return IntStream.range(
                                    (int) ((long) count * task / TASKS), (int) ((long) count * (task + 1) / TASKS))
                            .mapToObj(i -> score(
                                    scorer,
                                    source.draw(i % cells, work.part(i).seed(), TaskRunner.SERIAL),
                                    anchor,
                                    work.random(-1 - i).nextDouble() * count < TRACKS_FOR_CURVATURE))
                            .flatMap(Optional::stream)
                            .toArray(Scored[]::new);
                })
                .stream()
                .flatMap(Arrays::stream)
                .toList();
        List<DMatrixRMaj> curvatures = scored.stream()
                .map(Scored::curvature)
                .filter(Objects::nonNull)
                .map(DMatrixRMaj::new)
                .toList();
        if (curvatures.size() < 2) {
            throw new NumericalException("the filter fails on the tracks simulated at the estimate");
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
                ? List.of("the filter fails on " + (count - scores.size()) + " of " + count
                        + " tracks simulated at the estimate. Measure more often, or give the observables an error.")
                : List.of();
        var sandwich = new Sandwich(anchor, information, scatter, monteCarlo);
        return new Found(
                Vectors.times(-cells, Matrices.mean(scores)),
                SimulationRecord.of(sandwich, count, doubts, source.warnings(), simulator));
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

    private Optional<Scored> score(
            TrackedLikelihood.Scorer scorer, Series series, Displacement anchor, boolean withCurvature) {
        Track track = Track.of(series, likelihood.dynamics().model().network().observables());
        try {
            double[] score = gradient(scorer, track, anchor, anchor.origin());
            if (!withCurvature) {
                return Optional.of(new Scored(score, null));
            }
            double[][] falls = new double[score.length][];
            Arrays.setAll(falls, axis -> {
                double[] moved = anchor.along(axis, 0.1, 0.005);
                return Vectors.times(
                        1 / anchor.of(moved)[axis], Vectors.plus(score, -1, gradient(scorer, track, anchor, moved)));
            });
            return Optional.of(new Scored(score, falls));
        } catch (NumericalException lost) {
            return Optional.empty();
        }
    }

    private static double[] gradient(
            TrackedLikelihood.Scorer scorer, Track track, Displacement anchor, double[] parameters) {
        double[] gradient = new double[parameters.length];
        double value = scorer.add(track, parameters, gradient);
        if (!Double.isFinite(value + Arrays.stream(gradient).sum())) {
            throw new NumericalException("a simulated track has no finite score");
        }
        double[] position = anchor.priors().unconstrain(parameters);
        Arrays.setAll(gradient, i -> gradient[i] * anchor.priors().each().get(i).stretch(position[i]));
        return anchor.anchor().whitenGradient(gradient);
    }
}
