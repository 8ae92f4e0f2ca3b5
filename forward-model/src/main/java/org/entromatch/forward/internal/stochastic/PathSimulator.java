package org.entromatch.forward.internal.stochastic;

import static org.entromatch.forward.internal.expression.Exprs.constant;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Scheme;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Onlooker;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.process.Assignments;
import org.entromatch.forward.internal.process.MarkovProcess;
import org.entromatch.forward.internal.process.Steps;
import org.jspecify.annotations.Nullable;

/** A network compiled for simulation. Threads share it, and it gives {@link Ensemble}s of paths. */
public final class PathSimulator {
    /**
     * A method beyond one Gaussian stands for the model itself. Its reactions then fire by {@code ssa} or {@code leap},
     * whichever {@link PathCost} prefers.
     */
    public static final Solver BY_COST = Solver.of(Method.PARTICLE);

    final Prepared model;
    final Assignments.Compiled assignments;
    final CompiledFunction readouts;
    final CompiledFunction states;

    private final Solver solver;
    private final Scheme scheme;
    private final Map<Variant, MarkovProcess.Compiled> processes = new HashMap<>();
    private final Map<Method, Dynamics> approximations = new EnumMap<>(Method.class);
    private @Nullable BiFunction<double[], Protocol, PathCost> costs;

    /**
     * A form of the process.
     *
     * @param held whether time stands still in it, as on the way to a steady state
     */
    record Variant(Method method, boolean held, boolean steered) {}

    /**
     * Compiles a network for {@code ssa}, {@code leap}, {@code sde}, {@link #BY_COST}, or {@code ode}, whose paths are all
     * the same.
     *
     * @param read what to read off each path; expressions of {@link Prepared#network}
     */
    public PathSimulator(Prepared model, Solver solver, Scheme scheme, List<Expr> read) {
        this.model = model;
        this.solver = solver;
        this.scheme = scheme;
        if (!solver.method().isGaussian()) {
            model.network().requireNoise();
        } else if (solver.method() != Method.ODE) {
            throw new InputException(
                    "`method(" + solver.method() + ")` gives no sample paths. Use ssa, leap, sde or ode.");
        }
        assignments = new Assignments.Compiled(
                model, solver.method() != Method.SDE || model.network().timing().isStepped());
        readouts = compile(read);
        states = compile(model.network().stateSymbols());
    }

    public static PathSimulator of(Prepared model, Solver solver, List<Expr> readouts) {
        return new PathSimulator(model, solver, Scheme.SPLITTING, readouts);
    }

    /** Reads a network's outputs, at its own parameter values. */
    public static PathSimulator ofOutputs(Network network, Solver solver, Scheme scheme) {
        if (solver.method().isGaussian()) {
            throw new InputException("`method(" + solver.method() + ")` gives no sample paths. Use ssa, leap or sde.");
        }
        Prepared model = Prepared.of(network, List.of());
        return new PathSimulator(
                model,
                solver,
                scheme,
                model.network().outputs().stream()
                        .map(Network.Definition::value)
                        .toList());
    }

    public Prepared model() {
        return model;
    }

    boolean hasGivenStep() {
        return solver.step() > 0;
    }

    /** How paths move at these parameters. */
    public Method methodFor(double[] parameters, Protocol protocol) {
        if (solver.method().isStochastic() || solver.method() == Method.ODE) {
            return solver.method();
        }
        if (model.network().timing().isStepped()) {
            return Method.LEAP;
        }
        try {
            return model.network().reactions().isEmpty()
                    ? Method.SDE
                    : cost(parameters, protocol).cheapest();
        } catch (NumericalException unknown) {
            // Leaps are single jumps wherever those are cheap.
            return Method.LEAP;
        }
    }

    public PathCost cost(double[] parameters, Protocol protocol) {
        return costs().apply(parameters, protocol);
    }

    private synchronized BiFunction<double[], Protocol, PathCost> costs() {
        if (costs == null) {
            costs = PathCost.estimator(model);
        }
        return costs;
    }

    public Assignments assignments(Slots slots) {
        return assignments.bind(slots);
    }

    /** Compiles something else to read off a path. */
    public CompiledFunction compile(List<Expr> read) {
        return model.compile(read, model.network().stateSymbols());
    }

    /**
     * Paths under a protocol. Unless the solver gives a step, its error is made small beside the Monte Carlo error.
     *
     * @param paths about how many will be averaged
     */
    public Ensemble ensemble(double[] parameters, Protocol protocol, int paths, TaskRunner runner) {
        return BurnIn.lengthened(stepped(parameters, protocol, Math.min(0.01, 1 / Math.sqrt(paths)), runner), runner);
    }

    /** Paths that only show where the process goes: the step is loosely checked, and the run-in not at all. */
    public Ensemble roughEnsemble(double[] parameters, Protocol protocol) {
        return stepped(parameters, protocol, 0.2, TaskRunner.SERIAL);
    }

    private Ensemble stepped(double[] parameters, Protocol protocol, double tolerance, TaskRunner runner) {
        Method method = methodFor(parameters, protocol);
        if (method.isStochastic() && protocol.waitsForTime()) {
            throw new InputException(
                    "paths cannot be simulated to a steady state while rates or events depend on time.");
        }
        Network network = model.network();
        boolean settles = network.steady() || protocol.preequilibrates() || protocol.endsAtRest();
        double burnIn = settles && method.isStochastic() ? settlingTime(parameters, protocol) : 0;
        var free = new Ensemble(
                this,
                method,
                parameters.clone(),
                protocol,
                Steps.within(solver.step() > 0 ? solver.step() : Double.POSITIVE_INFINITY, tolerance),
                burnIn);
        if (solver.step() > 0 && network.timing().isStepped()) {
            throw new InputException(
                    "`step()` does not apply, since the steps are part of this model. Change its line 'step'.");
        }
        if (solver.step() > 0 && free.stepCount() > Limits.JUMPS) {
            throw new InputException(
                    "`step(" + solver.step() + ")` gives a path more than the limit of " + Limits.JUMPS + " steps");
        }
        if (solver.step() > 0 || method == Method.ODE || network.timing().isStepped()) {
            return free;
        }
        if (free.isInLockstep()) {
            return StepCheck.refined(free, tolerance, runner);
        }
        // Paths beside jumps choose their own steps, but cannot foresee what a Wiener process will do.
        return network.noises().isEmpty()
                ? free
                : free.steppingAs(StepCheck.refined(free.by(withMeanReactions()), tolerance, runner));
    }

    /** The diffusion that is left if each reaction fires at its mean rate. */
    private PathSimulator withMeanReactions() {
        Network network = model.network();
        return of(
                Prepared.of(DriftDiffusion.withoutReactions(network), model.free()),
                solver.withMethod(Method.SDE),
                List.of());
    }

    private double settlingTime(double[] parameters, Protocol protocol) {
        try {
            return settlingTime(parameters, protocol, Method.LNA);
        } catch (NumericalException unsettled) {
            // Noise can hold a state whose fixed point does not attract, as between two wells; only em sees that.
            return settlingTime(parameters, protocol, Method.EM);
        }
    }

    private double settlingTime(double[] parameters, Protocol protocol, Method approximation) {
        Trajectory trajectory =
                dynamics(Solver.of(approximation).withRtol(1e-4)).newTrajectory(Dynamics.HASTY);
        trajectory.prepare(parameters, protocol, false);
        if (protocol.endsAtRest()) {
            trajectory.begin(protocol);
            trajectory.moveTo(protocol.times().length - 1);
        }
        return trajectory.settlingTime();
    }

    /** The one path of the rate equations. */
    double[][] solve(CompiledFunction read, double[] parameters, Protocol protocol) {
        return new Onlooker(dynamics(solver).newTrajectory(Dynamics.PATIENT))
                .read(Collections.nCopies(protocol.times().length, read), parameters, protocol);
    }

    private synchronized Dynamics dynamics(Solver wanted) {
        return approximations.computeIfAbsent(wanted.method(), key -> Dynamics.of(model, wanted));
    }

    synchronized MarkovProcess.Compiled process(Variant variant) {
        return processes.computeIfAbsent(variant, key -> {
            Map<Expr, Expr> start = Map.of(Exprs.TIME, constant(model.network().startTime()));
            Prepared own = key.held
                    ? Prepared.of(
                            model.network()
                                    .with(model.network().inputs(), List.of(), List.of())
                                    .map(node -> Graphs.substitute(node, start)),
                            model.free())
                    : model;
            return MarkovProcess.compile(own, key.method, scheme, key.steered);
        });
    }
}
