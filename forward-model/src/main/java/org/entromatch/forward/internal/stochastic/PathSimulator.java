package org.entromatch.forward.internal.stochastic;

import static org.entromatch.forward.internal.expression.Exprs.constant;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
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
import org.entromatch.forward.internal.network.Initial;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** A network compiled for stochastic simulation. Threads share it, and it gives {@link Ensemble}s of paths. */
public final class PathSimulator {
    final Prepared model;
    /** The location and scale of each state's initial value. */
    final CompiledFunction initial;

    final List<CompiledFunction> events;
    final CompiledFunction readouts;
    final CompiledFunction states;
    /** Which initial values depend on earlier states. */
    final boolean[] followsOthers;

    private final Engine running;
    private final @Nullable Engine atStart;
    private final Method method;
    private final Map<Method, Dynamics> approximations = new EnumMap<>(Method.class);

    private PathSimulator(Prepared model, Method method, Scheme scheme, List<Expr> read, long maxJumps) {
        this.model = model;
        this.method = method;
        Network network = model.network();
        List<Expr> symbols = network.stateSymbols();
        initial = model.compile(
                network.states().stream()
                        .flatMap(state -> Stream.of(
                                state.initial().location(), state.initial().scale()))
                        .toList(),
                symbols);
        events = network.events().stream()
                .map(event -> model.compile(
                        IntStream.range(0, symbols.size())
                                .mapToObj(i -> event.assignments().getOrDefault(i, symbols.get(i)))
                                .toList(),
                        symbols))
                .toList();
        readouts = model.compile(read, symbols);
        states = model.compile(symbols, symbols);
        followsOthers = new boolean[symbols.size()];
        Set<Expr> stateSet = Set.copyOf(symbols);
        for (int i = 0; i < followsOthers.length; i++) {
            Initial value = network.states().get(i).initial();
            followsOthers[i] = !Graphs.dependents(List.of(value.location(), value.scale()), stateSet::contains)
                    .isEmpty();
        }
        running = Engine.of(model, method, scheme, maxJumps);
        atStart = network.steady() ? Engine.of(heldAtStart(model), method, scheme, maxJumps) : null;
    }

    /**
     * Compiles a network for {@code sde} or {@code ssa}.
     *
     * @param readouts what to read off each path; expressions of {@link Prepared#network}
     */
    public static PathSimulator of(Prepared model, Method method, Scheme scheme, List<Expr> readouts) {
        return of(model, method, scheme, readouts, Jumps.MAX_EVENTS);
    }

    /** The same, where a path fails sooner: after so many jumps between two times. */
    public static PathSimulator of(Prepared model, Method method, Scheme scheme, List<Expr> readouts, long maxJumps) {
        model.network().requireNoise();
        if (!method.isStochastic()) {
            throw new InputException("--method " + method + " gives no sample paths. Use sde or ssa.");
        }
        return new PathSimulator(model, method, scheme, readouts, maxJumps);
    }

    /** With the method that is exact for this network, and the default scheme. */
    public static PathSimulator of(Prepared model, List<Expr> readouts) {
        return of(model, truthFor(model.network()), Scheme.SPLITTING, readouts);
    }

    /** {@code ssa} for a network of reactions alone, otherwise {@code sde}. */
    public static Method truthFor(Network network) {
        return !network.reactions().isEmpty() && Jumps.isPossible(network) ? Method.SSA : Method.SDE;
    }

    public Method method() {
        return method;
    }

    /**
     * Paths under a protocol. A diffusion's step is halved until its error is small beside the Monte Carlo error.
     *
     * @param paths about how many will be averaged
     */
    public Ensemble ensemble(double[] parameters, Protocol protocol, int paths, TaskRunner runner) {
        return BurnIn.lengthened(checkedStep(unchecked(parameters, protocol, Double.NaN), paths, runner), runner);
    }

    /** Paths with a step that is given, and not checked. */
    public Ensemble ensembleWithStep(double[] parameters, Protocol protocol, double step, TaskRunner runner) {
        Ensemble ensemble = unchecked(parameters, protocol, step);
        if (ensemble.steps() > Jumps.MAX_EVENTS) {
            throw new InputException(
                    "--step " + step + " gives a path more than the limit of " + Jumps.MAX_EVENTS + " steps");
        }
        return BurnIn.lengthened(ensemble, runner);
    }

    private Ensemble checkedStep(Ensemble coarsest, int paths, TaskRunner runner) {
        return method == Method.SSA
                ? coarsest
                : StepCheck.refined(coarsest, Math.min(0.01, 1 / Math.sqrt(paths)), runner);
    }

    private Ensemble unchecked(double[] parameters, Protocol protocol, double step) {
        double burnIn = model.network().steady() ? settlingTime(parameters) : 0;
        double longest = protocol.times()[0] - model.network().startTime();
        for (int i = 1; i < protocol.times().length; i++) {
            longest = Math.max(longest, protocol.times()[i] - protocol.times()[i - 1]);
        }
        double span = protocol.end() - model.network().startTime() + burnIn;
        double first = Math.min(span / 8, longest > 0 ? longest : span);
        return new Ensemble(
                this,
                parameters.clone(),
                protocol,
                new StepGrid(Double.isNaN(step) ? first : step, 1, 1),
                burnIn,
                List.of());
    }

    private synchronized double settlingTime(double[] parameters) {
        try {
            return settlingTime(parameters, Method.LNA);
        } catch (NumericalException unsettled) {
            // Noise can hold a state whose fixed point does not attract, as between two wells; only em sees that.
            return settlingTime(parameters, Method.EM);
        }
    }

    private double settlingTime(double[] parameters, Method approximation) {
        Trajectory trajectory = approximations
                .computeIfAbsent(
                        approximation,
                        key -> Dynamics.of(model.network(), Solver.of(key).withRtol(1e-4), model.free()))
                .newTrajectory(Dynamics.HASTY);
        trajectory.initialise(parameters, model.defaultInputs(), model.network().startTime(), false);
        return trajectory.equilibrate();
    }

    MarkovProcess process(Slots slots, StepGrid grid, int lanes) {
        return running.processes.bind(slots, grid, lanes);
    }

    /** The process that runs before a steady start, with time held still; null if the model has none. */
    @Nullable
    MarkovProcess settling(double[] parameters, StepGrid grid, int lanes) {
        if (atStart == null) {
            return null;
        }
        Slots slots = atStart.model.newSlots();
        slots.set(0, parameters);
        slots.set(parameters.length, model.defaultInputs());
        return atStart.processes.bind(slots, grid, lanes);
    }

    private static Prepared heldAtStart(Prepared model) {
        Map<Expr, Expr> start = Map.of(Exprs.TIME, constant(model.network().startTime()));
        return Prepared.of(model.network().map(node -> Graphs.substitute(node, start)), model.free());
    }

    private interface Processes {
        MarkovProcess bind(Slots slots, StepGrid grid, int lanes);
    }

    /** A network's compiled process. */
    private record Engine(Prepared model, Processes processes) {
        static Engine of(Prepared model, Method method, Scheme scheme, long maxJumps) {
            if (method == Method.SDE) {
                return new Engine(model, new Diffusion(model, scheme)::bind);
            }
            Jumps jumps = new Jumps(model, maxJumps);
            return new Engine(model, (slots, grid, lanes) -> jumps.bind(slots));
        }
    }
}
