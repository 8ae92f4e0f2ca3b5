package org.entromatch.forward.internal.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.entromatch.common.Integrator;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.ode.AdjointTape;
import org.entromatch.forward.internal.ode.OdeSolver;
import org.jspecify.annotations.Nullable;

/**
 * One thread's solve of the moment equations, through switches, events and changes of input. When it records, it can
 * be {@linkplain #rewind rewound}, which carries the {@link #adjoint} back and gathers the gradient. A caller that
 * reads or changes the {@link #state} on the way notes a {@link #mark} there, and later rewinds to it to add its own
 * share to the adjoint.
 */
public final class Trajectory implements ProtocolRunner.Subject {
    private static final double[] NONE = {};
    private static final int MAX_SWITCHES = 1_000_000;

    // What the tape holds; each entry ends with one of these.
    private static final int INITIAL = 0;
    private static final int ADVANCE = 1;
    private static final int SLOT = 2;
    private static final int EVENT = 3;

    private static final int BEFORE_JUMP = 5;
    private static final int AFTER_JUMP = 6;
    private static final int BEFORE_CROSSING = 9;

    private final Prepared model;
    private final Solver settings;
    private final Slots slots;
    private final AdjointTape tape = new AdjointTape();
    private final MomentSystem system;
    private final OdeSolver solver;
    private final Clock clock;
    private final BoundFunction initial;

    /** A fixed step counts as one more, after the last. */
    private final List<BoundFunction> events;

    private final ProtocolRunner runner;
    private final double[] state;
    private final double[] adjoint;
    private final double[] work;
    private final int[] causes;
    private final int[] eventCauses;
    private final @Nullable StateEvents stateEvents;
    private @Nullable Settling settling;
    private boolean restarted;
    private double time;
    private double settlingTime;
    private double jumpTimeAdjoint;

    Trajectory(Dynamics dynamics, int maxSteps, int lanes) {
        model = dynamics.model();
        settings = dynamics.solver();
        slots = model.newSlots();
        system = dynamics.equations.bind(slots, lanes);
        solver = new OdeSolver(system, settings, maxSteps, tape);
        clock = new Clock(model.timetable(), slots);
        initial = dynamics.initial.bind(slots, lanes);
        events = Stream.concat(dynamics.events.stream(), Stream.ofNullable(dynamics.step))
                .map(event -> event.bind(slots, lanes))
                .toList();
        runner = new ProtocolRunner(model, this);
        state = new double[system.size()];
        adjoint = new double[state.length];
        work = new double[state.length];
        causes = new int[model.slotSymbols().size() - clock.firstSwitch()];
        eventCauses = new int[events.size()];
        EventQueue queue = model.timetable().newEventQueue(slots);
        stateEvents = queue == null ? null : new StateEvents(dynamics, queue, events, tape, state);
    }

    /** The means, then the covariance if there is one, {@link Packed}. */
    public double[] state() {
        return state;
    }

    /** The right-hand side at the present time and state. */
    public void slope(double[] out) {
        system.derivative(time, state, out);
    }

    public double[] adjoint() {
        return adjoint;
    }

    /** A caller may push what it needs in reverse, if it pops it again before rewinding further. */
    public AdjointTape tape() {
        return tape;
    }

    /** Binds a function from {@link Dynamics#compile} to this trajectory's parameters and inputs. */
    public BoundFunction bind(CompiledFunction function) {
        return function.bind(slots, system.lanes());
    }

    /** From now on, solves with this multiple of the tolerance. */
    public void loosen(double factor) {
        solver.setTolerance(settings.rtol() * factor);
    }

    /** Starts a protocol, in the model's initial or stationary state or as its first period says. */
    public void start(double[] parameters, Protocol protocol, boolean record) {
        prepare(parameters, protocol, record);
        runner.begin(protocol);
    }

    /** The first half of {@link #start}, as by {@link ProtocolRunner#prepare}. */
    public void prepare(double[] parameters, Protocol protocol, boolean record) {
        if (record && settings.integrator() == Integrator.ADAMS_MOULTON) {
            throw Dynamics.noGradient();
        }
        tape.reset(record);
        slots.clearAdjoint();
        Arrays.fill(adjoint, 0);
        system.holdTime(Double.NaN);
        slots.set(0, parameters);
        settlingTime = 0;
        runner.prepare(protocol);
    }

    /** The second half. */
    public void begin(Protocol protocol) {
        runner.begin(protocol);
    }

    /** Moves on to a row of the protocol, and returns the time at which to read the state. */
    public double moveTo(int row) {
        return runner.moveTo(row);
    }

    /** About how long the slowest approach to a steady state has taken since the start. */
    public double settlingTime() {
        return settlingTime;
    }

    @Override
    public void initialise(double startTime, double[] inputs) {
        time = startTime;
        restarted = false;
        slots.set(model.free().size(), inputs);
        slots.set(clock.firstSwitch(), clock.switchesAt(time));
        initial.apply(time, NONE, state);
        for (int i = 0; i < system.meanCount(); i++) {
            if (!Double.isFinite(state[i])) {
                throw new NumericalException(
                        "the initial value of " + system.name(i) + " is " + Numbers.exact(state[i]));
            }
        }
        tape.push(time);
        tape.push(INITIAL);
    }

    @Override
    public void equilibrate() {
        settling = settling != null ? settling : new Settling(this, model.network(), system, solver, settings.rtol());
        settlingTime = Math.max(settlingTime, settling.reach());
    }

    @Override
    public void release(double[] inputs, double horizon) {
        solver.reset(time, horizon);
        if (!restarted) {
            clock.arm();
            if (stateEvents != null) {
                stateEvents.arm();
            }
        }
        setSlots(model.free().size(), inputs);
        setSlots(clock.firstSwitch(), clock.switchesAfter(time));
        fireDueEvents();
    }

    @Override
    public void restart(double ended, double newTime, double[] inputs) {
        time = newTime;
        restarted = true;
        setSlots(model.free().size(), inputs);
        setSlots(clock.firstSwitch(), clock.switchesAfter(ended));
        clock.armTheIdle();
        if (stateEvents != null) {
            stateEvents.armTheIdle(ended);
        }
    }

    @Override
    public void setInputs(double[] inputs) {
        if (setSlots(model.free().size(), inputs)) {
            setSlots(clock.firstSwitch(), clock.switchesAfter(time));
            fireDueEvents();
        }
    }

    @Override
    public void fire(int event) {
        tape.push(state);
        tape.push(time);
        tape.push(event);
        tape.push(EVENT);
        events.get(event).apply(time, state, work);
        System.arraycopy(work, 0, state, 0, state.length);
        solver.disturb(time);
    }

    @Override
    public void advanceTo(double target) {
        fireWatchedEvents();
        for (int switches = 0; time < target; switches++) {
            if (switches > MAX_SWITCHES) {
                throw new NumericalException("the model switches more than " + MAX_SWITCHES + " times before t = "
                        + Numbers.rounded(time, 6));
            }
            double next = clock.nextSwitch(time, target);
            if (model.network().timing().isStepped()) {
                takeSteps(Math.min(next, target) - time, Math.min(next, target));
            } else if (stateEvents == null) {
                solver.advance(time, Math.min(next, target), state);
                tape.push(ADVANCE);
                time = Math.min(next, target);
            } else {
                advanceToCrossing(Math.min(next, target), stateEvents);
            }
            if (next <= time) {
                cross();
            }
        }
    }

    /** Takes the fixed steps of an interval, while the clock goes evenly to a time. */
    void takeSteps(double length, double end) {
        long count = model.network().timing().steps(length);
        double from = time;
        setSlot(model.stepSlot(), length / count);
        for (long done = 1; done <= count; done++) {
            fire(events.size() - 1);
            time = done == count ? end : from + (end - from) * done / count;
            fireWatchedEvents();
        }
        for (int i = 0; i < system.meanCount(); i++) {
            if (!Double.isFinite(state[i])) {
                throw new NumericalException(
                        system.name(i) + " blows up or becomes undefined before t = " + Numbers.rounded(time, 6));
            }
        }
    }

    @Override
    public double nextSwitch(double limit) {
        return clock.nextSwitch(time, limit);
    }

    /** Whether nothing switches or fires, so that the state is smooth from the start on. */
    boolean isSmooth() {
        return causes.length == 0
                && model.network().inputs().stream()
                        .allMatch(input -> input.courses().isEmpty())
                && events.isEmpty()
                && settings.integrator() != Integrator.ADAMS_MOULTON;
    }

    double time() {
        return time;
    }

    /**
     * In a smooth solve, takes one explicit step towards the end. A stiff system's slope magnifies the error of its
     * state, so that goes to the next time that is wanted instead.
     */
    void step(double wanted, double end) {
        time = solver.isImplicit() ? solver.advance(time, wanted, state, null) : solver.step(time, end, state);
        tape.push(ADVANCE);
    }

    /** Adds to the adjoint what that of the slope at a state gives. */
    void pullBackSlope(double at, double[] y, double[] ofSlope) {
        system.pullback(at, y, ofSlope, work);
        Vectors.addScaled(adjoint, 1, work);
    }

    private void advanceToCrossing(double limit, StateEvents watch) {
        watch.queue.watch(time, state);
        time = solver.advance(time, limit, state, watch.lookout);
        tape.push(ADVANCE);
        if (watch.lookout.isMet()) {
            int comparison = watch.queue.crossed(time, state);
            noteJump(BEFORE_CROSSING, comparison);
            fireWatchedEvents();
            noteJump(AFTER_JUMP, comparison);
        }
    }

    private void fireWatchedEvents() {
        if (stateEvents != null && stateEvents.fireDue(time)) {
            solver.disturb(time);
        }
    }

    /** Flips the switches one by one, so that each jump's share of the gradient goes to the time that caused it. */
    private void cross() {
        clock.findCauses(time, causes);
        double[] after = clock.switchesAfter(time);
        int cause = -1;
        Arrays.fill(eventCauses, -1);
        for (int i = 0; i < after.length; i++) {
            if (after[i] != slots.get(clock.firstSwitch() + i)) {
                // A switch without a root of its own follows an inner one.
                cause = causes[i] >= 0 ? causes[i] : cause;
                noteJump(BEFORE_JUMP, cause);
                setSlot(clock.firstSwitch() + i, after[i]);
                noteJump(AFTER_JUMP, cause);
                clock.blameDueEvents(cause, eventCauses);
            }
        }
        if (stateEvents != null) {
            noteJump(BEFORE_JUMP, cause);
            fireWatchedEvents();
            noteJump(AFTER_JUMP, cause);
        }
        for (int event = clock.takeDueEvent(); event >= 0; event = clock.takeDueEvent()) {
            noteJump(BEFORE_JUMP, eventCauses[event]);
            fire(event);
            noteJump(AFTER_JUMP, eventCauses[event]);
        }
    }

    private void fireDueEvents() {
        fireWatchedEvents();
        for (int event = clock.takeDueEvent(); event >= 0; event = clock.takeDueEvent()) {
            fire(event);
        }
    }

    private void noteJump(int side, int guard) {
        if (guard >= 0) {
            tape.push(state);
            tape.push(time);
            tape.push(guard);
            tape.push(side);
        }
    }

    /** Returns whether that bears on the equations. */
    private boolean setSlots(int first, double[] values) {
        boolean changed = false;
        for (int i = 0; i < values.length; i++) {
            if (Double.compare(values[i], slots.get(first + i)) != 0) {
                changed |= setSlot(first + i, values[i]);
            }
        }
        return changed;
    }

    private boolean setSlot(int index, double value) {
        tape.push(slots.get(index));
        tape.push(index);
        tape.push(SLOT);
        slots.set(index, value);
        boolean drives = index >= clock.firstSwitch() || model.timetable().drives[index];
        if (drives) {
            solver.disturb(time);
        }
        return drives;
    }

    public int mark() {
        return tape.size();
    }

    /** Carries the adjoint back to a mark; 0 is the very beginning. It leaves the state undefined. */
    public void rewind(int mark) {
        while (tape.size() > mark) {
            int entry = (int) tape.pop();
            switch (entry) {
                case INITIAL -> initial.pullback(tape.pop(), NONE, adjoint, NONE);
                case ADVANCE -> solver.reverse(adjoint);
                case SLOT -> slots.set((int) tape.pop(), tape.pop());
                case Settling.HELD, Settling.AGE, Settling.POOLED ->
                    Objects.requireNonNull(settling).rewind(entry);
                case StateEvents.BECAME_DUE, StateEvents.FIRED ->
                    jumpTimeAdjoint += Objects.requireNonNull(stateEvents).rewind(entry, adjoint);
                default -> rewindJump(entry);
            }
        }
    }

    /** Delaying a jump by dτ prolongs the slope before it and shortens the slope after it. */
    private void rewindJump(int entry) {
        int index = (int) tape.pop();
        double at = tape.pop();
        tape.pop(state);
        if (entry == EVENT) {
            jumpTimeAdjoint += events.get(index).pullbackWithTime(at, state, adjoint, work);
            System.arraycopy(work, 0, adjoint, 0, work.length);
            return;
        }
        system.derivative(at, state, work);
        if (entry == AFTER_JUMP) {
            jumpTimeAdjoint = -Vectors.dot(adjoint, work);
        } else if (entry == BEFORE_CROSSING) {
            Objects.requireNonNull(stateEvents)
                    .queue
                    .pullBackCrossing(index, at, state, work, jumpTimeAdjoint + Vectors.dot(adjoint, work), adjoint);
        } else {
            clock.pullBackRoot(index, at, jumpTimeAdjoint + Vectors.dot(adjoint, work));
        }
    }

    /** Adds what rewinding has gathered for the free parameters. */
    public void drainGradient(double[] total) {
        slots.drainAdjoint(0, total);
    }

    /** Changes the parameters from now on, in a solve that does not record. */
    public void setParameters(double[] parameters) {
        if (setSlots(0, parameters)) {
            setSlots(clock.firstSwitch(), clock.switchesAfter(time));
            fireDueEvents();
        }
    }
}
