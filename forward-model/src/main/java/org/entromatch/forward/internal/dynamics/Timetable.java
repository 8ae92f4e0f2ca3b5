package org.entromatch.forward.internal.dynamics;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Interval;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * Everything in a network that switches with time. Each comparison or rounding of time becomes a slot, a
 * <em>switch</em>, that is constant between the roots of its <em>guard</em>. Solvers stop at those roots, and so see
 * only smooth equations and never step over a pulse. A {@link Clock} follows the timetable.
 */
public final class Timetable {
    private final Set<Expr> states;
    private final List<Expr> slotSymbols;
    private final List<Expr> leaps;
    private final Map<Expr, Expr> switchOf = new LinkedHashMap<>();
    /** For each parameter and input, whether a rate or a trigger uses it. */
    final boolean[] drives;

    final int firstSwitch;
    final List<Guard> guards = new ArrayList<>();
    final List<Event> events;
    /** The switches' values at a time. */
    final CompiledFunction switches;
    /** The guards' values, then their slopes in time. */
    final CompiledFunction guardValues;
    /** The lower and upper bound of each guard, over the window of time given as two variables. */
    final CompiledFunction guardBounds;

    final CompiledFunction triggers;

    /** Null unless the network watches its state. If it does, these fire its events, and the clock none. */
    private final @Nullable Triggers watched;

    /** An expression that is zero where a switch may change. */
    record Guard(int owner, Expr value, boolean isLinear) {}

    Timetable(Network network, List<Expr> given) {
        states = Set.copyOf(network.stateSymbols());
        events = network.events();
        firstSwitch = given.size();
        List<Expr> roots = new ArrayList<>(events.stream()
                .map(network.watchesState() ? Event::condition : Event::trigger)
                .toList());
        // In steps, a rate has its value at a step's start, and its switches cut none.
        roots.addAll(network.timing().isStepped() ? List.of() : network.rates());
        Set<Expr> used = new HashSet<>(Graphs.topological(roots));
        drives = new boolean[given.size()];
        for (int i = 0; i < drives.length; i++) {
            drives[i] = used.contains(given.get(i));
        }
        // A magnitude may be the divisor of a sign.
        leaps = ofTimeAlone(roots).stream()
                .filter(node -> node.op().isPiecewiseConstant() || node.op() == Op.ABS)
                .toList();
        List<Expr> expanded = withKinksAsChoices(roots);
        Differentiator differentiator = new Differentiator();
        for (Expr node : ofTimeAlone(expanded)) {
            if (node.op().isPiecewiseConstant()) {
                addSwitch(node, differentiator);
            } else if (node.op() == Op.EXP || node.op() == Op.TANH) {
                // A smooth pulse can be as short as a square one: stop where it is steepest or highest.
                addSwitch(less(Exprs.ZERO, node.arg(0)), differentiator);
                addSwitch(less(Exprs.ZERO, differentiator.derivative(node.arg(0), Exprs.TIME)), differentiator);
            }
        }
        slotSymbols = Stream.concat(given.stream(), switchOf.values().stream()).toList();

        List<Expr> values = new ArrayList<>(guards.stream().map(Guard::value).toList());
        guards.forEach(guard -> values.add(differentiator.derivative(guard.value(), Exprs.TIME)));
        Interval window = new Interval(symbol("#from"), symbol("#to"));
        List<Expr> bounds = guards.stream()
                .map(guard -> Interval.overTime(guard.value(), window))
                .flatMap(range -> Stream.of(range.low(), range.high()))
                .toList();
        switches = CompiledFunction.of(List.copyOf(switchOf.keySet()), List.of(), slotSymbols);
        guardValues = CompiledFunction.of(values, List.of(), slotSymbols);
        guardBounds = CompiledFunction.of(bounds, List.of(window.low(), window.high()), slotSymbols);
        boolean watches = network.watchesState();
        triggers = CompiledFunction.of(
                watches ? List.of() : Graphs.substitute(expanded.subList(0, events.size()), switchOf),
                List.of(),
                slotSymbols);
        watched = watches ? Triggers.of(network, this) : null;
    }

    /** Null unless the network {@linkplain Network#watchesState watches its state}. */
    public @Nullable EventQueue newEventQueue(Slots slots) {
        return watched == null ? null : new EventQueue(watched, slots);
    }

    /** The expressions whose roots are the times of the switches. */
    public List<Expr> guards() {
        return guards.stream().map(Guard::value).toList();
    }

    /** The expressions of time at whose switches a rate may leap or an event fire. Moving any other switch changes nothing. */
    public List<Expr> leaps() {
        return leaps;
    }

    public boolean watchesState() {
        return watched != null;
    }

    List<Expr> slotSymbols() {
        return slotSymbols;
    }

    /** A rate or coefficient of the network, with its switches read from their slots. */
    public Expr frozen(Expr expression) {
        return switchOf.isEmpty()
                ? expression
                : Graphs.substitute(withKinksAsChoices(List.of(expression)).get(0), switchOf);
    }

    private void addSwitch(Expr node, Differentiator differentiator) {
        if (switchOf.containsKey(node) || !Graphs.symbols(node).contains(Exprs.TIME)) {
            return;
        }
        int owner = switchOf.size();
        Expr slot = symbol("#switch" + owner);
        List<Expr> args = Graphs.substitute(node.args(), switchOf);
        switchOf.put(node, slot);
        List<Expr> zeros = node.op() == Op.FLOOR
                ? List.of(sub(args.get(0), slot), sub(args.get(0), add(slot, Exprs.ONE)))
                : List.of(sub(args.get(1), args.get(0)));
        for (Expr zero : zeros) {
            guards.add(new Guard(
                    owner,
                    zero,
                    !Graphs.symbols(differentiator.derivative(zero, Exprs.TIME)).contains(Exprs.TIME)));
        }
    }

    /** The nodes that depend on time and on no state, inner ones first. */
    private Set<Expr> ofTimeAlone(List<Expr> roots) {
        Set<Expr> nodes = Graphs.dependents(roots, Exprs.TIME::equals);
        nodes.removeAll(Graphs.dependents(roots, states::contains));
        return nodes;
    }

    private List<Expr> withKinksAsChoices(List<Expr> roots) {
        Set<Expr> timed = ofTimeAlone(roots);
        return Graphs.rewrite(
                roots,
                (original, node) -> !timed.contains(original)
                        ? node
                        : switch (node.op()) {
                            case ABS -> ifElse(less(node.arg(0), Exprs.ZERO), neg(node.arg(0)), node.arg(0));
                            case MIN -> ifElse(less(node.arg(0), node.arg(1)), node.arg(0), node.arg(1));
                            case MAX -> ifElse(less(node.arg(0), node.arg(1)), node.arg(1), node.arg(0));
                            default -> node;
                        });
    }
}
