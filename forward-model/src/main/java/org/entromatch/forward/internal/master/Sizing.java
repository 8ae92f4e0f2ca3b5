package org.entromatch.forward.internal.master;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.forward.internal.dynamics.Leg;

/**
 * Grows an {@link Extent} until growing it further no longer changes a result. Leaked probability alone would be the
 * wrong guide: most of what a track loses could never have matched its data, and a little that is lost near an outlier
 * can matter.
 */
public final class Sizing {
    private static final int MAX_ROUNDS = 60;

    /**
     * A grid's error is let be this many times the tolerance, since halving its spacing costs eight times the work or
     * more.
     */
    private static final double GRID_ALLOWANCE = 4;

    private static final double MAX_STIFFENING = 3;

    /** In spacings. A shorter move might add no point to the coarser of two grids. */
    private static final double MIN_STRIDE = 4;

    private final MasterEquation equation;
    private final List<Leg> legs;
    private final ToDoubleFunction<List<Projection>> result;
    private final double tolerance;
    private final double maxWork;

    /**
     * Projections, and how much the result changed when they were grown.
     *
     * @param projections one; or for a diffusion, a grid and one of twice its spacing
     * @param larger those grown ones
     */
    public record Sized(List<Projection> projections, List<Projection> larger, double value, double error) {}

    /** For the itineraries that a result follows. It may be negative infinity while the extent is far too small. */
    public Sizing(
            MasterEquation equation,
            List<Leg> legs,
            ToDoubleFunction<List<Projection>> result,
            double tolerance,
            double maxWork) {
        this.maxWork = maxWork;
        this.equation = equation;
        this.legs = legs;
        this.result = result;
        this.tolerance = tolerance;
    }

    /** The weight of each projection's result. For a grid it is Richardson's extrapolation to zero spacing. */
    public static double weight(List<Projection> projections, int index) {
        return projections.size() == 1 ? 1 : index == 0 ? 4.0 / 3 : -1.0 / 3;
    }

    /** Wider, and where there are steps or a grid, finer in those too. */
    public static List<Projection> finer(MasterEquation equation, Projection projection, List<Leg> legs) {
        return project(
                equation,
                grown(projection.extent(), openSides(projection, legs))
                        .spaced(equation.diffuses ? 0.7 : 1)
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
        while (Math.abs(stride) > MIN_STRIDE * projection.extent().spacing()[state]
                && projection.fastestRate(legs, state, stride) > limit) {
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
        return new Sized(projections, projections, result.applyAsDouble(projections), 0);
    }

    public Sized from(Extent first) {
        Sized current = widened(at(first));
        double error = current.error();
        while (!equation.autonomous && Double.isFinite(current.value())) {
            Sized finer = at(extent(current).withShorterSteps());
            if (Math.abs(finer.value() - current.value()) <= tolerance) {
                error += Math.abs(finer.value() - current.value());
                break;
            }
            current = finer;
        }
        while (equation.diffuses && Double.isFinite(current.value())) {
            Sized finer = at(extent(current).spaced(0.7));
            if (Math.abs(finer.value() - current.value()) <= GRID_ALLOWANCE * tolerance) {
                return new Sized(
                        current.projections(),
                        finer.projections(),
                        current.value(),
                        error + Math.abs(finer.value() - current.value()));
            }
            current = finer;
        }
        return new Sized(current.projections(), current.larger(), current.value(), error);
    }

    private static Extent extent(Sized sized) {
        return sized.projections().get(0).extent();
    }

    /** Grows all open sides at once, and where that matters, keeps those that matter alone. */
    private Sized widened(Sized first) {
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
                return new Sized(current.projections(), all.projections(), value, Math.abs(all.value() - value));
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
