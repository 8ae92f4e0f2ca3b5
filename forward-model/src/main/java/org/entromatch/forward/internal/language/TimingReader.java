package org.entromatch.forward.internal.language;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Timing;
import org.entromatch.forward.internal.observation.Law;
import org.jspecify.annotations.Nullable;

/** Reads what a model says of its start, its steps and its recurring events. */
final class TimingReader {
    private final Source source;
    private final Scope scope;
    private final Evaluator evaluator;
    private double start;
    private double step;
    private double period;
    private Statement.@Nullable Start steady;

    TimingReader(Source source, Scope scope) {
        this.source = source;
        this.scope = scope;
        evaluator = scope.evaluator();
    }

    double start() {
        return start;
    }

    void start(Statement.Start statement, Context context) {
        if (statement.time() == null) {
            steady = statement;
        } else {
            start = evaluator.number(statement.time(), context, "the initial time");
        }
    }

    void step(Statement.Step statement, Context context) {
        step = positive(statement.length(), context, "a step");
    }

    private double positive(Term term, Context context, String what) {
        double value = evaluator.number(term, context, what);
        if (value <= 0) {
            throw source.error(term.offset(), what + " must be positive.");
        }
        return value;
    }

    Event every(Statement.Every every, Context context, Map<Integer, Law> laws) {
        double own = positive(every.period(), context, "a period");
        double first = every.first() == null
                ? start + own
                : evaluator.number(every.first(), context, "the first time of an event");
        int place = (every.first() == null ? every.period() : every.first()).offset();
        if (first < start) {
            throw source.error(place, "this event comes before the start, at " + Numbers.exact(start) + ".");
        }
        if (steady != null && period > 0 && own != period) {
            throw source.error(
                    every.period().offset(),
                    "under 'start steady' the periods must be equal, but this is " + Numbers.exact(own)
                            + " and an earlier one " + Numbers.exact(period)
                            + ". Repeat the shorter event with 'from', once for each time within the longer period.");
        }
        if (steady != null && first > start + own) {
            throw source.error(
                    place,
                    "under 'start steady' an event has always recurred, so it must first fire within one period of the start.");
        }
        period = own;
        // A steady start lies just after the period's last events.
        return Event.every(new Event.Recurrence(first, own), steady == null, laws);
    }

    /** The formulas are all those that are no rates. */
    Timing result(List<Expr> others) {
        boolean unsynchronised = steady != null && steady.unsynchronised();
        if (steady != null && unsynchronised && (period == 0 || step > 0)) {
            throw source.error(
                    steady.offset(),
                    period == 0
                            ? "'unsynchronised' spreads the cells over a period, so it needs an event with 'every'."
                            : "'unsynchronised' gives cells any age, which a model that moves in steps does not have.");
        }
        List<Map.Entry<Expr, Term>> noises = evaluator.gammaNoises();
        Set<Expr> read = noises.isEmpty() ? Set.of() : Set.copyOf(Graphs.topological(others));
        for (int g = 0; g < noises.size(); g++) {
            scope.forbid(
                    noises.get(g).getKey(),
                    symbol -> scope.isA(symbol, Statement.State.class)
                            || symbol.name().startsWith(Scope.hiddenName(""))
                            || evaluator.delays().isStage(symbol)
                            || Timing.isGammaNoise(symbol),
                    noises.get(g).getValue(),
                    "the sd of gamma_noise");
            if (read.contains(Timing.gammaNoise(g))) {
                throw source.error(
                        noises.get(g).getValue().offset(),
                        "gamma_noise belongs in a rate, and not in an event, an initial value or an observable. To draw a value there, use '~ gamma(shape, rate)'.");
            }
        }
        return new Timing(
                start,
                steady != null,
                unsynchronised,
                step,
                noises.stream().map(Map.Entry::getKey).toList());
    }
}
