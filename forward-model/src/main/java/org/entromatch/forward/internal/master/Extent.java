package org.entromatch.forward.internal.master;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Lagrange;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;

/**
 * How much of the lattice is kept, and how finely. Arrays are by state, in its own units.
 *
 * @param spacing of a molecule, or of a diffusion's grid at a fineness of one
 * @param fineness the factor on the spacing of every grid and table
 * @param tolerance of each step in time
 */
public record Extent(double[] low, double[] high, double[] spacing, Grain grain, double fineness, double tolerance) {
    private static final double FIRST_TOLERANCE = 2e-4;

    /** A graded axis has at least about so many nodes over its first range. */
    private static final double FEWEST_NODES = 16;

    /** Its spacing is at first this share of the grain, and changes by no more than this share from node to node. */
    private static final double OF_THE_GRAIN = 0.3;

    private static final double GRADING = 0.15;

    /** Its shares widen the band, so it pays only with so many times fewer nodes. */
    private static final int WORTH_GRADING = 5;

    private static final int MAX_NODES = 4_000_000;

    /** In sds: the spacing and the reach of the nodes of an effect. */
    private static final double EFFECT_SPACING = 0.5;

    private static final double EFFECT_REACH = 4.5;

    /** The least change of a state that a measurement can tell. Zero asks for every molecule. */
    public interface Grain {
        Grain MOLECULES = (state, amount) -> 0;

        double at(int state, double amount);
    }

    /** About where the process goes. The function gives the grain from a typical state. */
    public static Extent around(
            MasterEquation equation,
            double[] parameters,
            List<Protocol> protocols,
            Function<double[], Grain> measured) {
        Ranges ranges = Ranges.of(equation, parameters, protocols);
        Network network = equation.model.network();
        double[] molecules = network.molecules();
        double[] low = ranges.low().clone();
        double[] high = ranges.high().clone();
        double[] spacing = new double[equation.n];
        double[] typical = new double[equation.n];
        double[] coarsest = new double[equation.n];
        for (int i = 0; i < equation.n; i++) {
            double range = Math.max(1e-6, high[i] - low[i]);
            boolean continuous = !equation.diffuses && MasterEquation.isContinuous(network, i);
            spacing[i] = equation.diffuses
                    ? Math.max(ranges.widest()[i] / 5, 1e-3 * range)
                    : molecules[i] > 0 ? molecules[i] : continuous ? range / 100 : 1;
            typical[i] = (low[i] + high[i]) / 2;
            coarsest[i] = range / FEWEST_NODES / OF_THE_GRAIN;
            low[i] = continuous && low[i] >= 0 ? Math.max(0, low[i] - 2 * spacing[i]) : low[i] - 2 * spacing[i];
            high[i] += 2 * spacing[i];
        }
        Grain grain = measured.apply(typical);
        return new Extent(
                low,
                high,
                spacing,
                (state, amount) -> {
                    double own = grain.at(state, amount);
                    // An equation has no molecules to fall back on.
                    double finest = MasterEquation.isContinuous(network, state) ? 1e-3 * coarsest[state] : 0;
                    return own > 0
                            ? Math.max(finest, Math.min(own, coarsest[state]))
                            : finest > 0 ? coarsest[state] / 4 : 0;
                },
                1,
                FIRST_TOLERANCE);
    }

    /** The nodes of a standard normal, of which the trapezoidal rule converges faster than any power. */
    public double[] effectNodes() {
        double h = EFFECT_SPACING * fineness;
        int reach = (int) Math.ceil((EFFECT_REACH - Math.log(fineness)) / h);
        return IntStream.rangeClosed(-reach, reach).mapToDouble(k -> k * h).toArray();
    }

    /** Empty if it would have too many nodes. */
    Optional<StateAxis> axis(MasterEquation equation, int state, boolean mayGrade) {
        Network network = equation.model.network();
        String name = network.states().get(state).name();
        double h = spacing[state] * (equation.diffuses ? fineness : 1);
        double width = (high[state] - low[state]) / h;
        if (!equation.diffuses && network.states().get(state).isEffect()) {
            return Optional.of(new StateAxis(
                    name, StateAxis.Kind.EFFECT, equation.isMeasuringEffect(state) ? new double[1] : effectNodes(), 0));
        }
        double molecule = network.molecules()[state];
        if (!equation.diffuses && MasterEquation.isContinuous(network, state)) {
            return graded(state, 0, MAX_NODES)
                    .map(nodes -> new StateAxis(name, StateAxis.Kind.GRADED, nodes, molecule));
        }
        return Optional.of(width / WORTH_GRADING)
                .filter(most -> mayGrade && molecule > 0 && most > FEWEST_NODES)
                .flatMap(most -> graded(state, molecule, Math.min(MAX_NODES, most)))
                .map(nodes -> new StateAxis(name, StateAxis.Kind.GRADED, nodes, molecule))
                .or(() -> width < MAX_NODES
                        ? Optional.of(StateAxis.even(
                                name,
                                equation.diffuses ? StateAxis.Kind.GRID : StateAxis.Kind.COUNTS,
                                low[state],
                                high[state],
                                h))
                        : Optional.empty());
    }

    /** From the lower side upwards, so that raising the upper one moves no node. */
    private Optional<double[]> graded(int state, double molecule, double most) {
        DoubleStream.Builder nodes = DoubleStream.builder();
        double amount = molecule > 0 ? Math.max(0, Math.floor(low[state] / molecule) * molecule) : low[state];
        double gap = Double.POSITIVE_INFINITY;
        for (int count = 0; count < most; count++) {
            nodes.add(amount);
            if (amount >= high[state] && count >= 2 * Lagrange.REACH) {
                return Optional.of(nodes.build().toArray());
            }
            double wanted = OF_THE_GRAIN * fineness * grain.at(state, amount);
            if (wanted == 0 && molecule > 0 && grain.at(state, high[state]) == 0) {
                return Optional.empty();
            }
            gap = Math.max(molecule, Math.min(wanted, gap * (1 + GRADING * Math.min(1, fineness))));
            amount += molecule > 0 ? molecule * Math.rint(gap / molecule) : gap;
        }
        return Optional.empty();
    }

    /** How far a side of this state is usually moved outwards. */
    double stride(int state) {
        return 0.2 * (high[state] - low[state]) + 3 * spacing[state];
    }

    /** Moves one side of one state outwards: the lower one if the distance is negative. */
    static UnaryOperator<Extent> wider(int state, double distance) {
        return extent -> {
            double[] low = extent.low.clone();
            double[] high = extent.high.clone();
            (distance < 0 ? low : high)[state] += distance;
            return new Extent(low, high, extent.spacing, extent.grain, extent.fineness, extent.tolerance);
        };
    }

    Extent spaced(double factor) {
        return new Extent(low, high, spacing, grain, factor * fineness, tolerance);
    }

    Extent withShorterSteps() {
        return new Extent(low, high, spacing, grain, fineness, tolerance / 8);
    }
}
