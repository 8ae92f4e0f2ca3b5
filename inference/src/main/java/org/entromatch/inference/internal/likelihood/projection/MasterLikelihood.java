package org.entromatch.inference.internal.likelihood.projection;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.master.MasterEquation;
import org.entromatch.forward.internal.master.Monomolecular;
import org.entromatch.forward.internal.master.Projection;
import org.entromatch.forward.internal.master.Sizing;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.ExactMethod;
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
            return ExactMethod.needsCells(data).or(() -> MasterEquation.obstacle(network)
                    .or(() -> ofGrids(network, data))
                    .map(reason -> reason + ". Use `method(particle)`"));
        }

        @Override
        public Tunable prepare(Dynamics guide, Solver solver) {
            var measuring = new Measuring(new MasterEquation(guide.model()));
            // One species has a narrow band, which nothing beats.
            Optional<Monomolecular> apart = guide.model().network().states().size() > 1
                    ? Monomolecular.of(measuring.equation)
                    : Optional.empty();
            // A projection has an adjoint, so it may cost more for each value.
            int differences = Math.max(1, guide.model().free().size());
            return (data, anchors, runner) -> {
                var projected = new ProjectedData(measuring, data, runner);
                return apart.flatMap(network -> CompoundLikelihood.of(network, projected, anchors.centre()))
                        .filter(compound -> compound.cost() <= anchors.maxCost()
                                && !projected.hasProjectionWithin(compound.cost() * differences, anchors))
                        .map(compound -> compound.tunedAt(anchors))
                        .orElseGet(() -> fresh(projected, anchors));
            };
        }
    };

    static final String IMPOSSIBLE =
            "no state of the master equation can give some row of the data. Look for an impossible count, or a share such as a depth above 1";

    /** How much more than at the anchors an evaluation may cost. */
    private static final double MAX_COST_RATIO = 30;

    private static final double IMPATIENT_COST_RATIO = 4;

    /** So little is always allowed. */
    private static final double NEGLIGIBLE_COST = 1e6;

    private static final double DIFFERENCE = 1e-4;

    private final ProjectedData data;
    private final List<Emissions> lattices;
    private final Sizing.Sized sized;
    private final Anchors anchors;

    /** Whether the ladder has asked for finer settings, which other anchors must then keep. */
    private final boolean refined;

    private final double cost;
    private final double maxCost;

    private static MasterLikelihood fresh(ProjectedData data, Anchors anchors) {
        return new MasterLikelihood(data, data.size(data.firstExtent(anchors.centre()), anchors), anchors, false);
    }

    private MasterLikelihood(ProjectedData data, Sizing.Sized sized, Anchors anchors, boolean refined) {
        super(data.equation.model());
        this.refined = refined;
        this.data = data;
        this.sized = sized;
        this.anchors = anchors;
        lattices = data.emissions(sized.projections(), anchors.centre());
        cost = data.evaluate(lattices, anchors.centre(), null, false, Anchors.PATIENT)
                .work();
        maxCost = MAX_COST_RATIO * (cost + NEGLIGIBLE_COST);
    }

    private MasterLikelihood(MasterLikelihood other, double maxCost) {
        super(other.data.equation.model());
        data = other.data;
        sized = other.sized;
        anchors = other.anchors;
        lattices = other.lattices;
        cost = other.cost;
        refined = other.refined;
        this.maxCost = maxCost;
    }

    private static Optional<String> ofGrids(Network network, TimeCourses data) {
        Set<Expr> continuous = IntStream.range(0, network.states().size())
                .filter(i -> network.reactions().isEmpty() || MasterEquation.isContinuous(network, i))
                .mapToObj(network.stateSymbols()::get)
                .collect(Collectors.toSet());
        if (network.observables().stream()
                .anyMatch(each ->
                        each.law().isExact() && !Collections.disjoint(Graphs.symbols(each.signal()), continuous))) {
            return Optional.of("a state on a grid cannot be measured without error");
        }
        return data.design() == Design.TRACKED && !network.reactions().isEmpty() && !continuous.isEmpty()
                ? Optional.of(
                        "along a track it holds reactions or equations, and no value that varies beside reactions")
                : Optional.empty();
    }

    @Override
    public ExactLikelihood impatient() {
        return new MasterLikelihood(this, IMPATIENT_COST_RATIO * cost + NEGLIGIBLE_COST);
    }

    @Override
    public Method method() {
        return Method.FSP;
    }

    @Override
    public String settings() {
        Projection projection = lattices.get(0).projection;
        return projection.size() + (projection.hasGrid() ? " grid points" : " states");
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
        return refined
                ? new MasterLikelihood(data, data.size(sized.extent(), others), others, true)
                : fresh(data, others);
    }

    @Override
    public ExactLikelihood finer() {
        return new MasterLikelihood(
                data,
                new Sizing.Sized(
                        Sizing.finer(lattices.get(0).projection, data.legs(anchors.centre())),
                        sized.trial(),
                        sized.error()),
                anchors,
                true);
    }

    @Override
    public double[] terms(double[] parameters) {
        return data.pointwise(evaluate(parameters, null, true).terms());
    }

    private ProjectedData.Evaluated evaluate(double[] parameters, double @Nullable [] gradient, boolean pointwise) {
        ProjectedData.Evaluated result =
                data.evaluate(lattices, parameters, gradient, pointwise, gradient == null ? maxCost : 2 * maxCost);
        finite(result.trial().value(), gradient, IMPOSSIBLE);
        return result;
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        if (gradientOut == null) {
            return evaluate(parameters, null, false).trial().value();
        }
        Arrays.fill(gradientOut, 0);
        double value = evaluate(parameters, gradientOut, false).trial().value();
        for (int i : data.equation.outsideAdjoint()) {
            gradientOut[i] = slope(point -> value(point, null), parameters, i);
        }
        return value;
    }

    /** In one parameter, by a central difference. */
    static double slope(ToDoubleFunction<double[]> value, double[] parameters, int i) {
        double[] step =
                Vectors.times(DIFFERENCE * Math.max(1e-3, Math.abs(parameters[i])), Vectors.unit(parameters.length, i));
        return (value.applyAsDouble(Vectors.plus(parameters, 1, step))
                        - value.applyAsDouble(Vectors.plus(parameters, -1, step)))
                / (2 * step[i]);
    }
}
