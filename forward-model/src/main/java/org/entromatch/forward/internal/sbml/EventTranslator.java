package org.entromatch.forward.internal.sbml;

import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Precedence;

/** Orders and merges a model's events where that can be done beforehand, which lets every method follow them. */
final class EventTranslator {
    private final Sbml sbml;
    private final Bindings bindings;
    private final Predicate<String> moves;
    private final ToDoubleFunction<Expr> fixedValue;

    /**
     * Takes what is known of the quantities.
     *
     * @param moves whether a name is a state that the model itself changes
     * @param fixedValue NaN unless known parameters decide an expression
     */
    EventTranslator(Sbml sbml, Bindings bindings, Predicate<String> moves, ToDoubleFunction<Expr> fixedValue) {
        this.sbml = sbml;
        this.bindings = bindings;
        this.moves = moves;
        this.fixedValue = fixedValue;
    }

    List<Equations.Occurrence> events() {
        boolean foreseeable = sbml.events().stream()
                .allMatch(event -> !Double.isNaN(priority(event))
                        && Graphs.symbols(bindings.resolve(event.trigger())).stream()
                                .noneMatch(symbol -> moves.test(symbol.name())));

        return (foreseeable ? merged() : Optional.<List<Equations.Occurrence>>empty())
                .orElseGet(() -> sbml.events().stream()
                        .map(event -> new Equations.Occurrence(
                                event.trigger(), event.firesAtStart(), assignments(event), precedence(event)))
                        .toList());
    }

    /** An event without a priority comes after those that have one. */
    private Precedence precedence(Sbml.Event event) {
        Predicate<Sbml.Event> unranked = each -> each.priority().is(Double.NEGATIVE_INFINITY);
        return sbml.events().size() == 1
                ? Precedence.IN_TURN
                : new Precedence(
                        sbml.events().stream().allMatch(unranked)
                                ? Exprs.ZERO
                                : unranked.test(event) ? Exprs.constant(-1e300) : event.priority(),
                        event.persistent(),
                        event.usesValuesFromTriggerTime());
    }

    /**
     * In order of priority. Those with one trigger become one event, so that each can see the values from before. Empty
     * if that cannot be.
     */
    private Optional<List<Equations.Occurrence>> merged() {
        List<Equations.Occurrence> events = new ArrayList<>();
        List<Sbml.Event> leaders = new ArrayList<>();
        for (Sbml.Event event : sbml.events().stream()
                .sorted(Comparator.comparingDouble(this::priority).reversed())
                .toList()) {
            int place = events.size() - 1;
            while (place >= 0 && !sameTrigger(leaders.get(place), event) && !mayCoincide(leaders.get(place), event)) {
                place--;
            }
            boolean joins = place >= 0 && sameTrigger(leaders.get(place), event);
            for (int i = 0; i < (joins ? place : events.size()); i++) {
                if (clashes(leaders.get(i), events.get(i).assignments().keySet(), event)) {
                    return Optional.empty();
                }
            }
            if (joins) {
                Equations.Occurrence last = events.get(place);
                Map<String, Expr> earlier = Map.copyOf(last.assignments());
                assignments(event).forEach((state, value) -> last.assignments()
                        .put(state, event.usesValuesFromTriggerTime() ? value : after(value, earlier)));
            } else {
                events.add(new Equations.Occurrence(
                        event.trigger(), event.firesAtStart(), assignments(event), Precedence.IN_TURN));
                leaders.add(event);
            }
        }
        return Optional.of(events);
    }

    private static boolean sameTrigger(Sbml.Event one, Sbml.Event other) {
        return one.trigger().equals(other.trigger()) && one.firesAtStart() == other.firesAtStart();
    }

    private boolean mayCoincide(Sbml.Event one, Sbml.Event other) {
        return Coincidence.isPossible(
                new Coincidence.Trigger(bindings.resolve(one.trigger()), one.firesAtStart()),
                new Coincidence.Trigger(bindings.resolve(other.trigger()), other.firesAtStart()),
                fixedValue);
    }

    /** Separate events are applied in turn, which is wrong for one that needs a value from before the other. */
    private boolean clashes(Sbml.Event earlier, Set<String> changed, Sbml.Event event) {
        return event.usesValuesFromTriggerTime()
                && event.assignments().values().stream()
                        .flatMap(value -> Graphs.symbols(bindings.resolve(value)).stream())
                        .map(Expr::name)
                        .anyMatch(changed::contains)
                && mayCoincide(earlier, event);
    }

    private double priority(Sbml.Event event) {
        return fixedValue.applyAsDouble(event.priority());
    }

    /** An event that resizes a compartment keeps the amounts in it. */
    private Map<String, Expr> assignments(Sbml.Event event) {
        Map<String, Expr> assignments = new LinkedHashMap<>();
        event.assignments().forEach((id, value) -> {
            Sbml.Quantity target = Objects.requireNonNull(sbml.quantities().get(id));
            assignments.put(target.stateName(), target.rateRule() == null ? target.amount(value) : value);
        });
        for (Sbml.Quantity quantity : sbml.quantities().values()) {
            if (quantity.isConcentration() && quantity.rateRule() != null) {
                Expr resized = after(quantity.volume(), assignments);
                if (!resized.equals(bindings.resolve(quantity.volume()))) {
                    Expr concentration = assignments.getOrDefault(quantity.stateName(), quantity.symbol());
                    assignments.put(quantity.stateName(), div(mul(concentration, quantity.volume()), resized));
                }
            }
        }
        return assignments;
    }

    private Expr after(Expr value, Map<String, Expr> assignments) {
        Map<Expr, Expr> replacements = new HashMap<>();
        assignments.forEach((state, assigned) -> replacements.put(symbol(state), assigned));
        return Graphs.substitute(bindings.resolve(value), replacements);
    }
}
