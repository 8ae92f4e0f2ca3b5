package org.entromatch.forward.internal.master;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.NumericalException;
import org.entromatch.forward.internal.dynamics.Leg;

/**
 * Grows and refines an {@link Extent} until going further no longer changes a result. Leaked probability alone would be the wrong
 * guide: most of what a track loses could never have matched its data, and a little that is lost near an outlier can matter.
 */
public final class Sizing {
    private static final int MAX_ROUNDS = 60;
    private static final int MAX_REFINEMENTS = 12;

    /** A grid's error is let be this many times the tolerance, since halving its spacing costs eight times the work or more. */
    private static final double GRID_ALLOWANCE = 4;

    private static final double FINER = 0.7;
    private static final double MAX_STIFFENING = 3;

    /** In spacings. A shorter move might add no point to the coarser of two grids. */
    private static final double MIN_STRIDE = 4;

    private final MasterEquation equation;
    private final List<Leg> legs;
    private final Function<List<Projection>, Trial> result;
    private final double tolerance;
    private final double maxWork;

    /**
     * A result, and whether it depends on the extent's tolerance and on its fineness.
     *
     * @param value negative infinity while the extent is far too small
     */
    public record Trial(double value, boolean stepped, boolean gridded) {}

    /**
     * Projections, and how much the result changed when they were grown and refined.
     *
     * @param projections one; or for a diffusion, a grid and one of twice its spacing
     */
    public record Sized(List<Projection> projections, Trial trial, double error) {
        public double value() {
            return trial.value();
        }

        public Extent extent() {
            return projections.get(0).extent();
        }
    }

    /** For the itineraries that a result follows. */
    public Sizing(
            MasterEquation equation,
            List<Leg> legs,
            Function<List<Projection>, Trial> result,
            double tolerance,
            double maxWork) {
        this.maxWork = maxWork;
        this.equation = equation;
        this.legs = legs;
        this.result = result;
        this.tolerance = tolerance;
    }

    /** The weight of each projection's result. For a diffusion it is Richardson's extrapolation to zero spacing. */
    public static double weight(List<Projection> projections, int index) {
        return projections.size() == 1 ? 1 : index == 0 ? 4.0 / 3 : -1.0 / 3;
    }

    /** Wider, and finer in its steps, grids and tables. */
    public static List<Projection> finer(Projection projection, List<Leg> legs) {
        return project(
                projection.equation,
                grown(projection.extent(), openSides(projection, legs))
                        .spaced(FINER)
                        .withShorterSteps(),
                legs,
                Double.POSITIVE_INFINITY);
    }

    private static List<UnaryOperator<Extent>> openSides(Projection projection, List<Leg> legs) {
        return IntStream.range(0, 2 * projection.lattice.n)
                .filter(side -> projection.isOpen(side / 2, side % 2 == 0 ? -1 : 1))
                .mapToObj(side -> Extent.wider(side / 2, stride(projection, legs, side / 2, side % 2 == 0 ? -1 : 1)))
                .toList();
    }

    /** The work grows with the fastest rate, so a side moves less far up a steep wall, such as an exponential drift. */
    private static double stride(Projection projection, List<Leg> legs, int state, int direction) {
        double stride = direction * projection.extent().stride(state);
        double limit = MAX_STIFFENING * projection.fastestRate(legs, state, 0);
        double least = MIN_STRIDE * projection.extent().spacing()[state];
        while (Math.abs(stride) > least && projection.fastestRate(legs, state, stride) > limit) {
            stride *= 0.7;
        }
        return stride;
    }

    private static List<Projection> project(MasterEquation equation, Extent extent, List<Leg> legs, double maxWork) {
        return (equation.diffuses ? Stream.of(extent, extent.spaced(2)) : Stream.of(extent))
                .map(each -> new Projection(equation, each, legs, maxWork))
                .toList();
    }

    private Sized at(Extent extent) {
        List<Projection> projections = project(equation, extent, legs, maxWork);
        return new Sized(projections, result.apply(projections), 0);
    }

    /** With the last change of each kind taken too, if the value itself is wanted. */
    public Sized from(Extent first, boolean precise) {
        Sized sized = widened(at(first), precise);
        if (sized.trial().stepped()) {
            sized = refined(sized, Extent::withShorterSteps, tolerance, precise);
        }
        return sized.trial().gridded()
                ? refined(sized, extent -> extent.spaced(FINER), GRID_ALLOWANCE * tolerance, precise)
                : sized;
    }

    private Sized refined(Sized first, UnaryOperator<Extent> refinement, double allowed, boolean precise) {
        Sized current = first;
        for (int round = 0; Double.isFinite(current.value()); round++) {
            Sized finer = at(refinement.apply(current.extent()));
            double change = Math.abs(finer.value() - current.value());
            if (change <= allowed) {
                return settled(precise ? finer : current, first.error() + change);
            }
            if (round == MAX_REFINEMENTS) {
                throw new NumericalException("the master equation's value does not settle under finer settings");
            }
            current = finer;
        }
        return current;
    }

    private static Sized settled(Sized sized, double error) {
        return new Sized(sized.projections(), sized.trial(), error);
    }

    /** Grows all open sides at once, and where that matters, keeps those that matter alone. */
    private Sized widened(Sized first, boolean precise) {
        Sized current = first;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Projection projection = current.projections().get(0);
            List<UnaryOperator<Extent>> sides = openSides(projection, legs);
            if (sides.isEmpty()) {
                return current;
            }
            Sized all = at(grown(projection.extent(), sides));
            double value = current.value();
            if (Math.abs(all.value() - value) <= tolerance) {
                return settled(precise ? all : current, Math.abs(all.value() - value));
            }
            List<UnaryOperator<Extent>> needed = sides.size() == 1 || !Double.isFinite(value)
                    ? sides
                    : sides.stream()
                            .filter(side ->
                                    Math.abs(at(side.apply(projection.extent())).value() - value)
                                            > tolerance / sides.size())
                            .toList();
            current = needed.isEmpty() || needed.size() == sides.size() ? all : at(grown(projection.extent(), needed));
            if (!Double.isFinite(all.value()) && round >= MAX_ROUNDS / 3) {
                return current;
            }
        }
        throw current.projections().get(0).lattice.tooLarge();
    }

    private static Extent grown(Extent extent, List<UnaryOperator<Extent>> sides) {
        Extent grown = extent;
        for (UnaryOperator<Extent> side : sides) {
            grown = side.apply(grown);
        }
        return grown;
    }
}
