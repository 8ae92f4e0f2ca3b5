package org.entromatch.forward.internal.dynamics;

import java.util.List;

/**
 * One step of a {@link Protocol} at given parameters, for methods that carry more than one state through it.
 *
 * @param to the same as {@code from}, unless the leg is a move
 * @param index of the event or the row
 * @param slots the parameters, inputs and switches, none of which changes within a leg
 */
public record Leg(Kind kind, double from, double to, int index, double[] slots) {
    /** What happens in a leg. */
    public enum Kind {
        /** The initial values are taken. */
        START,
        /** The process runs to its stationary state, with time held still. */
        SETTLE,
        /** Time runs. */
        MOVE,
        /** An event fires. */
        EVENT,
        /** The cell is looked at. */
        ROW
    }

    public double length() {
        return to - from;
    }

    /** A part of a move. */
    public Leg between(double start, double end) {
        return new Leg(kind, start, end, index, slots);
    }

    public static List<Leg> of(Prepared model, double[] parameters, Protocol protocol) {
        return of(model, parameters, protocol, -1, parameters);
    }

    /** With other parameters from one row on. */
    public static List<Leg> of(Prepared model, double[] parameters, Protocol protocol, int row, double[] later) {
        return new Itinerary(model, parameters).follow(protocol, row, later);
    }
}
