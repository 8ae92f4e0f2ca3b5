package org.entromatch.inference.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.Packed;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Onlooker;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.inference.internal.density.Matrices;

/**
 * The Rauch-Tung-Striebel smoother of a tracked cell: {@code m += G (m' - m⁻)} and {@code C += G (C' - C⁻) Gᵀ}, with
 * {@code G = D (C⁻)⁺}. D is the covariance of the state at one row with that at the next. To get it, the network gains
 * a frozen copy of each state, which the moment equations then carry through events and changes of input.
 */
final class Smoother {
    /** In correlation units. A direction with less variance is a conservation law, or the solver's error. */
    private static final double SINGULAR = 1e-8;

    private final Dynamics single;
    private final Dynamics doubled;
    private final Readout readout;
    private final CompiledFunction reported;
    private final int n;

    /** A Gaussian, with its mean as a column. */
    private record Belief(DMatrixRMaj mean, DMatrixRMaj covariance) {}

    /** One row of the filter: before and after its measurement, and the covariance with the row before. */
    private record Step(Belief predicted, DMatrixRMaj cross, Belief filtered) {}

    /**
     * For dynamics that have a covariance.
     *
     * @param variables functions of the state, from {@link Prepared#network}
     */
    Smoother(Dynamics dynamics, List<Expr> variables) {
        single = dynamics;
        Network network = dynamics.model().network();
        n = network.states().size();
        doubled = Dynamics.of(
                withCopies(network), dynamics.solver(), dynamics.model().free());
        readout = Readout.of(doubled, true);
        reported = dynamics.compile(closure -> variables.stream()
                .flatMap(variable -> Stream.of(closure.average(variable), closure.covariance(variable, variable)))
                .toList());
    }

    /** Where the parameters decide the state, the data add nothing to it. */
    static HiddenStates.Smoothing ofCertainState(Dynamics dynamics, List<Expr> variables) {
        CompiledFunction read = dynamics.compile(closure -> variables.stream()
                .flatMap(variable -> Stream.of(variable, Exprs.ZERO))
                .toList());
        return (cell, protocol, parameters) -> new Onlooker(dynamics.newTrajectory(Dynamics.HASTY))
                .read(Collections.nCopies(protocol.times().length, read), parameters, protocol);
    }

    private static Network withCopies(Network network) {
        List<Network.State> states = new ArrayList<>(network.states());
        network.states()
                .forEach(state -> states.add(
                        new Network.State("#copy " + state.name(), Law.exact(Exprs.ZERO), Exprs.ZERO, true)));
        return new Network(
                network.parameters(),
                network.inputs(),
                states,
                network.reactions(),
                network.noises(),
                network.events(),
                network.observables(),
                network.definitions(),
                network.outputs(),
                network.timing());
    }

    /** By row: each variable's mean and then its variance, given the whole track. Any thread may call this. */
    double[][] smooth(Experiment cell, Protocol protocol, double[] parameters) {
        Track track = Track.of(cell.under(protocol), protocol, readout.observables());
        List<Step> steps = filter(track, parameters);
        Slots slots = single.model().newSlots();
        slots.set(0, parameters);
        BoundFunction read = reported.bind(slots);
        double[][] result = new double[steps.size()][reported.outputCount()];
        Belief belief = steps.get(steps.size() - 1).filtered();
        for (int row = steps.size() - 1; row >= 0; row--) {
            slots.set(parameters.length, track.protocol().inputs()[row]);
            read.apply(track.protocol().times()[row], packed(belief), result[row]);
            if (row > 0) {
                belief = back(steps.get(row - 1).filtered(), steps.get(row), belief);
            }
        }
        return result;
    }

    private List<Step> filter(Track track, double[] parameters) {
        Protocol protocol = track.protocol();
        Trajectory trajectory = doubled.newTrajectory(Dynamics.HASTY);
        AssumedDensityFilter filter = new AssumedDensityFilter(
                readout, trajectory, doubled.model().network().stateSymbols());
        double[] state = trajectory.state();
        trajectory.start(parameters, protocol, false);
        List<Step> steps = new ArrayList<>();
        for (int row = 0; row < protocol.times().length; row++) {
            trajectory.moveTo(row);
            Belief predicted = belief(state);
            DMatrixRMaj cross = block(state, n);
            filter.update(protocol.times()[row], track, row, null);
            steps.add(new Step(predicted, cross, belief(state)));
            for (int i = n; i < 2 * n; i++) {
                state[i] = state[i - n];
                for (int j = 0; j <= i; j++) {
                    state[Packed.index(2 * n, i, j)] = state[Packed.index(2 * n, i - n, j % n)];
                }
            }
        }
        return steps;
    }

    private Belief back(Belief filtered, Step next, Belief smoothed) {
        DMatrixRMaj gain =
                Matrices.product(next.cross(), pseudoInverse(next.predicted().covariance()));
        DMatrixRMaj shift =
                CommonOps_DDRM.subtract(smoothed.mean(), next.predicted().mean(), null);
        DMatrixRMaj learned =
                CommonOps_DDRM.subtract(smoothed.covariance(), next.predicted().covariance(), null);
        return new Belief(
                CommonOps_DDRM.add(filtered.mean(), Matrices.product(gain, shift), null),
                CommonOps_DDRM.add(filtered.covariance(), Matrices.sandwich(gain, learned), null));
    }

    /** Taken in correlation units, so that the states' sizes do not decide what counts as singular. */
    private DMatrixRMaj pseudoInverse(DMatrixRMaj covariance) {
        DMatrixRMaj scale = new DMatrixRMaj(n, n);
        for (int i = 0; i < n; i++) {
            scale.set(i, i, covariance.get(i, i) > 0 ? 1 / Math.sqrt(covariance.get(i, i)) : 0);
        }
        return Matrices.sandwich(
                scale,
                Matrices.mapEigenvalues(
                        Matrices.sandwich(scale, covariance), value -> value > SINGULAR ? 1 / value : 0));
    }

    private Belief belief(double[] state) {
        return new Belief(DMatrixRMaj.wrap(n, 1, Arrays.copyOf(state, n)), block(state, 0));
    }

    /** The covariance of n coordinates, from this one on, with the states. */
    private DMatrixRMaj block(double[] state, int first) {
        DMatrixRMaj block = new DMatrixRMaj(n, n);
        Arrays.setAll(block.data, at -> state[Packed.index(2 * n, first + at / n, at % n)]);
        return block;
    }

    private double[] packed(Belief belief) {
        double[] packed = Arrays.copyOf(belief.mean().data, Packed.size(n));
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                packed[Packed.index(n, i, j)] = belief.covariance().get(i, j);
            }
        }
        return packed;
    }
}
