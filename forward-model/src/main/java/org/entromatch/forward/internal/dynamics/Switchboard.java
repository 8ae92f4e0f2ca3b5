package org.entromatch.forward.internal.dynamics;

import java.util.Arrays;
import org.entromatch.forward.internal.compile.Slots;

/**
 * The part of following a protocol that needs no gradient: it keeps the time, the inputs and the switches, and says
 * when the state must move and which events fire. One thread's.
 */
public abstract class Switchboard implements ProtocolRunner.Subject {
    private final Slots slots;
    private final Clock clock;
    private final int firstInput;
    private double[] inputs = {};
    private boolean restarted;
    private double time;

    protected Switchboard(Prepared model, double[] parameters) {
        slots = model.newSlots();
        slots.set(0, parameters);
        clock = new Clock(model.timetable(), slots);
        firstInput = parameters.length;
    }

    /** Takes the state through an interval in which nothing switches. */
    protected abstract void move(double from, double to);

    /** Makes a change of the slots, after which an event that depends on the state may be due. */
    protected void watching(boolean atStart, Runnable change) {
        change.run();
    }

    protected final Slots slots() {
        return slots;
    }

    protected final double time() {
        return time;
    }

    final void setParameters(double[] parameters) {
        slots.set(0, parameters);
        change(inputs);
    }

    /** Sets the clock and the inputs, as the initial values need them. */
    protected final void jumpTo(double newTime, double[] given) {
        time = newTime;
        restarted = false;
        inputs = given;
        slots.set(firstInput, given);
        slots.set(clock.firstSwitch(), clock.switchesAt(time));
    }

    @Override
    public final void restart(double ended, double newTime, double[] given) {
        jumpTo(newTime, given);
        restarted = true;
        clock.settle(ended);
        clock.armTheIdle();
    }

    @Override
    public final void release(double[] given, double horizon) {
        if (!restarted) {
            clock.arm();
        }
        change(given, !restarted);
    }

    @Override
    public final void advanceTo(double target) {
        while (time < target) {
            double next = clock.nextSwitch(time, target);
            move(time, Math.min(next, target));
            time = Math.min(next, target);
            if (next <= target) {
                change(inputs);
            }
        }
    }

    @Override
    public final double nextSwitch(double limit) {
        return clock.nextSwitch(time, limit);
    }

    @Override
    public final void setInputs(double[] given) {
        if (!Arrays.equals(given, inputs)) {
            change(given);
        }
    }

    private void change(double[] given) {
        change(given, false);
    }

    private void change(double[] given, boolean atStart) {
        inputs = given;
        watching(atStart, () -> {
            slots.set(firstInput, given);
            clock.settle(time);
        });
        for (int event = clock.takeDueEvent(); event >= 0; event = clock.takeDueEvent()) {
            fire(event);
        }
    }
}
