package org.entromatch.inference.internal.likelihood.marginal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;

/**
 * Finds and follows the separate modes of one cell's effects, by Newton's method on differences that are all taken in one solve. Lists
 * of modes have the heaviest first. One thread's.
 */
final class CellModes {
    /** In sds. A wide difference is not misled by the kinks that a switch leaves as it passes a measurement's time. */
    private static final double DIFFERENCE = 0.5;

    /** A step of at most so many sds, with a width that changes by at most this factor, is trusted. Quadrature makes up for the rest. */
    private static final double NEAR = 1;

    private static final double RESHAPED = 2.5;
    private static final int MAX_STEPS = 40;
    private static final double[] LENGTHS = {2, 1, 0.6, 0.3, 0.1, 0.03, 0.01, 0.002};

    /** Whatever the data say, the effects' own distribution bounds the variance. */
    private static final double WIDEST = 1.5;

    /** Modes are also sought from this far along each effect. */
    private static final double ASIDE = 1.5;

    /** And from this far beside the best so far, since a switch can have a mode between each two measurements. */
    private static final double NEARBY = 0.4;

    /** In log mass. A mode this much lighter than the heaviest will not count anywhere in the posterior. */
    private static final double DEPTH = 10;

    /** In its sds. A mode's own nodes take in another that is closer. */
    private static final double APART = 2;

    private final Function<double[][], double[]> logLikelihood;
    private final int q;

    /** In sds: the centre, both ways along each axis, and forwards along each pair. */
    private final double[][] stencil;

    CellModes(Function<double[][], double[]> logLikelihood, double[][] stencil) {
        this.logLikelihood = logLikelihood;
        this.stencil = stencil;
        q = stencil[0].length;
    }

    static double[][] stencil(int q) {
        List<double[]> points = new ArrayList<>(List.of(new double[q]));
        for (int i = 0; i < 2 * q; i++) {
            points.add(Vectors.times(i % 2 == 0 ? DIFFERENCE : -DIFFERENCE, Vectors.unit(q, i / 2)));
        }
        for (int i = 0; i < q; i++) {
            for (int j = 0; j < i; j++) {
                points.add(Vectors.plus(points.get(1 + 2 * i), 1, points.get(1 + 2 * j)));
            }
        }
        return points.toArray(double[][]::new);
    }

    /** Climbs from some guesses. */
    List<CellMode> followed(List<Gaussian> guesses) {
        List<CellMode> modes = separate(guesses.stream()
                .map(guess -> climb(guess, List.of()))
                .flatMap(Optional::stream)
                .toList());
        return modes.isEmpty()
                ? List.of(
                        climb(Gaussian.standard(q), List.of())
                                .orElseThrow(
                                        () -> new NumericalException(
                                                "some cell's data are impossible, or its model cannot be solved, wherever its effects were tried")))
                : modes;
    }

    /** The same, with further starts. */
    List<CellMode> sought(List<Gaussian> guesses) {
        List<CellMode> modes = followed(guesses);
        for (int k = 0; k < 4 * q; k++) {
            double[] axis = Vectors.times(k % 2 == 0 ? 1 : -1, Vectors.unit(q, k / 2 % q));
            Gaussian best = modes.get(0).gaussian();
            double[] start = k < 2 * q ? Vectors.times(ASIDE, axis) : Vectors.plus(best.mean(), NEARBY, axis);
            modes = separate(Stream.concat(modes.stream(), climb(best.movedTo(start), modes).stream())
                    .toList());
        }
        return modes;
    }

    private double[] heights(double[][] points) {
        double[] heights = logLikelihood.apply(points);
        Arrays.setAll(heights, k -> heights[k] + NodeRule.logGaussian(points[k]));
        return heights;
    }

    /** Empty if the start is impossible, or leads to a mode that is known. */
    private Optional<CellMode> climb(Gaussian start, List<CellMode> known) {
        Gaussian shape = start;
        double height = Double.NEGATIVE_INFINITY;
        for (int step = 0; step < MAX_STEPS; step++) {
            Gaussian present = shape;
            double[] centre = shape.mean();
            double[][] points = Arrays.stream(stencil)
                    .map(offset -> present.move(centre, 1, offset))
                    .toArray(double[][]::new);
            double[] heights = heights(points);
            int best = highest(heights);
            height = heights[0];
            if (!Double.isFinite(heights[best]) || known.stream().anyMatch(mode -> !isApart(mode, centre))) {
                return Optional.empty();
            }
            if (!Double.isFinite(StatUtils.sum(heights))) {
                shape = shape.widened(0.3).movedTo(points[best]);
                continue;
            }
            Gaussian fitted = parabola(shape, heights);
            double[] distance = fitted.whiten(centre);
            boolean settled = IntStream.range(0, q)
                    .allMatch(i -> Math.abs(Math.log(fitted.root(i, i) / present.root(i, i))) < Math.log(RESHAPED) / 2);
            if (settled && Vectors.dot(distance, distance) < NEAR * NEAR) {
                return Optional.of(new CellMode(fitted, height + Vectors.dot(distance, distance) / 2));
            }
            double[] direction = Vectors.plus(fitted.mean(), -1, centre);
            double[][] line = Arrays.stream(LENGTHS)
                    .mapToObj(length -> Vectors.plus(centre, length, direction))
                    .toArray(double[][]::new);
            double[] along = heights(line);
            int furthest = highest(along);
            shape = fitted.movedTo(along[furthest] > heights[best] ? line[furthest] : points[best]);
            // At a kink or on a skewed peak, no step gains what the parabola promises.
            if (Math.max(along[furthest], heights[best]) < height + 0.02 && (settled || step >= MAX_STEPS / 4)) {
                break;
            }
        }
        return Double.isFinite(height) ? Optional.of(new CellMode(shape, height)) : Optional.empty();
    }

    private static int highest(double[] values) {
        int best = 0;
        for (int k = 1; k < values.length; k++) {
            best = values[k] > values[best] ? k : best;
        }
        return best;
    }

    /** The Gaussian whose logarithm has these heights on the stencil, made to curve down in every direction. */
    private Gaussian parabola(Gaussian shape, double[] heights) {
        double[] slope = new double[q];
        var precision = new DMatrixRMaj(q, q);
        for (int i = 0, pair = 1 + 2 * q; i < q; i++) {
            slope[i] = (heights[1 + 2 * i] - heights[2 + 2 * i]) / (2 * DIFFERENCE);
            precision.set(i, i, (2 * heights[0] - heights[1 + 2 * i] - heights[2 + 2 * i]) / (DIFFERENCE * DIFFERENCE));
            for (int j = 0; j < i; j++) {
                double mixed = (heights[1 + 2 * i] + heights[1 + 2 * j] - heights[0] - heights[pair++])
                        / (DIFFERENCE * DIFFERENCE);
                precision.set(i, j, mixed);
                precision.set(j, i, mixed);
            }
        }
        var inverse = new DMatrixRMaj(q, q);
        boolean definite = CommonOps_DDRM.invertSPD(precision.copy(), inverse) && CommonOps_DDRM.trace(inverse) < 100;
        Gaussian fitted = shape.reshaped(
                definite
                        ? inverse
                        : Matrices.mapEigenvalues(
                                precision, value -> 1 / Math.min(1e8, Math.max(Math.abs(value), 0.01))));
        var covariance = new DMatrixRMaj(fitted.covariance());
        if (NormOps_DDRM.inducedPInf(covariance) > WIDEST) {
            fitted = Gaussian.of(
                    shape.mean(),
                    Matrices.mapEigenvalues(covariance, value -> Math.max(1e-14, Math.min(value, WIDEST))));
        }
        return fitted.movedTo(fitted.move(shape.mean(), 1, fitted.whitenGradient(shape.unwhitenGradient(slope))));
    }

    private static List<CellMode> separate(List<CellMode> found) {
        if (found.size() < 2) {
            return found;
        }
        List<CellMode> kept = new ArrayList<>();
        found.stream()
                .sorted(Comparator.comparingDouble(mode -> -mode.height()))
                .forEachOrdered(mode -> {
                    if (kept.stream()
                            .allMatch(higher -> isApart(higher, mode.gaussian().mean()))) {
                        kept.add(mode);
                    }
                });
        kept.sort(Comparator.comparingDouble(mode -> -mode.logMass()));
        return kept.stream()
                .filter(mode -> mode.logMass() > kept.get(0).logMass() - DEPTH)
                .toList();
    }

    private static boolean isApart(CellMode mode, double[] effects) {
        double[] away = mode.gaussian().whiten(effects);
        return Vectors.dot(away, away) > APART * APART;
    }
}
