package org.entromatch.forward.internal.dynamics;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;

/**
 * The compiled conditions of a network that {@linkplain Network#watchesState watches its state}, as functions of it.
 *
 * @param values each event's trigger, and then each one's priority
 * @param comparisons every part of a trigger that jumps as the state moves
 * @param gaps for each comparison what passes a threshold when it jumps, and then the slopes of those in time
 * @param timed whether a comparison can jump while the state stands still
 */
record Triggers(
        List<Event> events,
        CompiledFunction values,
        CompiledFunction comparisons,
        CompiledFunction gaps,
        boolean timed) {
    static Triggers of(Network network, Timetable timetable) {
        List<Expr> states = network.stateSymbols();
        List<Expr> triggers = network.events().stream()
                .map(event -> timetable.frozen(event.condition()))
                .toList();
        List<Expr> comparisons = Graphs.topological(triggers).stream()
                .filter(node -> node.op().isPiecewiseConstant())
                .toList();
        List<Expr> gaps = comparisons.stream()
                .map(node -> node.op() == Op.FLOOR ? node.arg(0) : Exprs.sub(node.arg(1), node.arg(0)))
                .toList();
        var differentiator = new Differentiator();
        Function<Stream<Expr>, CompiledFunction> compiled =
                outputs -> CompiledFunction.of(outputs.toList(), states, timetable.slotSymbols());
        return new Triggers(
                network.events(),
                compiled.apply(Stream.concat(
                        triggers.stream(),
                        network.events().stream()
                                .map(event ->
                                        timetable.frozen(event.precedence().priority())))),
                compiled.apply(comparisons.stream()),
                compiled.apply(Stream.concat(
                        gaps.stream(), gaps.stream().map(gap -> differentiator.derivative(gap, Exprs.TIME)))),
                Graphs.topological(triggers).contains(Exprs.TIME));
    }
}
