package org.entromatch.inference.internal.likelihood.projection;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.master.Extent;
import org.entromatch.forward.internal.master.MasterEquation;
import org.entromatch.forward.internal.master.Projection;
import org.entromatch.forward.internal.master.Sizing;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.ExactMethod;
import org.entromatch.inference.internal.likelihood.Observations;
import org.entromatch.inference.internal.likelihood.RowDensity;
import org.jspecify.annotations.Nullable;

/** The likelihood under the master equation, on a finite state projection. */
public final class MasterLikelihood extends ExactLikelihood {
    public static final ExactMethod METHOD = new ExactMethod() {
        @Override
        public Method name() {
            return Method.FSP;
        }

        @Override
        public Optional<String> obstacle(Network network, TimeCourses data) {
            boolean pointsOnAGrid = network.reactions().isEmpty()
                    && network.observables().stream()
                            .anyMatch(each -> each.law().isExact());
            return ExactMethod.needsCells(data).or(() -> MasterEquation.obstacle(network)
                    .or(() -> pointsOnAGrid
                            ? Optional.of("a diffusion on a grid cannot be measured without error")
                            : Optional.empty())
                    .map(reason -> reason + ". Use `method(particle)`"));
        }

        @Override
        public Tunable prepare(Dynamics guide, Solver solver) {
            Prepared model = guide.model();
            var equation = new MasterEquation(model);
            CompiledFunction arguments = model.compile(
                    RowDensity.arguments(model.network().observables()),
                    model.network().stateSymbols());
            return (data, anchors, runner) -> {
                var bound = new Bound(equation, arguments, data, Observations.of(data), runner);
                return bound.size(
                        Extent.around(
                                equation,
                                anchors.centre(),
                                bound.experiments.stream()
                                        .map(Observations::protocol)
                                        .toList()),
                        anchors);
            };
        }
    };

    private static final double PRECISE = 2e-4;
    private static final double ENOUGH_FOR_A_FIT = 0.01;

    /** How much more than at the anchors an evaluation may cost. */
    private static final double MAX_COST_RATIO = 30;

    private static final double IMPATIENT_COST_RATIO = 4;

    /** So little is always allowed. */
    private static final double NEGLIGIBLE_COST = 1e6;

    private static final double DIFFERENCE = 1e-5;

    private final Bound bound;
    private final List<Emissions> lattices;
    private final Sizing.Sized sized;
    private final Anchors anchors;
    private final double cost;
    private final double maxCost;

    private MasterLikelihood(Bound bound, Sizing.Sized sized, Anchors anchors) {
        super(bound.equation.model());
        this.bound = bound;
        this.sized = sized;
        this.anchors = anchors;
        lattices = bound.emissions(anchors.precise() ? sized.larger() : sized.projections());
        cost = bound.evaluate(lattices, anchors.centre(), null, Anchors.PATIENT).work();
        maxCost = MAX_COST_RATIO * (cost + NEGLIGIBLE_COST);
    }

    private MasterLikelihood(MasterLikelihood other, double maxCost) {
        super(other.bound.equation.model());
        bound = other.bound;
        sized = other.sized;
        anchors = other.anchors;
        lattices = other.lattices;
        cost = other.cost;
        this.maxCost = maxCost;
    }

    @Override
    public ExactLikelihood impatient() {
        return new MasterLikelihood(this, IMPATIENT_COST_RATIO * cost + NEGLIGIBLE_COST);
    }

    /** The terms of each experiment, their total, and the work that they took. */
    private record Evaluated(List<double[][]> terms, double value, double work) {}

    /** The model with its data, before there are states. */
    private record Bound(
            MasterEquation equation,
            CompiledFunction arguments,
            TimeCourses data,
            List<Observations> experiments,
            TaskRunner runner) {
        List<Emissions> emissions(List<Projection> projections) {
            return projections.stream()
                    .map(each -> new Emissions(each, equation.model(), arguments))
                    .toList();
        }

        MasterLikelihood size(Extent first, Anchors anchors) {
            List<Leg> legs = experiments.stream()
                    .flatMap(each -> Leg.of(equation.model(), anchors.centre(), each.protocol()).stream())
                    .toList();
            Function<double[], Sizing> at = point -> new Sizing(
                    equation,
                    legs,
                    projections -> evaluate(emissions(projections), point, null, anchors.maxCost())
                            .value(),
                    anchors.precise() ? PRECISE : ENOUGH_FOR_A_FIT,
                    anchors.maxCost());
            Sizing.Sized sized = at.apply(anchors.centre()).from(first);
            for (double[] point : anchors.points().subList(1, anchors.points().size())) {
                try {
                    sized = Double.isFinite(sized.value())
                            ? orElse(
                                    at.apply(point)
                                            .from(sized.projections().get(0).extent()),
                                    sized)
                            : sized;
                } catch (TooExpensive | NumericalException farOut) {
                    // Whether the posterior reaches that far shows when it is sampled.
                }
            }
            return new MasterLikelihood(this, sized, anchors);
        }

        private static Sizing.Sized orElse(Sizing.Sized grown, Sizing.Sized before) {
            return Double.isFinite(grown.value()) ? grown : before;
        }

        Evaluated evaluate(
                List<Emissions> lattices, double[] parameters, double @Nullable [] gradient, double maxWork) {
            List<double[][]> terms =
                    experiments.stream().map(Observations::newTerms).toList();
            List<Projection> projections =
                    lattices.stream().map(each -> each.projection).toList();
            double work = 0;
            for (int k = 0; k < lattices.size(); k++) {
                var pass = new ForwardPass(lattices.get(k), data.design() == Design.TRACKED, gradient != null, maxWork);
                for (int i = 0; i < terms.size(); i++) {
                    runner.poll();
                    double[][] own = pass.terms(
                            experiments.get(i),
                            Leg.of(
                                    equation.model(),
                                    parameters,
                                    experiments.get(i).protocol()));
                    if (!Double.isFinite(experiments.get(i).total(own))) {
                        return new Evaluated(terms, Double.NEGATIVE_INFINITY, pass.work());
                    }
                    for (int stop = 0; stop < own.length; stop++) {
                        Vectors.addScaled(terms.get(i)[stop], Sizing.weight(projections, k), own[stop]);
                    }
                }
                if (gradient != null) {
                    double[] own = new double[gradient.length];
                    pass.drainGradient(own);
                    Vectors.addScaled(gradient, Sizing.weight(projections, k), own);
                }
                work += pass.work();
            }
            return new Evaluated(
                    terms,
                    IntStream.range(0, terms.size())
                            .mapToDouble(i -> experiments.get(i).total(terms.get(i)))
                            .sum(),
                    work);
        }
    }

    @Override
    public Method method() {
        return Method.FSP;
    }

    @Override
    public String settings() {
        return lattices.get(0).projection.size() + (bound.equation.diffuses() ? " grid points" : " states");
    }

    @Override
    public double cost() {
        return cost;
    }

    @Override
    public double error() {
        return sized.error();
    }

    @Override
    public boolean hasGradient() {
        return true;
    }

    @Override
    public ExactLikelihood tunedAt(Anchors others) {
        return bound.size(sized.projections().get(0).extent(), others);
    }

    @Override
    public ExactLikelihood finer() {
        List<Leg> legs = bound.experiments.stream()
                .flatMap(each -> Leg.of(bound.equation.model(), anchors.centre(), each.protocol()).stream())
                .toList();
        List<Projection> finer = Sizing.finer(bound.equation, lattices.get(0).projection, legs);
        return new MasterLikelihood(bound, new Sizing.Sized(finer, finer, sized.value(), sized.error()), anchors);
    }

    @Override
    public double[] terms(double[] parameters) {
        return Observations.pointwise(
                bound.data, bound.experiments, evaluate(parameters, null).terms());
    }

    private Evaluated evaluate(double[] parameters, double @Nullable [] gradient) {
        Evaluated result = bound.evaluate(lattices, parameters, gradient, maxCost);
        finite(result.value(), gradient, "no state of the master equation can give some row of the data");
        return result;
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        if (gradientOut == null) {
            return evaluate(parameters, null).value();
        }
        Arrays.fill(gradientOut, 0);
        double value = evaluate(parameters, gradientOut).value();
        for (int i : bound.equation.outsideAdjoint()) {
            double[] step = Vectors.times(
                    DIFFERENCE * Math.max(1e-3, Math.abs(parameters[i])), Vectors.unit(parameters.length, i));
            gradientOut[i] =
                    (value(Vectors.plus(parameters, 1, step), null) - value(Vectors.plus(parameters, -1, step), null))
                            / (2 * step[i]);
        }
        return value;
    }
}
