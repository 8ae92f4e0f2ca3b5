package org.entromatch.inference.internal.likelihood.marginal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.Mixture;
import org.entromatch.inference.internal.density.Point;
import org.entromatch.inference.internal.density.Reference;
import org.entromatch.inference.internal.density.Student;
import org.entromatch.inference.internal.likelihood.CertainCourse;
import org.entromatch.inference.internal.likelihood.Observations;
import org.entromatch.inference.internal.search.LocalSearch;
import org.jspecify.annotations.Nullable;

/**
 * Integrates one cell's effects z out of {@code p(y | z) N(z; 0, I)}, by quadrature about that cell's own modes and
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

    /** The share of its variance that an effect keeps while it is held. */
    private static final double HELD = 1e-8;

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
        double logMass() {
            return height + gaussian.logVolume();
        }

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

            // Differences on a scale that was far off say little, and are taken again.
            boolean reshaped = Math.abs(peak.gaussian().logVolume() - shape.logVolume()) > 1;
            if (round == MAX_RESHAPINGS || (!reshaped && expectedGain(here, peak.gaussian()) < 0.05)) {
                return peak;
            }
            shape = peak.gaussian();
        }
    }

    /** Where a switch passes a measurement's time, one effect has a kink that halts a climb. The others can go on. */
    private Height climb(Height start, Gaussian shape) {
        Height top = ascend(start, shape);
        for (int held = 0; q > 1 && held < q && expectedGain(top, shape) > Math.max(STALLED, 4 * closeEnough); held++) {
            double[][] covariance = shape.covariance();
            double[] column = covariance[held].clone();
            for (int i = 0; i < q; i++) {
                Vectors.addScaled(covariance[i], -(1 - HELD) * column[i] / column[held], column);
            }
            top = ascend(top, Gaussian.of(top.effects(), covariance));
        }
        return top;
    }

    private static double expectedGain(Height height, Gaussian shape) {
        double[] slope = shape.whitenGradient(height.byEffect());
        return Vectors.dot(slope, slope);
    }

    private Height ascend(Height start, Gaussian shape) {
        var seen = new IdentityHashMap<double[], Height>();
        LogDensity density = LogDensity.of(
                q,
                (effects, gradient) -> {
                    Height height = seen.computeIfAbsent(effects, point -> at(point, true));
                    System.arraycopy(height.byEffect(), 0, Objects.requireNonNull(gradient), 0, q);
                    return height.value();
                },
                factor -> {});
        seen.put(start.effects(), start);
        return seen.getOrDefault(
                LocalSearch.within(closeEnough, density, start.effects(), shape).position(), start);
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
        double[][] shifts = IntStream.range(0, parameters.length)
                .mapToObj(p -> gaussian.move(
                        new double[q],
                        1,
                        gaussian.whitenGradient(shape.unwhitenGradient(
                                Arrays.stream(mixed).mapToDouble(row -> row[p]).toArray()))))
                .toArray(double[][]::new);
        return new Peak(parameters, gaussian, shifts, top.value());
    }

    /** One point of a cell's quadrature, with its term of the integral and that term's gradient by the parameters. */
    record Node(double[] effects, double logWeight, double[] gradient) {}

    /**
     * A rule's nodes about each mode. Each mode integrates the share of the integrand that its own Gaussian explains, and
     * the gradient is taken along nodes that move with it.
     */
    List<Node> nodes(List<Peak> modes, NodeRule rule, boolean withGradient) {
        var all = new Mixture(
                Vectors.shares(modes.stream().mapToDouble(Peak::logMass).toArray()),
                modes.stream()
                        .<Reference>map(mode -> new Student(mode.gaussian(), 100))
                        .toList());
        List<Node> nodes = new ArrayList<>();
        for (int m = 0; m < modes.size(); m++) {
            Gaussian gaussian = modes.get(m).gaussian();
            double logVolume = gaussian.logVolume() - 0.5 * q * Math.log(2 * Math.PI);
            for (int k = 0; k < rule.nodes().length; k++) {
                Height height = at(gaussian.move(gaussian.mean(), 1, rule.nodes()[k]), withGradient);
                double logShare = 0;
                if (modes.size() > 1) {
                    Point own = Point.withGradient(all.parts().get(m), height.effects());
                    Point whole = Point.withGradient(all, height.effects());
                    logShare = Math.log(all.weights()[m]) + own.value() - whole.value();
                    Vectors.addScaled(height.byEffect(), 1, Vectors.plus(own.gradient(), -1, whole.gradient()));
                }
                for (int p = 0; withGradient && p < parameters.length; p++) {
                    height.byParameter()[p] += Vectors.dot(modes.get(m).shifts()[p], height.byEffect());
                }
                nodes.add(new Node(
                        height.effects(),
                        rule.logWeights()[k] + height.value() + logShare + logVolume,
                        height.byParameter()));
            }
        }
        return nodes;
    }

    /** The log of the integral. Its gradient is added to the array. */
    double integrate(List<Peak> modes, NodeRule rule, double @Nullable [] gradient) {
        List<Node> nodes = nodes(modes, rule, gradient != null);
        double total =
                Vectors.logSumExp(nodes.stream().mapToDouble(Node::logWeight).toArray());
        for (Node node : nodes) {
            double share = Math.exp(node.logWeight() - total);
            if (gradient != null && share > 0) {
                Vectors.addScaled(gradient, share, node.gradient());
            }
        }
        return total;
    }
}
