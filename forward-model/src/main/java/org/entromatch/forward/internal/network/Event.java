package org.entromatch.forward.internal.network;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.observation.Law;

/**
 * Simultaneous assignments and independent draws, made whenever the trigger rises.
 *
 * @param trigger a condition; or for an event that recurs, how often it has been due
 * @param firesAtStart whether a trigger that already holds at the initial time counts as turning true
 * @param laws by the state's index, its new value given the state before
 * @param column the dose whose rows fire it, or what a reset comes after: an observable, {@link Resets#EACH_ROW}, or
 *     nothing if the model does not say
 */
public record Event(
        Expr trigger,
        boolean firesAtStart,
        Map<Integer, Law> laws,
        Cue cue,
        String column,
        Precedence precedence,
        Recurrence recurrence) {
    /** What fires an event. Only the first has a trigger. */
    public enum Cue {
        TRIGGER,
        PERIOD,
        DOSE,
        RESET
    }

    /** When an event first fires, and how long after that it does so again. */
    public record Recurrence(double first, double period) {
        public static final Recurrence NONE = new Recurrence(0, 0);

        Expr count() {
            Expr since = Exprs.max(Exprs.ZERO, Exprs.sub(Exprs.TIME, Exprs.constant(first)));
            return Exprs.add(
                    Exprs.lessEqual(Exprs.constant(first), Exprs.TIME),
                    Exprs.of(Op.FLOOR, Exprs.div(since, Exprs.constant(period))));
        }
    }

    public Event(Expr trigger, boolean firesAtStart, Map<Integer, Expr> assignments) {
        this(trigger, firesAtStart, exactly(assignments), Cue.TRIGGER, "", Precedence.IN_TURN, Recurrence.NONE);
    }

    private static Event cued(Map<Integer, Law> laws, Cue cue, String column) {
        return new Event(Exprs.ZERO, false, laws, cue, column, Precedence.IN_TURN, Recurrence.NONE);
    }

    /** An event at each row that gives this input a value other than zero. */
    public static Event on(String dose, Map<Integer, Law> laws) {
        return cued(laws, Cue.DOSE, dose);
    }

    /** Sets states to zero after each time at which the cell has a row of some kind. */
    public static Event reset(Collection<Integer> states, String after) {
        Map<Integer, Law> zeros = new TreeMap<>();
        states.forEach(state -> zeros.put(state, Law.exact(Exprs.ZERO)));
        return cued(zeros, Cue.RESET, after);
    }

    /** An event that no trigger fires, but only a period of an experiment. */
    public static Event prescribed(Map<Integer, Expr> assignments) {
        return cued(exactly(assignments), Cue.PERIOD, "");
    }

    /** An event on a condition, as the user wrote that. */
    public static Event when(Expr condition, boolean firesAtStart, Map<Integer, Law> laws, Precedence precedence) {
        return new Event(
                Instants.resolved(condition), firesAtStart, laws, Cue.TRIGGER, "", precedence, Recurrence.NONE);
    }

    public static Event every(Recurrence recurrence, boolean firesAtStart, Map<Integer, Law> laws) {
        return new Event(recurrence.count(), firesAtStart, laws, Cue.TRIGGER, "", Precedence.IN_TURN, recurrence);
    }

    public static Map<Integer, Law> exactly(Map<Integer, Expr> assignments) {
        Map<Integer, Law> laws = new TreeMap<>();
        assignments.forEach((state, value) -> laws.put(state, Law.exact(value)));
        return laws;
    }

    public boolean recurs() {
        return recurrence.period() > 0;
    }

    /** The trigger as a condition that turns true each time that the event is due. */
    public Expr condition() {
        Expr since = Exprs.sub(Exprs.TIME, Exprs.constant(recurrence.first()));
        return recurs()
                ? Exprs.and(
                        Exprs.lessEqual(Exprs.ZERO, since),
                        Exprs.less(
                                Exprs.mod(since, Exprs.constant(recurrence.period())),
                                Exprs.constant(recurrence.period() / 2)))
                : trigger;
    }

    public boolean draws() {
        return !laws.values().stream().allMatch(Law::isExact);
    }

    /** The new values, of which a draw gives its mean. */
    public Map<Integer, Expr> assignments() {
        Map<Integer, Expr> means = new TreeMap<>();
        laws.forEach((state, law) -> means.put(state, law.mean()));
        return means;
    }

    /** All that it reads. */
    public List<Expr> formulas() {
        return Stream.concat(
                        Stream.of(trigger, precedence.priority()),
                        laws.values().stream().flatMap(law -> law.arguments().stream()))
                .toList();
    }

    public Event with(Map<Integer, Law> others) {
        return new Event(trigger, firesAtStart, others, cue, column, precedence, recurrence);
    }

    public Event map(UnaryOperator<Expr> rule) {
        Map<Integer, Law> changed = new TreeMap<>(laws);
        changed.replaceAll((state, law) -> law.map(rule));
        return new Event(rule.apply(trigger), firesAtStart, changed, cue, column, precedence.map(rule), recurrence);
    }
}
