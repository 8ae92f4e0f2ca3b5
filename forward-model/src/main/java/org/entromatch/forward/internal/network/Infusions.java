package org.entromatch.forward.internal.network;

import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.observation.Observable;

/**
 * Lets doses be infused. On a row with a duration, what a dose's event would add is left to one of the {@link Pumps},
 * which adds it at an even rate: as a drift, or one molecule at a time where reactions count molecules.
 */
public final class Infusions {
    /** The headers of a duration. The last is for a model that uses both others as names, since no name has a space. */
    public static final List<String> DURATIONS = List.of("DUR", "TINF", "infusion duration");

    private final Network network;
    private final Network.Input duration;
    private final List<Pumps.Pump> pumps;
    private final Set<Expr> changing;

    /** By state, what flows into it. */
    private final Map<Integer, List<Expr>> flows = new TreeMap<>();

    /** The states from which a dose takes something, which no reaction that makes molecules could do. */
    private final Set<Integer> drained = new HashSet<>();

    private Infusions(Network network, int count) {
        this.network = network;
        duration = duration(network);
        pumps = new Pumps(network.inputs()).first(count);
        changing = changing(network);
    }

    /** The input that says for how long a network's doses are infused, under a name that the network leaves free. */
    public static Network.Input duration(Network network) {
        List<String> taken = Stream.of(
                        network.parameters().stream().map(Network.Parameter::name),
                        network.inputs().stream().map(Network.Input::column),
                        network.states().stream().map(Network.State::name),
                        network.observables().stream().map(Observable::name))
                .flatMap(names -> names)
                .toList();
        String name = DURATIONS.stream()
                .filter(each -> taken.stream().noneMatch(each::equalsIgnoreCase))
                .findFirst()
                .orElseThrow();
        return new Network.Input(name, 0, Network.Input.Kind.DURATION, false);
    }

    /** The network with further inputs: that duration, and then the settings of so many pumps. */
    public static Network into(Network network, int count) {
        return new Infusions(network, count).infused();
    }

    private Network infused() {
        List<Event> events = network.events().stream()
                .map(event -> event.cue() == Event.Cue.DOSE ? spread(event) : event)
                .toList();
        List<Network.Input> inputs = new ArrayList<>(network.inputs());
        inputs.add(duration);
        pumps.forEach(pump -> inputs.addAll(pump.settings()));
        List<Network.State> states = new ArrayList<>(network.states());
        List<Network.Reaction> reactions = new ArrayList<>(network.reactions());
        double[] molecules = network.molecules();
        flows.forEach((index, terms) -> {
            Network.State state = states.get(index);
            double unit = molecules[index];
            Expr flow = Exprs.sum(terms);
            if (unit > 0 && !drained.contains(index)) {
                reactions.add(new Network.Reaction(
                        "infusion of " + state.name(),
                        Map.of(),
                        Map.of(index, unit),
                        Exprs.mul(1 / unit, flow),
                        false,
                        List.of(),
                        unit));
            } else {
                states.set(
                        index,
                        new Network.State(
                                state.name(), state.initial(), Exprs.add(state.drift(), flow), state.hidden()));
            }
        });
        return new Network(
                network.parameters(),
                List.copyOf(inputs),
                List.copyOf(states),
                List.copyOf(reactions),
                network.noises(),
                events,
                network.observables(),
                network.definitions(),
                network.outputs(),
                network.timing());
    }

    /** An assignment that neither adds an amount nor reads the dose, such as a note of the time, is made at once. */
    private Event spread(Event event) {
        Expr dose = symbol(event.column());
        if (event.draws()) {
            throw new InputException("the data have infusions, but 'on " + dose.name()
                    + "' makes a draw, which cannot be spread over time.");
        }
        Map<Integer, Expr> assignments = event.assignments();
        event.assignments().forEach((index, value) -> {
            Expr state = symbol(network.states().get(index).name());
            Expr added = Graphs.substitute(value, Map.of(state, Exprs.ZERO));
            if (isSum(value, state) && Collections.disjoint(Graphs.symbols(added), changing)) {
                assignments.put(index, Exprs.add(state, ifElse(symbol(duration.name()), Exprs.ZERO, added)));
                if (takesAway(added)) {
                    drained.add(index);
                }
                pumps.forEach(pump ->
                        flows.computeIfAbsent(index, key -> new ArrayList<>()).add(flow(pump, dose, added)));
            } else if (Graphs.symbols(value).contains(dose)) {
                throw new InputException(
                        "the data have infusions, which spread what a dose adds over some time, but 'on "
                                + dose.name() + "' does not just add an amount to " + state.name() + ". Write it as '"
                                + state.name() + " = " + state.name()
                                + " + AMOUNT', where the amount uses no state that changes.");
            }
        });
        return event.with(Event.exactly(assignments));
    }

    /** Whether the value is the state plus something else, in every branch. */
    private static boolean isSum(Expr value, Expr state) {
        IntPredicate lacks = arg -> !Graphs.symbols(value.arg(arg)).contains(state);
        return switch (value.op()) {
            case ADD -> lacks.test(0) ? isSum(value.arg(1), state) : lacks.test(1) && isSum(value.arg(0), state);
            case SUB -> lacks.test(1) && isSum(value.arg(0), state);
            case IF -> lacks.test(0) && isSum(value.arg(1), state) && isSum(value.arg(2), state);
            default -> value.equals(state);
        };
    }

    private static boolean takesAway(Expr added) {
        return added.op() == Op.IF
                ? takesAway(added.arg(1)) || takesAway(added.arg(2))
                : added.op() == Op.NEG || (added.isConstant() && added.value() < 0);
    }

    private static Expr flow(Pumps.Pump pump, Expr dose, Expr added) {
        Map<Expr, Expr> atDose = new HashMap<>(pump.copies());
        atDose.put(Exprs.TIME, pump.start());
        Expr runs = Exprs.and(Exprs.lessEqual(pump.start(), Exprs.TIME), Exprs.less(Exprs.TIME, pump.end()));
        return ifElse(
                Exprs.and(Graphs.substitute(dose, atDose), runs),
                Exprs.mul(pump.speed(), Graphs.substitute(added, atDose)),
                Exprs.ZERO);
    }

    private static Set<Expr> changing(Network network) {
        Set<Integer> indexes = new HashSet<>();
        network.reactions().forEach(each -> indexes.addAll(each.meanChange().keySet()));
        network.noises().forEach(each -> indexes.addAll(each.coefficients().keySet()));
        network.events().forEach(each -> indexes.addAll(each.assignments().keySet()));
        Set<Expr> changing = new HashSet<>();
        for (int i = 0; i < network.states().size(); i++) {
            Network.State state = network.states().get(i);
            if (indexes.contains(i) || !state.drift().is(0)) {
                changing.add(symbol(state.name()));
            }
        }
        return changing;
    }
}
