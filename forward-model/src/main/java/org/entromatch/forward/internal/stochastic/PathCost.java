package org.entromatch.forward.internal.stochastic;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;

/**
 * What one simulated path will take, so that the amount of simulation can be chosen beforehand and without a clock.
 *
 * @param jumps how many reactions fire
 * @param relaxations how many of the fastest time scale go by, which bounds a diffusion's step
 * @param duration the simulated time, with the run-in to a steady state
 * @param fewestMolecules the lowest peak that the amount of a reacting species reaches
 */
public record PathCost(Network network, double jumps, double relaxations, double duration, double fewestMolecules) {
    private static final int POINTS = 24;

    /** In nanoseconds, for a network of the {@link #size} one. */
    private static final double JUMP = 3;

    private static final double LEAP = 40;
    private static final double LEAPS_PER_RELAXATION = 3;

    /** Exact jumps need no step, and so are preferred until they cost this many times as much, or a few microseconds. */
    private static final double WORTH_OF_EXACTNESS = 2;

    private static final double NEGLIGIBLE = 3000;
    private static final double STIFF = 1e7;

    /** {@code ssa} or {@code leap}. */
    public Method cheapest() {
        return of(Method.SSA, 0) <= Math.max(NEGLIGIBLE, WORTH_OF_EXACTNESS * of(Method.LEAP, 0))
                ? Method.SSA
                : Method.LEAP;
    }

    /** Whether a few hundred paths would take more than some seconds. */
    public boolean isTooStiff() {
        return least() > STIFF;
    }

    /** The fewest nanoseconds that a path can take. */
    public double least() {
        return network.reactions().isEmpty() && !network.timing().isStepped()
                ? ofDiffusion(network, relaxations)
                : of(Method.LEAP, 0);
    }

    /** The nanoseconds of a path with at least so many steps. */
    double of(Method method, double steps) {
        if (network.timing().isStepped()) {
            return size(network) * LEAP / 2 * duration / network.timing().step();
        }
        double stepping = LEAP * Math.max(steps, LEAPS_PER_RELAXATION * relaxations);
        double singly = network.isPureJump() ? JUMP * jumps : LEAP * jumps + stepping;
        return size(network) * (method == Method.SSA ? singly : Math.min(singly, stepping));
    }

    static double ofDiffusion(Network network, double steps) {
        return 2 * JUMP * size(network) * steps;
    }

    private static double size(Network network) {
        return 0.5
                + (network.reactions().size()
                                + network.noises().size()
                                + network.states().size())
                        / 12.0;
    }

    /**
     * Compiles the estimate, a function of parameters and a protocol. It follows the rate equations, since a closure
     * that only a filter keeps in check may blow up without its data.
     */
    static BiFunction<double[], Protocol, PathCost> estimator(Prepared model) {
        Network network = model.network();
        Dynamics means = Dynamics.of(model, Solver.of(Method.ODE));
        List<Expr> drift = DriftDiffusion.of(network).drift();
        List<Expr> states = network.stateSymbols();
        var differentiator = new Differentiator();
        List<Expr> rates = new ArrayList<>();
        rates.add(sum(network.reactions().stream()
                .map(reaction -> abs(reaction.propensity()))
                .toList()));
        for (int i = 0; i < states.size(); i++) {
            rates.add(differentiator.derivative(drift.get(i), states.get(i)));
        }
        CompiledFunction compiled = means.compile(closure -> rates);
        return (parameters, protocol) -> of(means, compiled, parameters, protocol);
    }

    /** The rates are the total of the reactions, and then each state's rate of decay. */
    private static PathCost of(Dynamics means, CompiledFunction rates, double[] parameters, Protocol given) {
        Network network = means.model().network();
        double start = given.start(network);
        double[] grid = new double[POINTS + (given.endsAtRest() ? 2 : 1)];
        Arrays.setAll(grid, i -> i > POINTS ? Double.POSITIVE_INFINITY : start + (given.end() - start) * i / POINTS);
        Protocol protocol = given.at(grid, network);
        Trajectory trajectory = means.newTrajectory(Dynamics.PATIENT);
        BoundFunction read = trajectory.bind(rates);
        double[] now = new double[rates.outputCount()];
        double[] peaks = new double[network.states().size()];
        trajectory.start(parameters, protocol, false);
        double origin = start - trajectory.settlingTime();
        double time = origin;
        double jumps = 0;
        double fastest = 0;
        for (int row = 0; row < protocol.times().length; row++) {
            read.apply(trajectory.moveTo(row), trajectory.state(), now);
            double next =
                    Double.isFinite(protocol.times()[row]) ? protocol.times()[row] : time + trajectory.settlingTime();
            jumps += Double.isFinite(now[0]) ? now[0] * (next - time) : 0;
            for (int i = 1; i < now.length; i++) {
                fastest = Double.isFinite(now[i]) ? Math.max(fastest, Math.abs(now[i])) : fastest;
            }
            Arrays.setAll(peaks, i -> Math.max(peaks[i], trajectory.state()[i]));
            time = next;
        }
        double fewest = network.reactions().stream()
                .flatMap(reaction -> reaction.meanChange().keySet().stream())
                .mapToDouble(i -> peaks[i])
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        return new PathCost(network, jumps, fastest * (time - origin), time - origin, fewest);
    }
}
