package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.Anchors;

/**
 * Scores draws from the centre and the tails at a likelihood's next finer settings. A regression carries the changes over
 * to all draws, and so averages out the noise of an estimate. More draws are scored while the posterior seems to move.
 */
final class Refinement {
    static final int MAX_LEVELS = 8;

    private static final int MAX_DOUBLINGS = 2;
    private static final int MAX_DRAWS = 1000;

    /** The whole budget must pay for so many first checks. */
    private static final int FIRST_CHECKS = 3;

    /** With so many more draws for each unit of an estimate's variance, a move of 0.2 sd stands out of the noise. */
    private static final double PER_VARIANCE = 150;

    /** In sds: how far past the outermost draws to look for an edge at which the likelihood could not be computed. */
    private static final double BEYOND = 0.5;

    private static final double[] LEVELS = {0.05, 0.5, 0.95};

    private final Basis basis;
    private final FitTask fit;
    private final List<double[]> draws;
    private final Gaussian moments;

    /** By parameter, the draws in its order. */
    private final int[][] orders;

    Refinement(Drawn drawn, FitTask fit) {
        this.fit = fit;
        basis = drawn.basis();
        draws = Thinning.evenly(drawn.draws().pooled(), MAX_DRAWS);
        moments = basis.proposal().overall().matched(draws, evenly(), 0.999);
        orders = IntStream.range(0, moments.dimension())
                .mapToObj(i -> IntStream.range(0, draws.size())
                        .boxed()
                        .sorted(Comparator.comparingDouble(k -> draws.get(k)[i]))
                        .mapToInt(k -> k)
                        .toArray())
                .toArray(int[][]::new);
    }

    private double[] evenly() {
        double[] weights = new double[draws.size()];
        Arrays.fill(weights, 1.0 / weights.length);
        return weights;
    }

    /** How far a median or an end of a 90 % interval moves, in sds; NaN if finding that out is not affordable. */
    double move(Work work) {
        Basis finer = basis.finer();
        if (finer.likelihood().equals(basis.likelihood())) {
            return 0;
        }
        if (!basis.isNoisy() && endsAtAnEdge(finer, work.in("edges"))) {
            return Double.POSITIVE_INFINITY;
        }
        double noise = basis.isNoisy() ? Math.pow(basis.exact().orElseThrow().error(), 2) : 0;
        int first = (int) (4 * (orders.length + 2) + PER_VARIANCE * Math.min(1, noise));
        List<double[]> points = new ArrayList<>();
        List<Double> changes = new ArrayList<>();
        double move = Double.NaN;
        for (int doubling = 0; doubling <= MAX_DOUBLINGS && !(move <= Evidence.MOVE_THAT_MATTERS); doubling++) {
            List<double[]> fresh = IntStream.range(points.size(), first << doubling)
                    .mapToObj(this::probe)
                    .toList();
            double cost = fresh.size()
                    * (basis.likelihood().cost() + finer.likelihood().cost());
            // Draws that used up the budget would be lost without their first check.
            if (doubling == 0
                    ? cost > fit.budget().shareOf(FIRST_CHECKS)
                    : !fit.budget().affords(cost)) {
                break;
            }
            fit.budget().spend(cost);
            Runnable tick = work.stage("trying finer settings", points.size(), first << doubling);
            changes.addAll(work.part(doubling)
                    .each(
                            fresh.size(),
                            Double.class,
                            (k, own) -> change(finer, fresh.get(k), own.part(k).seed()),
                            k -> tick.run()));
            points.addAll(fresh);
            move = move(points, changes.stream().mapToDouble(change -> change).toArray());
            // A tail's quantile has about this error.
            if (move
                    > Evidence.MOVE_THAT_MATTERS
                            + 4
                                    * Math.sqrt(StatUtils.variance(changes.stream()
                                                    .mapToDouble(change -> change)
                                                    .filter(Double::isFinite)
                                                    .toArray())
                                            / points.size())
                                    / 2) {
                break;
            }
        }
        return move;
    }

    /** By turns a draw from anywhere, and the next one inwards from an end of some parameter. */
    private double[] probe(int index) {
        int turn = index / 2;
        if (index % 2 == 1) {
            return draws.get((int) (turn * 0.6180339887 % 1 * draws.size()));
        }
        int[] order = orders[turn / 2 % orders.length];
        int depth = Math.min(order.length - 1, 2 * (turn / (2 * orders.length)));
        return draws.get(order[turn % 2 == 0 ? depth : order.length - 1 - depth]);
    }

    /** Their difference over their mean. Unlike a difference of logarithms, it is bounded where an estimate is zero. */
    private double change(Basis finer, double[] position, long seed) {
        double change = at(finer, position, Seeds.derive(seed, 0)) - at(basis, position, Seeds.derive(seed, 1));
        return Double.isNaN(change) ? Double.NaN : 2 * Math.tanh(change / 2);
    }

    /** An estimate is made afresh, since draws are where it was lucky. */
    private static double at(Basis level, double[] position, long seed) {
        return level.exact()
                .map(exact -> level.at(exact.replicate(seed, 1)))
                .orElse(level)
                .posterior()
                .orUnknown(position);
    }

    /** Whether, just past the draws, finer settings find a density that the sampler took for zero. */
    private boolean endsAtAnEdge(Basis finer, Work work) {
        double[] centre = moments.mean();
        return work.each(
                        2 * orders.length,
                        Boolean.class,
                        (k, own) -> {
                            double[] last = probe(2 * k);
                            double[] outwards = Vectors.plus(last, -1, centre);
                            double[] past =
                                    Vectors.plus(last, BEYOND / Math.max(BEYOND, moments.inSds(outwards)), outwards);
                            LogDensity density = basis.posterior().newDensity();
                            return !Double.isFinite(density.at(past, null))
                                    && finer.posterior().orUnknown(past) > density.at(last, null) - 3;
                        },
                        k -> {})
                .contains(true);
    }

    /**
     * By the change in the share of draws below each quantile. Unlike the quantile itself, that does not leap across the gap
     * between two modes.
     */
    private double move(List<double[]> points, double[] changes) {
        int[] known = IntStream.range(0, changes.length)
                .filter(k -> !Double.isNaN(changes[k]))
                .toArray();
        if (2 * known.length < changes.length) {
            return Double.NaN;
        }
        double[] sds = moments.sds();
        double[][] rows =
                Arrays.stream(known).mapToObj(k -> features(points.get(k), sds)).toArray(double[][]::new);
        double[] values = Arrays.stream(known).mapToDouble(k -> changes[k]).toArray();
        double[] regression = Matrices.leastSquares(rows, values);
        double[] fitted = Vectors.times(basis.isNoisy() ? shareOfSignal(rows, values, regression) : 1, regression);
        double[] weights = Vectors.shares(draws.stream()
                .mapToDouble(draw -> Vectors.dot(fitted, features(draw, sds)))
                .toArray());
        var normal = new NormalDistribution(null, 0, 1);
        double largest = 0;
        for (int[] order : orders) {
            for (double level : LEVELS) {
                int below = (int) Math.round(level * order.length);
                double share = Arrays.stream(order, 0, below)
                        .mapToDouble(k -> weights[k])
                        .sum();
                largest = Math.max(
                        largest,
                        Math.abs(share - (double) below / order.length)
                                / normal.density(normal.inverseCumulativeProbability(level)));
            }
        }
        return largest;
    }

    /** The share of a regression that noise does not explain (James and Stein 1961). */
    private static double shareOfSignal(double[][] rows, double[] values, double[] regression) {
        double[] predicted = Arrays.stream(rows)
                .mapToDouble(row -> Vectors.dot(row, regression))
                .toArray();
        double explained = StatUtils.populationVariance(predicted) / (regression.length - 1);
        double noise =
                StatUtils.populationVariance(Vectors.plus(values, -1, predicted)) / (values.length - regression.length);
        return explained > noise ? 1 - noise / explained : 0;
    }

    /** A parabola in each parameter. */
    private double[] features(double[] position, double[] sds) {
        double[] centre = moments.mean();
        return DoubleStream.concat(
                        DoubleStream.of(1),
                        IntStream.range(0, sds.length)
                                .mapToDouble(i -> (position[i] - centre[i]) / sds[i])
                                .flatMap(z -> DoubleStream.of(z, z * z)))
                .toArray();
    }

    /** The basis a level up, with settings that hold in the tails, and with these draws for its proposal. */
    Basis finer(Work work) {
        List<double[]> anchors = Stream.concat(
                        Stream.of(probe(1)),
                        IntStream.range(0, 2 * Math.min(orders.length, 8)).mapToObj(k -> probe(2 * k)))
                .map(fit.priors()::constrain)
                .toList();
        return basis.exact()
                .filter(exact -> !exact.isNoisy())
                .map(exact -> basis.at(exact.tunedAt(new Anchors(anchors, false, Anchors.PATIENT, work.seed()))))
                .orElse(basis)
                .finer()
                .proposing(basis.proposal().fitted(draws, evenly()));
    }
}
