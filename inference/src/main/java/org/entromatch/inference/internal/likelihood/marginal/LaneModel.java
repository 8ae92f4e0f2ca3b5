package org.entromatch.inference.internal.likelihood.marginal;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.forward.internal.compile.Layout;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.likelihood.RowDensity;

/**
 * A deterministic model as sweeps over lanes, each of which has effects of its own. Its {@link LinearPart} moves exactly. The other
 * states take classical Runge-Kutta steps, with Zonneveld's (1964) estimate of their error. Threads share it.
 */
final class LaneModel {
    static final int WIDTH = 136;

    /** A state is held to this share of its highest value so far, once it has fallen below that. */
    private static final double OF_THE_PEAK = 1e-3;

    /** By stage: how many quarters of the step it lies ahead, and the weights of the slopes before it. */
    private static final int[] QUARTERS = {0, 2, 2, 4, 3};

    private static final double[][] STAGES = {{}, {0.5}, {0, 0.5}, {0, 0, 1}, {5 / 32.0, 7 / 32.0, 13 / 32.0, -1 / 32.0}
    };
    private static final double[] WEIGHTS = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};
    private static final double[] ERROR = {2 / 3.0, -2, -2, -2, 16 / 3.0};

    final Prepared prepared;
    final Layout layout;
    final List<Column> effects;

    /** The states, and then the highest value of each that takes steps. */
    final List<Column> states;

    final List<Column> next;
    final Column error;
    final Column norm;
    final Column total;
    final List<Column> arguments;
    final Layout.Setting time;
    final Layout.Setting step;
    final Layout.Setting value;
    final Layout.Setting count;
    final LinearPart linear;
    final boolean isLinear;
    final Sweep start;
    final List<Sweep> events;

    /** An exact move; or a trial step into the {@link #next} columns. */
    final Sweep move;

    /** By observable, what adds its log density to the total, if a formula gives that everywhere. */
    final List<Optional<Sweep>> densities;

    final Sweep read;

    /** Works out what depends on the effects and the slots alone. */
    final Sweep prepare;

    private final List<Expr> symbols;
    private final Set<Expr> effectSymbols;
    private final Map<Expr, Column> constants = new LinkedHashMap<>();

    /** Whether a model's switches and events come at the same times in all lanes, and it needs no steady state. */
    static boolean suits(Prepared prepared, List<Expr> effects) {
        Network network = prepared.network();
        List<Expr> roots = Stream.concat(
                        network.rates().stream(), network.events().stream().map(Event::trigger))
                .toList();
        Set<Expr> timed = Graphs.dependents(roots, Exprs.TIME::equals);
        Set<Expr> varied = Graphs.dependents(roots, effects::contains);
        List<Expr> moving = prepared.timetable().guards().stream()
                .filter(guard -> !Collections.disjoint(Graphs.symbols(guard), effects))
                .toList();
        // One smooth rise shows in a step's error, but a pulse could fall between two stages.
        boolean mayPulse = moving.size() > 1
                || moving.stream().anyMatch(guard -> Graphs.symbols(new Differentiator().derivative(guard, Exprs.TIME))
                        .contains(Exprs.TIME));
        return !network.steady()
                && !network.watchesState()
                && !network.timing().isStepped()
                && !mayPulse
                && network.events().stream().noneMatch(event -> varied.contains(event.trigger()))
                && varied.stream()
                        .noneMatch(node -> timed.contains(node)
                                && (node.op().isPiecewiseConstant()
                                        || List.of(Op.ABS, Op.MIN, Op.MAX).contains(node.op())));
    }

    LaneModel(Prepared prepared, List<Expr> effectSymbols) {
        this.prepared = prepared;
        this.effectSymbols = Set.copyOf(effectSymbols);
        Network network = prepared.network();
        symbols = network.stateSymbols();
        layout = new Layout(WIDTH, prepared.slotSymbols());
        effects = effectSymbols.stream().map(layout::column).toList();
        time = layout.setting();
        step = layout.setting();
        value = layout.setting();
        count = layout.setting();
        error = layout.column();
        norm = layout.column();
        total = layout.column();
        List<Expr> drifts = network.states().stream()
                .map(state -> prepared.timetable().frozen(state.drift()))
                .toList();
        linear = new LinearPart(layout, symbols, drifts, this::withConstants);
        List<Integer> stepped = IntStream.range(0, symbols.size())
                .filter(i -> !linear.states.contains(i))
                .boxed()
                .toList();
        isLinear = stepped.isEmpty();
        states = Stream.concat(
                        symbols.stream().map(layout::column).toList().stream(), layout.columns(stepped.size()).stream())
                .toList();
        next = layout.columns(isLinear ? 0 : states.size());
        move = layout.sweep(
                isLinear
                        ? assigning(states, linear.moved(symbols))
                        : trial(drifts.stream().map(this::withConstants).toList(), stepped));
        start = layout.sweep(start(network));
        events = network.events().stream()
                .map(event -> layout.sweep(assigning(
                        event.laws().keySet().stream().map(states::get).toList(),
                        event.assignments().values().stream().map(this::now).toList())))
                .toList();
        densities = network.observables().stream().map(this::density).toList();
        List<Expr> given = RowDensity.arguments(network.observables());
        arguments = layout.columns(given.size());
        read = layout.sweep(assigning(arguments, given.stream().map(this::now).toList()));
        Map<Column, Expr> fixed = assigning(List.copyOf(constants.values()), List.copyOf(constants.keySet()));
        fixed.put(
                norm,
                Graphs.substitute(
                        linear.norm,
                        constants.entrySet().stream()
                                .collect(
                                        Collectors.toMap(each -> each.getValue().symbol(), Map.Entry::getKey))));
        prepare = layout.sweep(fixed);
    }

    private static Map<Column, Expr> assigning(List<Column> columns, List<Expr> values) {
        Map<Column, Expr> assignments = new HashMap<>();
        IntStream.range(0, columns.size()).forEach(i -> assignments.put(columns.get(i), values.get(i)));
        return assignments;
    }

    /** With a column in place of each largest part that depends on the effects, but on neither state nor time. */
    private Expr withConstants(Expr formula) {
        Set<Expr> moving = Graphs.dependents(
                List.of(formula),
                node -> symbols.contains(node) || node.equals(Exprs.TIME) || node.equals(value.symbol()));
        Set<Expr> varied = Graphs.dependents(List.of(formula), effectSymbols::contains);
        Map<Expr, Expr> columns = new HashMap<>();
        Stream.concat(Stream.of(formula), moving.stream().flatMap(node -> node.args().stream()))
                .filter(node -> varied.contains(node)
                        && !moving.contains(node)
                        && !node.args().isEmpty())
                .forEach(node -> columns.put(
                        node,
                        constants.computeIfAbsent(node, key -> layout.column()).symbol()));
        return Graphs.substitute(formula, columns);
    }

    private Expr now(Expr formula) {
        return Graphs.substitute(withConstants(formula), Map.of(Exprs.TIME, time.symbol()));
    }

    private Map<Column, Expr> start(Network network) {
        Map<Expr, Expr> known = new HashMap<>();
        Map<Column, Expr> values = assigning(states, Collections.nCopies(states.size(), Exprs.ZERO));
        for (int i = 0; i < symbols.size(); i++) {
            Expr initial = Graphs.substitute(network.states().get(i).initial().mean(), known);
            known.put(symbols.get(i), initial);
            values.put(states.get(i), now(initial));
        }
        values.put(total, Exprs.ZERO);
        return values;
    }

    private Optional<Sweep> density(Observable observable) {
        return observable
                .family()
                .logDensity(value.symbol(), observable.law().arguments())
                .filter(formula -> !observable.family().isCount())
                .map(formula -> layout.sweep(Map.of(total, add(total.symbol(), mul(count.symbol(), now(formula))))));
    }

    /** The linear part's columns must hold its exponential for a quarter of the step. */
    private Map<Column, Expr> trial(List<Expr> drifts, List<Integer> stepped) {
        List<List<Expr>> exact = Stream.iterate(symbols, linear::moved).limit(5).toList();
        List<List<Expr>> slopes = new ArrayList<>();
        BiFunction<double[], Integer, Expr> change = (weights, i) -> mul(
                step.symbol(),
                sum(IntStream.range(0, weights.length)
                        .mapToObj(j -> mul(weights[j], slopes.get(j).get(i)))
                        .toList()));
        for (int stage = 0; stage < STAGES.length; stage++) {
            Map<Expr, Expr> at =
                    new HashMap<>(Map.of(Exprs.TIME, add(time.symbol(), mul(QUARTERS[stage] / 4.0, step.symbol()))));
            for (int i = 0; i < symbols.size(); i++) {
                at.put(
                        symbols.get(i),
                        stepped.contains(i)
                                ? add(symbols.get(i), change.apply(STAGES[stage], i))
                                : exact.get(QUARTERS[stage]).get(i));
            }
            slopes.add(Graphs.substitute(drifts, at));
        }
        List<Expr> after = new ArrayList<>(exact.get(4));
        List<Expr> errors = new ArrayList<>();
        for (int i : stepped) {
            after.set(i, add(symbols.get(i), change.apply(WEIGHTS, i)));
            Expr size = add(abs(symbols.get(i)), abs(after.get(i)));
            Expr peak = states.get(after.size()).symbol();
            errors.add(div(abs(change.apply(ERROR, i)), add(size, add(mul(OF_THE_PEAK, peak), constant(1e-100)))));
            after.add(ifElse(less(peak, size), size, peak));
        }
        Map<Column, Expr> results = assigning(next, after);
        // A lane that has failed already must not hold the others back.
        results.put(
                error,
                ifElse(
                        less(sum(symbols.stream().map(Exprs::abs).toList()), constant(Double.POSITIVE_INFINITY)),
                        sum(errors),
                        Exprs.ZERO));
        return results;
    }
}
