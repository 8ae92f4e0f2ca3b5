package org.entromatch.inference.internal.likelihood.marginal;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.inference.internal.likelihood.CertainCourse;
import org.entromatch.inference.internal.likelihood.Observations;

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

    /** About the nanoseconds of one solve without its gradient. */
    double costOfSolve(Observations cell) {
        return 1000
                + cell.rows().size()
                        * (300 + 150.0 * dynamics.model().network().states().size());
    }
}
