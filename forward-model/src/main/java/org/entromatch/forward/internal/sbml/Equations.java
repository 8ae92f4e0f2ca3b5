package org.entromatch.forward.internal.sbml;

import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Precedence;
import org.entromatch.forward.internal.network.Timing;
import org.entromatch.forward.internal.observation.Law;

/**
 * An SBML model in the terms of the model language, with its named expressions not yet put in place, so that it can
 * be written out readably as well as run. A reaction that is still reversible here has only a net rate.
 *
 * @param states each one's initial value, in terms of parameters
 * @param size how many molecules make one unit of substance
 */
public record Equations(
        Sbml sbml,
        Map<String, Double> parameters,
        Map<String, Expr> definitions,
        Map<String, Expr> states,
        Map<String, Expr> drifts,
        List<Sbml.Reaction> reactions,
        List<Occurrence> events,
        List<String> reported,
        double size,
        List<String> warnings) {
    /** The name under which the size can be set, like a parameter. */
    public static final String SYSTEM_SIZE = "system_size";

    /** A parameter of this name, if the model is given one, is the initial time. Otherwise that is 0. */
    public static final String START_TIME = "#start";

    /** Simultaneous assignments, by state. */
    public record Occurrence(
            Expr trigger, boolean firesAtStart, Map<String, Expr> assignments, Precedence precedence) {}

    /**
     * Translates a model.
     *
     * @param overrides values for constants, initial amounts for species, and the system size
     * @param external ids that something outside the model changes over time, and that therefore become states
     * @param unknown names of parameters whose values must not be relied on
     */
    public static Equations of(Sbml sbml, Map<String, Double> overrides, Set<String> external, Set<String> unknown) {
        return new Translator(sbml, overrides, external, unknown).equations();
    }

    public static Equations of(Sbml sbml, Map<String, Double> overrides) {
        return of(sbml, overrides, Set.of(), Set.of());
    }

    /** Whether no rule, reaction or event of the model moves a state. */
    public boolean isInert(String state) {
        return !drifts.containsKey(state)
                && events.stream().noneMatch(event -> event.assignments().containsKey(state))
                && reactions.stream()
                        .noneMatch(r -> r.left().containsKey(state) || r.right().containsKey(state));
    }

    /** With some inert states left as free symbols. */
    public Equations withoutStates(Set<String> names) {
        Map<String, Expr> kept = new LinkedHashMap<>(states);
        kept.keySet().removeAll(names);
        return new Equations(sbml, parameters, definitions, kept, drifts, reactions, events, reported, size, warnings);
    }

    /** Puts the named expressions in place. */
    public UnaryOperator<Expr> resolver() {
        Map<Expr, Expr> bound = new HashMap<>();
        definitions.forEach((name, value) -> bound.put(symbol(name), value));
        return new Bindings(sbml.sourceName(), bound)::resolve;
    }

    /** The network, which reports species as amounts or as concentrations. */
    public Network network(boolean concentrations) {
        Map<String, Integer> indexes = new HashMap<>();
        states.keySet().forEach(name -> indexes.put(name, indexes.size()));
        UnaryOperator<Expr> resolver = resolver();
        Function<Expr, Double> number = value ->
                Graphs.evaluate(resolver.apply(value), symbol -> Objects.requireNonNull(parameters.get(symbol.name())));
        return new Network(
                        parameters.entrySet().stream()
                                .map(p -> new Network.Parameter(p.getKey(), p.getValue(), null))
                                .toList(),
                        List.of(),
                        states.entrySet().stream()
                                .map(s -> new Network.State(
                                        s.getKey(),
                                        Law.exact(s.getValue()),
                                        drifts.getOrDefault(s.getKey(), Exprs.ZERO),
                                        false))
                                .toList(),
                        reactions.stream()
                                .map(r -> Network.Reaction.of(
                                        r.id(),
                                        byIndex(r.left(), indexes, number),
                                        byIndex(r.right(), indexes, number),
                                        r.rate(),
                                        size,
                                        r.reversible()))
                                .toList(),
                        List.of(),
                        events.stream()
                                .map(e -> Event.when(
                                        resolver.apply(e.trigger()),
                                        e.firesAtStart(),
                                        byIndex(e.assignments(), indexes, Law::exact),
                                        e.precedence()))
                                .toList(),
                        List.of(),
                        definitions.keySet().stream()
                                .map(name -> new Network.Definition(name, symbol(name)))
                                .toList(),
                        reported.stream()
                                .map(name -> output(name, concentrations))
                                .toList(),
                        Timing.continuous(0, false))
                .map(resolver);
    }

    private Network.Definition output(String name, boolean concentration) {
        Sbml.Quantity quantity = sbml.quantities().get(name);
        if (!concentration || quantity == null) {
            return new Network.Definition(name, symbol(name));
        }
        return new Network.Definition(
                name, quantity.isConcentration() ? quantity.symbol() : div(symbol(name), quantity.volume()));
    }

    private static <T> Map<Integer, T> byIndex(
            Map<String, Expr> byName, Map<String, Integer> indexes, Function<Expr, T> convert) {
        Map<Integer, T> converted = new TreeMap<>();
        byName.forEach((name, value) -> converted.put(Objects.requireNonNull(indexes.get(name)), convert.apply(value)));
        return converted;
    }
}
