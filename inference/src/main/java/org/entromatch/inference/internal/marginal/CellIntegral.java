package org.entromatch.inference.internal.marginal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.CertainCourse;
import org.entromatch.inference.internal.likelihood.Observations;
import org.jspecify.annotations.Nullable;

/**
 * Integrates one cell's effects z out of {@code p(y | z) N(z; 0, I)}, by quadrature about that cell's own mode and
 * scaled by the curvature there (Pinheiro and Bates 1995). One thread's.
 */
final class CellIntegral {
    /** In sds. A wide difference is not misled by the kinks that a switch leaves as it passes a measurement's time. */
    private static final double DIFFERENCE = 0.4;

    private static final double CLOSE_ENOUGH = 1e-6;

    /** Quadrature makes up for a mode that is a little off. Only its gradient needs a smoother one. */
    private static final double CLOSE_ENOUGH_FOR_A_VALUE = 5e-3;

    /** A climb that stops while it expects to gain more than this has not reached the top. */
    private static final double STALLED = 1e-3;

    private static final int MAX_STEPS = 200;
    private static final int MAX_RESHAPINGS = 4;

    private final EffectsModel model;
    private final CertainCourse course;
    private final Observations cell;
    private final double[] parameters;
    private final int q;
    private double closeEnough = CLOSE_ENOUGH;

    /**
     * A cell's mode at some parameters.
     *
     * @param gaussian about the mode, with the curvature there
     * @param shifts by parameter, how the mode moves with it
     */
    record Peak(double[] parameters, Gaussian gaussian, double[][] shifts, double height) {
        static Peak ofPrior(double[] parameters, double[] effects) {
            return new Peak(
                    parameters,
                    Gaussian.standard(effects.length).movedTo(effects),
                    new double[parameters.length][effects.length],
                    Double.NEGATIVE_INFINITY);
        }
    }

    /** The log of the integrand, and its gradients by the parameters and by the effects. */
    private record Height(double[] effects, double value, double[] byParameter, double[] byEffect) {}

    CellIntegral(EffectsModel model, CertainCourse course, Observations cell, double[] parameters) {
        this.model = model;
        this.course = course;
        this.cell = cell;
        this.parameters = parameters;
        q = model.effects;
    }

    /** For values alone: with less care for the mode, and this multiple of the solver's tolerance. */
    CellIntegral hasty(double looseness) {
        closeEnough = CLOSE_ENOUGH_FOR_A_VALUE;
        course.loosen(looseness);
        return this;
    }

    private Height at(double[] effects, boolean withGradient) {
        double[] gradient = new double[model.parameters + q];
        double value;
        try {
            value = course.add(cell, model.joined(parameters, effects), withGradient ? gradient : null, null)
                    + NodeRule.logGaussian(effects);
        } catch (NumericalException impossible) {
            value = Double.NaN;
        }
        return new Height(
                effects,
                Double.isFinite(value + Vectors.largestMagnitude(gradient)) ? value : Double.NEGATIVE_INFINITY,
                Arrays.copyOf(gradient, model.parameters),
                Vectors.plus(Arrays.copyOfRange(gradient, model.parameters, gradient.length), -1, effects));
    }

    /** Climbs from the mode at other parameters. */
    Peak peak(Peak near) {
        double[] predicted = near.gaussian().mean();
        for (int p = 0; p < parameters.length; p++) {
            Vectors.addScaled(predicted, parameters[p] - near.parameters()[p], near.shifts()[p]);
        }
        Height here = at(predicted, true);
        if (!(here.value() > near.height() - 2)) {
            double[] effects = near.gaussian().mean();
            double[] carried =
                    model.values.carried(model.joined(near.parameters(), effects), model.joined(parameters, effects));
            here = Stream.of(here, at(effects, true), at(carried, true))
                    .max(Comparator.comparingDouble(Height::value))
                    .orElseThrow();
        }
        here = Double.isFinite(here.value()) ? here : at(new double[q], true);
        if (!Double.isFinite(here.value())) {
            throw new NumericalException(
                    "some cell's data are impossible, or its model cannot be solved, wherever its effects were tried");
        }
        Gaussian shape = near.gaussian();
        for (int round = 1; ; round++) {
            here = climb(here, shape);
            Peak peak = curvature(here, shape);
            double[] slope = peak.gaussian().whitenGradient(here.byEffect());
            // Differences on a scale that was far off say little, and are taken again.
            boolean reshaped = Math.abs(peak.gaussian().logVolume() - shape.logVolume()) > 1;
            if (round == MAX_RESHAPINGS || (!reshaped && Vectors.dot(slope, slope) < 0.05)) {
                return peak;
            }
            shape = peak.gaussian();
        }
    }

    /** By BFGS, whose first guess of the inverse curvature is the shape. */
    private Height climb(Height start, Gaussian shape) {
        double[][] inverse = shape.covariance();
        Height here = start;
        for (int step = 0; step < MAX_STEPS; step++) {
            double[] direction = times(inverse, here.byEffect());
            double gain = Vectors.dot(direction, here.byEffect());
            Height next = gain > closeEnough ? along(here, direction, gain) : here;
            if (next.value() - here.value() <= closeEnough) {
                next = gain > Math.max(STALLED, 4 * closeEnough) ? alongKink(next, shape.covariance()) : next;
                if (next.value() - here.value() <= Math.max(STALLED, closeEnough)) {
                    return next;
                }
                here = next;
                inverse = shape.covariance();
                continue;
            }
            double[] moved = Vectors.plus(next.effects(), -1, here.effects());
            double[] fall = Vectors.plus(here.byEffect(), -1, next.byEffect());
            double curvature = Vectors.dot(moved, fall);
            double[] pulled = times(inverse, fall);
            for (int i = 0; curvature > 0 && i < q; i++) {
                Vectors.addScaled(
                        inverse[i],
                        ((1 + Vectors.dot(fall, pulled) / curvature) * moved[i] - pulled[i]) / curvature,
                        moved);
                Vectors.addScaled(inverse[i], -moved[i] / curvature, pulled);
            }
            here = next;
        }
        return here;
    }

    /** Where a switch passes a measurement's time, one effect has a kink that halts a climb. The others can go on. */
    private Height alongKink(Height from, double[][] covariance) {
        Height best = from;
        for (int held = 0; held < q; held++) {
            double[] free = times(covariance, best.byEffect());
            double[] direction = Vectors.plus(free, -free[held] / covariance[held][held], covariance[held]);
            double gain = Vectors.dot(direction, best.byEffect());
            best = gain > STALLED ? along(best, direction, gain) : best;
        }
        return best;
    }

    private Height along(Height from, double[] direction, double gain) {
        for (double length = Math.min(1, 1 / Vectors.largestMagnitude(direction)); length * gain > closeEnough; ) {
            Height next = at(Vectors.plus(from.effects(), length, direction), true);
            double rise = next.value() - from.value();
            if (rise > 1e-4 * length * gain) {
                return next;
            }
            length *= Math.max(0.1, Math.min(0.5, 0.5 * gain * length / (gain * length - rise)));
        }
        return from;
    }

    private static double[] times(double[][] matrix, double[] vector) {
        return Arrays.stream(matrix)
                .mapToDouble(row -> Vectors.dot(row, vector))
                .toArray();
    }

    private Peak curvature(Height top, Gaussian shape) {
        double[][] whitened = new double[q][];
        double[][] mixed = new double[q][];
        for (int k = 0; k < q; k++) {
            Height ahead = at(shape.move(top.effects(), DIFFERENCE, Vectors.unit(q, k)), true);
            boolean failed = !Double.isFinite(ahead.value());
            whitened[k] = failed
                    ? Vectors.unit(q, k)
                    : Vectors.times(
                            1 / DIFFERENCE, shape.whitenGradient(Vectors.plus(top.byEffect(), -1, ahead.byEffect())));
            mixed[k] = Vectors.times(
                    failed ? 0 : 1 / DIFFERENCE, Vectors.plus(ahead.byParameter(), -1, top.byParameter()));
        }
        Gaussian measured = shape.reshaped(
                Matrices.mapEigenvalues(new DMatrixRMaj(whitened), value -> 1 / Math.max(Math.abs(value), 1e-3)));
        // Whatever the data say, the effects' own distribution bounds the width.
        Gaussian gaussian = Gaussian.of(
                top.effects(),
                Matrices.mapEigenvalues(
                        new DMatrixRMaj(measured.covariance()), value -> Math.max(1e-14, Math.min(value, 1.5))));
        double[][] covariance = gaussian.covariance();
        double[][] shifts = IntStream.range(0, parameters.length)
                .mapToObj(p -> times(
                        covariance,
                        shape.unwhitenGradient(
                                Arrays.stream(mixed).mapToDouble(row -> row[p]).toArray())))
                .toArray(double[][]::new);
        return new Peak(parameters, gaussian, shifts, top.value());
    }

    /** The effects at a rule's nodes. */
    static double[][] nodes(Peak peak, NodeRule rule) {
        return Arrays.stream(rule.nodes())
                .map(node -> peak.gaussian().move(peak.gaussian().mean(), 1, node))
                .toArray(double[][]::new);
    }

    /** Each node's share of the integral. */
    double[] shares(Peak peak, NodeRule rule) {
        return Vectors.shares(Vectors.plus(
                rule.logWeights(),
                1,
                Arrays.stream(nodes(peak, rule))
                        .mapToDouble(effects -> at(effects, false).value())
                        .toArray()));
    }

    /**
     * The log of the integral. Its gradient, which is added to the array, is the average of the integrand's along nodes
     * that move with the mode.
     */
    double integrate(Peak peak, NodeRule rule, double @Nullable [] gradient) {
        List<Height> heights = Arrays.stream(nodes(peak, rule))
                .map(effects -> at(effects, gradient != null))
                .toList();
        double[] logs = Vectors.plus(
                rule.logWeights(),
                1,
                heights.stream().mapToDouble(Height::value).toArray());
        double total = Vectors.logSumExp(logs);
        for (int k = 0; gradient != null && k < logs.length; k++) {
            double share = Math.exp(logs[k] - total);
            for (int p = 0; share > 0 && p < gradient.length; p++) {
                gradient[p] += share
                        * (heights.get(k).byParameter()[p]
                                + Vectors.dot(peak.shifts()[p], heights.get(k).byEffect()));
            }
        }
        return total + peak.gaussian().logVolume() - 0.5 * q * Math.log(2 * Math.PI);
    }
}
