package org.entromatch.forward.internal.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Resets;
import org.entromatch.forward.internal.network.Timing;

/** Takes a solve or a sample path through a {@link Protocol}: its start, its periods and its rows. One thread's. */
public final class ProtocolRunner {
    /** By when whatever depends on time is taken to have played out, on the way to a steady state. */
    private static final double LONG_AFTER = 1e9;

    private static final int MAX_REPEATS = 10_000_000;

    /** A state that a protocol can steer. */
    public interface Subject {
        /** Takes the initial values. */
        void initialise(double time, double[] inputs);

        /** Runs to the stationary state with time held still. */
        void equilibrate();

        /**
         * Turns the clock back after a pre-equilibration under these inputs, with no solve and no event. A trigger that
         * held as it ended has fired already. {@link #release} must follow.
         */
        void restart(double ended, double time, double[] inputs);

        /**
         * Lets time run under these inputs, and fires the events of the initial time.
         *
         * @param horizon about how far time will run
         */
        void release(double[] inputs, double horizon);

        /** Moves on to a time, and through the events at that time. */
        void advanceTo(double time);

        /** The time of the next switch, if that is not after a limit; else infinity. */
        double nextSwitch(double limit);

        /** Changes the inputs from now on. */
        void setInputs(double[] inputs);

        void fire(int event);
    }

    private final Network network;
    private final Subject subject;
    private final double[] defaultInputs;
    private final boolean hasTriggers;
    private final boolean watchesState;
    private final Ramps ramps;

    /** Of the model's step and its events' periods. */
    private final double shortest;

    private final int[] resets;

    /** By reset: the input that is zero on the rows that it skips, or -1. */
    private final int[] gates;

    /** By event: the input whose rows fire it, or -1. */
    private final int[] doses;

    private final boolean[] resetIsDue;
    private Protocol protocol = new Protocol(new double[0], new double[0][]);
    private int nextPeriod;
    private boolean atRest;
    private double time;

    /** The slots of the inputs as they were last set. */
    private double[] present = {};

    /** What the clock showed as the pre-equilibration ended. */
    private double preequilibrated;

    public ProtocolRunner(Prepared model, Subject subject) {
        this.subject = subject;
        network = model.network();
        defaultInputs = model.defaultInputs();
        watchesState = model.timetable().watchesState();
        ramps = new Ramps(network.inputs());
        shortest = DoubleStream.concat(
                        DoubleStream.of(network.timing().step()),
                        network.events().stream()
                                .mapToDouble(event -> event.recurrence().period()))
                .filter(each -> each > 0)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        List<String> names = network.inputs().stream().map(Network.Input::name).toList();
        doses = network.events().stream()
                .mapToInt(event -> event.cue() == Event.Cue.DOSE ? names.indexOf(event.column()) : -1)
                .toArray();
        resets = IntStream.range(0, doses.length)
                .filter(event -> network.events().get(event).cue() == Event.Cue.RESET)
                .toArray();
        gates = Arrays.stream(resets)
                .map(event ->
                        names.indexOf(Resets.gate(network.events().get(event)).name()))
                .toArray();
        resetIsDue = new boolean[resets.length];
        hasTriggers =
                network.events().stream().anyMatch(event -> !event.trigger().is(0));
    }

    /** Reaches the state before time runs. Protocols with the same pre-equilibration can all go on from it. */
    public void prepare(Protocol first) {
        if (first.periods().isEmpty()) {
            subject.initialise(
                    network.startTime(),
                    ramps.at(
                            ramps.level(network.steady() ? beforeStart(first.inputs()[0]) : first.inputs()[0]),
                            network.startTime(),
                            network.steady()));
            if (network.steady()) {
                subject.equilibrate();
            }
            return;
        }
        Protocol.Period period = first.periods().get(0);
        time = first.preequilibrates() ? 0 : period.time();
        subject.initialise(time, period.inputs());
        if (first.preequilibrates()) {
            subject.release(period.inputs(), LONG_AFTER);
            settle(period);
            preequilibrated = time;
        }
    }

    private double[] beforeStart(double[] first) {
        double[] inputs = defaultInputs.clone();
        Arrays.setAll(inputs, i -> network.inputs().get(i).beforeStart() ? first[i] : inputs[i]);
        return inputs;
    }

    /** Lets time run from the prepared state. */
    public void begin(Protocol followed) {
        protocol = followed;
        time = protocol.start(network);
        atRest = false;
        Arrays.fill(resetIsDue, false);
        List<Protocol.Period> periods = protocol.periods();
        nextPeriod = protocol.preequilibrates() ? 2 : 1;
        if (protocol.preequilibrates()) {
            subject.restart(preequilibrated, time, periods.get(0).inputs());
            fire(periods.get(1));
        }
        requireWithinReach(protocol.end() - time);
        present = periods.isEmpty()
                ? ramps.at(ramps.level(protocol.inputs()[0]), time, false)
                : periods.get(nextPeriod - 1).inputs();
        subject.release(present, protocol.end());
    }

    private void requireWithinReach(double span) {
        if (span > 0 && network.timing().unsynchronised()) {
            throw new InputException(
                    "'start steady unsynchronised' describes a growing culture at one time, its start at "
                            + Numbers.exact(time) + ", but the time " + Numbers.exact(time + span)
                            + " is asked for. Such a culture is the same at all times, so give every cell the time "
                            + Numbers.exact(time) + ".");
        }
        if (span > MAX_REPEATS * shortest) {
            throw new InputException("the model's step or period of " + Numbers.exact(shortest) + " comes more than "
                    + MAX_REPEATS + " times before t = " + Numbers.exact(time + span) + ". Check the unit of time.");
        }
    }

    /** Stops at the knots of the inputs' tables. In steps, it stops only where the first step after a knot begins. */
    private void advanceTo(double target) {
        for (double knot = ramps.nextKnot(present, time); knot < target; knot = ramps.nextKnot(present, time)) {
            double stop = knot;
            if (network.timing().isStepped()) {
                double end = Math.min(target, subject.nextSwitch(target));
                long steps = network.timing().steps(end - time);
                double taken = Math.max(1, Math.ceil((knot - time) / (end - time) * steps - Timing.SLACK));
                stop = taken >= steps ? end : time + (end - time) * taken / steps;
            }
            if (stop > target - Clock.resolution(target)) {
                break;
            }
            subject.advanceTo(stop);
            time = stop;
            present = ramps.at(present, time, false);
            subject.setInputs(present);
        }
        time = target;
        subject.advanceTo(time);
    }

    /**
     * Moves on to a row, and takes its inputs and doses. Returns what the clock then shows, which is finite at a steady
     * state too.
     */
    public double moveTo(int row) {
        List<Protocol.Period> periods = protocol.periods();
        double target = protocol.times()[row];
        for (int k = 0; k < resets.length; k++) {
            if (resetIsDue[k] && target > time) {
                resetIsDue[k] = false;
                subject.fire(resets[k]);
            }
        }
        while (nextPeriod < periods.size() && periods.get(nextPeriod).time() <= target) {
            Protocol.Period period = periods.get(nextPeriod++);
            time = period.time();
            // A period begins before the model's own events of the same time.
            subject.advanceTo(hasTriggers ? time - 4 * Clock.resolution(time) : time);
            fire(period);
            subject.setInputs(period.inputs());
        }
        if (target < Double.POSITIVE_INFINITY) {
            advanceTo(target);
        } else if (!atRest) {
            atRest = true;
            settle(periods.get(nextPeriod - 1));
        }
        present = ramps.at(ramps.from(protocol, row), time, false);
        subject.setInputs(present);
        for (int event = 0; event < doses.length; event++) {
            if (doses[event] >= 0 && protocol.inputs()[row][doses[event]] != 0) {
                subject.fire(event);
            }
        }
        if (watchesState) {
            // A dose may have carried the state over a threshold.
            subject.advanceTo(time);
        }
        for (int k = 0; k < resets.length; k++) {
            resetIsDue[k] |= !protocol.glances().get(row) && (gates[k] < 0 || protocol.inputs()[row][gates[k]] != 0);
        }
        return time;
    }

    private void fire(Protocol.Period period) {
        if (period.event() != Protocol.Period.NO_EVENT) {
            subject.fire(period.event());
        }
    }

    private void settle(Protocol.Period period) {
        if (period.timeMatters()) {
            time += LONG_AFTER;
            subject.advanceTo(time);
        }
        subject.equilibrate();
    }
}
