package org.entromatch.forward.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.entromatch.common.InputException;

/** Writes down the {@link Leg}s through which a protocol would take a state. */
final class Itinerary extends Switchboard {
    private final List<Leg> legs = new ArrayList<>();
    private final Prepared model;

    Itinerary(Prepared model, double[] parameters) {
        super(model, parameters);
        this.model = model;
    }

    List<Leg> follow(Protocol protocol, int changeAt, double[] later) {
        if (protocol.waitsForTime()) {
            throw new InputException(
                    "a steady state cannot be reached this way while rates or events depend on time. Use `method(em)`.");
        }
        var runner = new ProtocolRunner(model, this);
        runner.prepare(protocol);
        runner.begin(protocol);
        for (int row = 0; row < protocol.times().length; row++) {
            runner.moveTo(row);
            add(Leg.Kind.ROW, time(), row);
            if (row == changeAt) {
                setParameters(later);
            }
        }
        return legs;
    }

    @Override
    public void initialise(double start, double[] inputs) {
        jumpTo(start, inputs);
        add(Leg.Kind.START, start, -1);
    }

    @Override
    public void equilibrate() {
        add(Leg.Kind.SETTLE, time(), -1);
    }

    @Override
    public void fire(int event) {
        add(Leg.Kind.EVENT, time(), event);
    }

    @Override
    protected void move(double from, double to) {
        add(Leg.Kind.MOVE, to, -1);
    }

    /** Equal slots share one array, so that whatever is computed from them can be kept. */
    private void add(Leg.Kind kind, double to, int index) {
        double[] values = slots().values();
        double[] before = legs.isEmpty() ? values : legs.get(legs.size() - 1).slots();
        legs.add(new Leg(kind, time(), to, index, Arrays.equals(before, values) ? before : values));
    }
}
