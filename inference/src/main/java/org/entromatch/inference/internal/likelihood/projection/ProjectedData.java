package org.entromatch.inference.internal.likelihood.projection;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.master.Extent;
import org.entromatch.forward.internal.master.MasterEquation;
import org.entromatch.forward.internal.master.Projection;
import org.entromatch.forward.internal.master.Sizing;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.Observations;
import org.jspecify.annotations.Nullable;

/** A model's master equation with its data, before there are states. Threads share it. */
final class ProjectedData {
    private static final double PRECISE = 2e-4;
    private static final double ENOUGH_FOR_A_FIT = 0.01;

    /** The error of a value grows with the cells, and matters by the root of their number, as a posterior's sd shrinks. */
    private static final double USUAL_ROWS = 1000;

    final MasterEquation equation;
    final Measuring measuring;
    final boolean tracked;
    final List<Observations> experiments;
    final List<Protocol> protocols;
    final TaskRunner runner;

    private final TimeCourses data;
    private final List<int[]> firsts;
    private final Map<List<Object>, Readings> readings = new ConcurrentHashMap<>();

    /** A value, with each experiment's terms if they were asked for. */
    record Evaluated(Sizing.Trial trial, List<double[][]> terms, double work) {}

    ProjectedData(Measuring measuring, TimeCourses data, TaskRunner runner) {
        this.measuring = measuring;
        this.data = data;
        this.runner = runner;
        equation = measuring.equation;
        tracked = data.design() == Design.TRACKED;
        experiments = Observations.of(data);
        BitSet ignored = equation.model().network().measuringInputs();
        firsts = experiments.stream()
                .map(each -> Readings.firsts(each, ignored, tracked))
                .toList();
        protocols = IntStream.range(0, firsts.size())
                .mapToObj(i -> Readings.protocol(experiments.get(i), firsts.get(i)))
                .toList();
    }

    List<Leg> legs(double[] parameters) {
        return protocols.stream()
                .flatMap(each -> Leg.of(equation.model(), parameters, each).stream())
                .toList();
    }

    /** A filter divides by small probabilities, which only whole molecules keep accurate. */
    Extent firstExtent(double[] parameters) {
        return Extent.around(
                equation,
                parameters,
                protocols,
                typical -> tracked ? Extent.Grain.MOLECULES : measuring.grain(parameters, protocols.get(0), typical));
    }

    /** With tables for the errors at some parameters. */
    List<Emissions> emissions(List<Projection> projections, double[] parameters) {
        double fineness = projections.get(0).extent().fineness();
        double[] errors = tracked
                ? new double[0]
                : Arrays.stream(measuring.finestErrors(parameters, protocols.get(0), projections.get(0)))
                        .map(sd -> sd > 0 ? Math.scalb(1.0, Math.getExponent(sd)) : 0)
                        .toArray();
        Readings own = readings.computeIfAbsent(
                List.of(Arrays.toString(errors), tracked ? 1 : fineness),
                key -> new Readings(measuring, experiments, firsts, errors, fineness, false));
        return projections.stream()
                .map(each -> new Emissions(each, measuring, own))
                .toList();
    }

    /** For a solver whose work goes by the different inputs, and hardly by the different values. */
    Readings readingsByInputs(double fineness) {
        return readings.computeIfAbsent(
                List.of(fineness),
                key -> new Readings(
                        measuring, experiments, firsts, new double[measuring.observables.size()], fineness, true));
    }

    /** Of the log-likelihood. */
    double tolerance(Anchors anchors) {
        return (anchors.precise() ? PRECISE : ENOUGH_FOR_A_FIT) * Math.sqrt(Math.max(1, data.rows() / USUAL_ROWS));
    }

    boolean hasProjectionWithin(double cost, Anchors anchors) {
        try {
            size(
                    firstExtent(anchors.centre()),
                    new Anchors(List.of(anchors.centre()), anchors.precise(), cost, anchors.seed()));
            return true;
        } catch (TooExpensive dearer) {
            return false;
        }
    }

    Sizing.Sized size(Extent first, Anchors anchors) {
        List<Leg> legs = legs(anchors.centre());
        Function<double[], Sizing> at = point -> new Sizing(
                equation,
                legs,
                projections -> evaluate(emissions(projections, anchors.centre()), point, null, false, anchors.maxCost())
                        .trial(),
                tolerance(anchors),
                anchors.maxCost());
        Sizing.Sized sized = at.apply(anchors.centre()).from(first, anchors.precise());
        for (double[] point : anchors.points().subList(1, anchors.points().size())) {
            try {
                Sizing.Sized grown = Double.isFinite(sized.value())
                        ? at.apply(point).from(sized.extent(), anchors.precise())
                        : sized;
                sized = Double.isFinite(grown.value()) ? grown : sized;
            } catch (TooExpensive | NumericalException farOut) {
                // Whether the posterior reaches that far shows when it is sampled.
            }
        }
        return sized;
    }

    Evaluated evaluate(
            List<Emissions> lattices,
            double[] parameters,
            double @Nullable [] gradient,
            boolean pointwise,
            double maxWork) {
        List<double[][]> terms =
                pointwise ? experiments.stream().map(Observations::newTerms).toList() : List.of();
        List<Projection> projections =
                lattices.stream().map(each -> each.projection).toList();
        double value = 0;
        double work = 0;
        boolean stepped = false;
        for (int k = 0; k < lattices.size(); k++) {
            var pass = new ForwardPass(lattices.get(k), parameters, tracked, gradient != null, maxWork);
            double weight = Sizing.weight(projections, k);
            for (int i = 0; i < experiments.size(); i++) {
                runner.poll();
                double[][] own = pointwise ? experiments.get(i).newTerms() : new double[0][];
                double score = pass.score(
                        equation.model(), lattices.get(k).readings.series.get(i), own);
                if (!Double.isFinite(score)) {
                    return new Evaluated(
                            new Sizing.Trial(Double.NEGATIVE_INFINITY, false, false), terms, pass.flow.work());
                }
                value += weight * score;
                for (int stop = 0; stop < own.length; stop++) {
                    Vectors.addScaled(terms.get(i)[stop], weight, own[stop]);
                }
            }
            if (gradient != null) {
                double[] own = new double[gradient.length];
                pass.drainGradient(own);
                Vectors.addScaled(gradient, weight, own);
            }
            work += pass.flow.work();
            stepped |= pass.flow.hasStepped();
        }
        return new Evaluated(
                new Sizing.Trial(
                        value,
                        stepped,
                        projections.get(0).hasGrid() || lattices.get(0).readings.interpolates()),
                terms,
                work);
    }

    double[] pointwise(List<double[][]> terms) {
        return Observations.pointwise(data, experiments, terms);
    }
}
