package org.entromatch.forward.internal.stochastic;

import static org.entromatch.forward.internal.expression.Exprs.constant;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Scheme;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.LawSampler;
import org.jspecify.annotations.Nullable;

/** A network compiled for simulation. Threads share it, and it gives {@link Ensemble}s of paths. */
public final class PathSimulator {
    final Prepared model;
    final LawSampler initialLaws;

    /** The arguments of those laws. */
    final CompiledFunction initial;

    final List<CompiledFunction> events;
    final CompiledFunction readouts;
    final CompiledFunction states;

    /** Which initial values depend on earlier states. */
    final boolean[] followsOthers;

    private final Solver solver;
    private final Scheme scheme;
    private final long maxJumps;
    private final Map<Boolean, CompiledProcess> processes = new HashMap<>();
    private final Map<Method, Dynamics> approximations = new EnumMap<>(Method.class);

    /** A process before a thread has bound it. */
    interface CompiledProcess {
        /** With assignments, it fires the events that depend on the state. */
        MarkovProcess bind(Slots slots, StepGrid grid, int lanes, @Nullable Assignments watching);
    }

    /**
     * Compiles a network for {@code ssa}, {@code sde}, or {@code ode}, whose paths are all the same.
     *
     * @param read what to read off each path; expressions of {@link Prepared#network}
     * @param maxJumps after so many between two times, a path fails
     */
    public PathSimulator(Prepared model, Solver solver, Scheme scheme, List<Expr> read, long maxJumps) {
        this.model = model;
        this.solver = solver;
        this.scheme = scheme;
        this.maxJumps = maxJumps;
        Network network = model.network();
        if (solver.method().isStochastic()) {
            network.requireNoise();
        } else if (solver.method() != Method.ODE) {
            throw new InputException("`method(" + solver.method() + ")` gives no sample paths. Use sde, ssa or ode.");
        }
        List<Expr> symbols = network.stateSymbols();
        initialLaws = new LawSampler(
                network.states().stream().map(Network.State::initial).toList());
        initial = compile(initialLaws.readouts());
        events = network.events().stream()
                .map(event -> compile(IntStream.range(0, symbols.size())
                        .mapToObj(i -> event.assignments().getOrDefault(i, symbols.get(i)))
                        .toList()))
                .toList();
        readouts = compile(read);
        states = compile(symbols);
        followsOthers = new boolean[symbols.size()];
        Set<Expr> stateSet = Set.copyOf(symbols);
        for (int i = 0; i < followsOthers.length; i++) {
            followsOthers[i] = !Graphs.dependents(
                            network.states().get(i).initial().arguments(), stateSet::contains)
                    .isEmpty();
        }
    }

    /** With the default tolerance and limit of jumps. */
    public static PathSimulator of(Prepared model, Method method, Scheme scheme, List<Expr> readouts) {
        return new PathSimulator(model, Solver.of(method), scheme, readouts, Limits.JUMPS);
    }

    /** Reads a network's outputs, at its own parameter values, under {@code sde} or {@code ssa}. */
    public static PathSimulator ofOutputs(Network network, Method method, Scheme scheme) {
        if (!method.isStochastic()) {
            throw new InputException("`method(" + method + ")` gives no sample paths. Use sde or ssa.");
        }
        Prepared model = Prepared.of(network, List.of());
        return of(
                model,
                method,
                scheme,
                model.network().outputs().stream()
                        .map(Network.Definition::value)
                        .toList());
    }

    /** {@code ssa} for a network of reactions alone, otherwise {@code sde}. */
    public static Method truthFor(Network network) {
        return !network.reactions().isEmpty() && Jumps.isPossible(network) ? Method.SSA : Method.SDE;
    }

    public Prepared model() {
        return model;
    }

    public Method method() {
        return solver.method();
    }

    public Assignments assignments(Slots slots) {
        return new Assignments(this, slots);
    }

    /** One path at a time, with the events that depend on its state. */
    public MarkovProcess watched(Slots slots, double longestStep, Assignments assignments) {
        return process(false).bind(slots, new StepGrid(longestStep, 1, 1), 1, assignments);
    }

    /** Compiles something else to read off a path. */
    public CompiledFunction compile(List<Expr> read) {
        return model.compile(read, model.network().stateSymbols());
    }

    /**
     * Paths under a protocol. A diffusion's step is halved until its error is small beside the Monte Carlo error.
     *
     * @param paths about how many will be averaged
     */
    public Ensemble ensemble(double[] parameters, Protocol protocol, int paths, TaskRunner runner) {
        Ensemble coarsest = unchecked(parameters, protocol, Double.NaN);
        return BurnIn.lengthened(
                method() == Method.SDE
                        ? StepCheck.refined(coarsest, Math.min(0.01, 1 / Math.sqrt(paths)), runner)
                        : coarsest,
                runner);
    }

    /**
     * Paths that only show where the process goes: a diffusion's step is loosely checked, and the run-in not at all.
     */
    public Ensemble roughEnsemble(double[] parameters, Protocol protocol) {
        Ensemble coarsest = unchecked(parameters, protocol, Double.NaN);
        return method() == Method.SDE ? StepCheck.refined(coarsest, 0.2, TaskRunner.SERIAL) : coarsest;
    }

    /** Paths with a step that is given, and not checked. */
    public Ensemble ensembleWithStep(double[] parameters, Protocol protocol, double step, TaskRunner runner) {
        Ensemble ensemble = unchecked(parameters, protocol, step);
        if (ensemble.steps() > Limits.JUMPS) {
            throw new InputException(
                    "`step(" + step + ")` gives a path more than the limit of " + Limits.JUMPS + " steps");
        }
        return BurnIn.lengthened(ensemble, runner);
    }

    private Ensemble unchecked(double[] parameters, Protocol protocol, double step) {
        if (method().isStochastic()) {
            process(false);
            if (protocol.waitsForTime()) {
                throw new InputException(
                        "paths cannot be simulated to a steady state while rates or events depend on time.");
            }
        }
        boolean settles = model.network().steady() || protocol.preequilibrates() || protocol.endsAtRest();
        double burnIn = settles && method().isStochastic() ? settlingTime(parameters, protocol) : 0;
        double start = protocol.start(model.network());
        double longest = 0;
        for (int i = 0; i < protocol.times().length && protocol.times()[i] <= protocol.end(); i++) {
            longest = Math.max(longest, protocol.times()[i] - (i == 0 ? start : protocol.times()[i - 1]));
        }
        double span = protocol.end() - start + burnIn;
        double first = Math.min(span / 8, longest > 0 ? longest : span);
        return new Ensemble(
                this,
                parameters.clone(),
                protocol,
                new StepGrid(Double.isNaN(step) ? first : step, 1, 1),
                burnIn,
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
        return dynamics(solver)
                .newTrajectory(Dynamics.PATIENT)
                .read(Collections.nCopies(protocol.times().length, read), parameters, protocol);
    }

    private synchronized Dynamics dynamics(Solver wanted) {
        return approximations.computeIfAbsent(wanted.method(), key -> Dynamics.of(model, wanted));
    }

    /** The process; or the one with time held still, which leads to a steady state. */
    synchronized CompiledProcess process(boolean held) {
        return processes.computeIfAbsent(held, key -> {
            Map<Expr, Expr> start = Map.of(Exprs.TIME, constant(model.network().startTime()));
            Prepared own = held
                    ? Prepared.of(model.network().map(node -> Graphs.substitute(node, start)), model.free())
                    : model;
            if (method() == Method.SDE) {
                return new Diffusion(own, scheme)::bind;
            }
            Jumps jumps = new Jumps(own, maxJumps);
            return (slots, grid, lanes, watching) -> jumps.bind(slots, watching);
        });
    }
}
