package org.entromatch.inference.internal.likelihood.marginal;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.entromatch.common.Integrator;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.inference.internal.likelihood.CertainCourse;
import org.jspecify.annotations.Nullable;

/**
 * A model whose cells differ only in some standard normals, its effects: one for each {@code vary} and each random
 * initial value. Compiled with those as further parameters, it is deterministic, and a switch at a time that varies
 * between cells is found exactly. Threads share it.
 */
final class EffectsModel {
    /** With the effects still states. */
    final Prepared original;

    final Dynamics dynamics;
    final CompiledFunction arguments;
    final int parameters;
    final int effects;
    final CellValues values;
    final double[][] stencil;

    private final @Nullable LaneModel lanes;
    private final Queue<CellSolver> idle = new ConcurrentLinkedQueue<>();

    EffectsModel(Prepared original, Solver solver) {
        this.original = original;
        Network network = original.network();
        int hidden =
                (int) network.states().stream().filter(Network.State::isEffect).count();
        List<String> free = new ArrayList<>(original.free());
        List<Network.State> states = new ArrayList<>();
        for (Network.State state : network.states()) {
            String effect = state.isEffect() ? state.name() : "#start." + state.name();
            if (!state.initial().isExact()) {
                free.add(effect);
            }
            if (!state.isEffect()) {
                states.add(new Network.State(
                        state.name(),
                        state.initial().isExact()
                                ? state.initial()
                                : Law.exact(state.initial().ofNormal(symbol(effect))),
                        state.drift(),
                        state.hidden()));
            }
        }
        // The effects were the first states.
        List<Event> events = network.events().stream()
                .map(event -> event.with(new TreeMap<>(event.laws().entrySet().stream()
                        .collect(Collectors.toMap(entry -> entry.getKey() - hidden, Map.Entry::getValue)))))
                .toList();
        dynamics = Dynamics.of(
                new Network(
                        network.parameters(),
                        network.inputs(),
                        states,
                        List.of(),
                        List.of(),
                        events,
                        network.observables(),
                        List.of(),
                        network.outputs(),
                        network.timing()),
                solver.withMethod(Method.ODE),
                free);
        arguments = CertainCourse.compile(dynamics);
        parameters = original.free().size();
        effects = free.size() - parameters;
        values = new CellValues(dynamics.model().network(), free, parameters);
        stencil = CellModes.stencil(effects);
        List<Expr> symbols = free.subList(parameters, free.size()).stream()
                .map(Exprs::symbol)
                .toList();
        lanes = solver.integrator() == Integrator.AUTO && LaneModel.suits(dynamics.model(), symbols)
                ? new LaneModel(dynamics.model(), symbols)
                : null;
    }

    /** Lends a solver, which keeps its work space for the next task. */
    <T> T solving(double looseness, Function<CellSolver, T> task) {
        CellSolver solver = Objects.requireNonNullElseGet(
                idle.poll(), () -> lanes == null ? new OneByOne(this) : new InLanes(this, lanes));
        solver.loosen(looseness);
        solver.takeWork();
        try {
            return task.apply(solver);
        } finally {
            idle.add(solver);
        }
    }

    static Optional<String> obstacle(Network network) {
        if (!network.reactions().isEmpty()
                || network.drawsOnTheWay()
                || network.noises().stream()
                        .flatMap(noise -> noise.coefficients().values().stream())
                        .anyMatch(each -> !each.is(0))) {
            return Optional.of("the model has noise of its own, from reactions, draws or dW. Use `method(particle)`");
        }
        if (!network.isRandom()) {
            return Optional.of("nothing varies between the cells, so `method(ode)` is exact");
        }
        if (network.observables().stream().anyMatch(each -> each.law().isExact())) {
            return Optional.of("it needs an error on every observable. Use `method(em)`");
        }
        return network.states().stream()
                .filter(state -> !state.initial().isExact() && !state.initial().isNormalOnScale())
                .findFirst()
                .map(state -> "the initial value of " + state.name()
                        + " is neither normal nor lognormal. Use `method(particle)`");
    }

    double[] joined(double[] parameterValues, double[] effectValues) {
        double[] all = Arrays.copyOf(parameterValues, parameters + effects);
        System.arraycopy(effectValues, 0, all, parameters, effects);
        return all;
    }
}
