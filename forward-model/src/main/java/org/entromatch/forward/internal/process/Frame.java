package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.forward.internal.compile.Layout;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** The columns that every scheme has, and a model's formulas in terms of them. Threads share it. */
final class Frame {
    /** A path whose {@link #check} is not below this has blown up. */
    static final double LARGEST = 1e100;

    final Prepared model;
    final Network network;
    final Layout layout;
    final LaneDraws draws;
    final List<Column> states;
    final List<Expr> symbols;

    /** Each path has its own time, and its own time at which it must stop. */
    final Column clock;

    final Column until;

    /** How far ahead a path last dared to look. */
    final Column reach;

    /** A path's likelihood ratio is the exponential of the first over the second. */
    final Column logRatio;

    final Column product;
    final Column check;

    /** How many reactions a path has fired by leaps. */
    final Column leapt;

    /** For each event that depends on the state, whether its trigger held at the last look. */
    final List<Column> held;

    /** The offsets of the columns that belong to a path, and move with it. */
    final int[] carried;

    final @Nullable Tilt tilt;
    final @Nullable Watch watch;
    final boolean steered;

    Frame(Prepared model, boolean steered) {
        this.model = model;
        this.steered = steered;
        network = model.network();
        symbols = network.stateSymbols();
        int size =
                symbols.size() + network.reactions().size() + network.noises().size();
        // The columns should stay in the cache, and a power of two would put them all into the same few lines of it.
        layout = new Layout(size <= 32 ? 264 : size <= 256 ? 72 : 24, model.slotSymbols());
        draws = new LaneDraws(layout);
        clock = layout.column();
        until = layout.column();
        reach = layout.column();
        logRatio = layout.column();
        product = layout.column();
        check = layout.column();
        leapt = layout.column();
        states = symbols.stream().map(layout::column).toList();
        held = layout.columns(network.watchesState() ? network.events().size() : 0);
        carried = Stream.of(
                        List.of(draws.low, draws.high, clock, until, reach, leapt),
                        steered ? List.of(logRatio, product) : List.<Column>of(),
                        states,
                        held)
                .flatMap(List::stream)
                .mapToInt(Column::offset)
                .toArray();
        tilt = steered ? new Tilt(this) : null;
        watch = held.isEmpty() ? null : new Watch(this);
    }

    /** Formulas of the state and time, at others. */
    List<Expr> at(List<Expr> formulas, List<Expr> state, Expr time) {
        Map<Expr, Expr> values = new HashMap<>(Map.of(Exprs.TIME, time));
        IntStream.range(0, state.size()).forEach(i -> values.put(symbols.get(i), state.get(i)));
        return Graphs.substitute(formulas, values);
    }

    /** The same at each path's own state and time. */
    List<Expr> now(List<Expr> formulas) {
        return at(formulas, symbols, clock.symbol());
    }

    Expr frozen(Expr formula) {
        return model.timetable().frozen(formula);
    }

    /** A state after each reaction has fired so many times, without its bursts. */
    List<Expr> fired(List<Expr> state, List<Expr> counts) {
        List<Expr> after = new ArrayList<>(state);
        for (int k = 0; k < counts.size(); k++) {
            Expr count = counts.get(k);
            network.reactions()
                    .get(k)
                    .change()
                    .forEach((i, change) -> after.set(i, add(after.get(i), mul(change, count))));
        }
        return after;
    }

    static List<Expr> moved(List<Expr> state, Expr distance, List<Expr> direction) {
        return IntStream.range(0, state.size())
                .mapToObj(i -> add(state.get(i), mul(distance, direction.get(i))))
                .toList();
    }

    static List<Expr> symbols(List<Column> columns) {
        return columns.stream().map(Column::symbol).toList();
    }

    /** Assignments of values to columns, to which more can be added. */
    static Map<Column, Expr> assigning(List<Column> columns, List<Expr> values) {
        Map<Column, Expr> assignments = new HashMap<>();
        IntStream.range(0, columns.size()).forEach(i -> assignments.put(columns.get(i), values.get(i)));
        return assignments;
    }

    /** Unlike {@link Exprs#max}, it gives the second where one is not a number, and takes two instructions. */
    static Expr larger(Expr a, Expr b) {
        return ifElse(less(b, a), a, b);
    }

    static Expr smaller(Expr a, Expr b) {
        return ifElse(less(a, b), a, b);
    }
}
