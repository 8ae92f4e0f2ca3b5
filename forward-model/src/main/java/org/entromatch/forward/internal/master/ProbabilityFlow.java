package org.entromatch.forward.internal.master;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;
import org.jspecify.annotations.Nullable;

/**
 * Carries a distribution on a {@link Projection} through {@link Leg}s. When it records, it can carry an adjoint back.
 * Rates that change in time take commutator-free Magnus steps of order four (Blanes and Moan 2006). One thread's.
 */
public final class ProbabilityFlow {
    private static final double NODE = Math.sqrt(3) / 6;
    private static final double[] EARLY = {0.5 + 2 * NODE, 0.5 - 2 * NODE};
    private static final double[] LATE = {0.5 - 2 * NODE, 0.5 + 2 * NODE};
    private static final double[] WHOLE = {1};

    /** About what it takes to compute a state's rates, in multiplications. */
    private static final double WORK_OF_A_STATE = 12;

    /**
     * A steady state is found by holding back the jumps that would leak. Past this share of them it is the projection's and
     * not the model's, and may fit the data better. It then counts as lost, as all that leaks in time does.
     */
    private static final double MAX_HELD_BACK = 0.25;

    private final Projection projection;
    private final MasterEquation equation;
    private final boolean records;
    private final double maxWork;
    private final Slots slots;
    private final BoundFunction rates;
    private final Deque<UnaryOperator<double[]>> tape = new ArrayDeque<>();
    private final List<Generator> used = new ArrayList<>();
    private double[] p = {};
    private double[] generatorSlots = {};
    private @Nullable Generator constant;
    private double work;

    /** When the distribution was last narrow, so that far states may not have been reached since. */
    private double narrowAt;

    public ProbabilityFlow(Projection projection, boolean records, double maxWork) {
        this.projection = projection;
        this.records = records;
        this.maxWork = maxWork;
        equation = projection.equation;
        slots = equation.model.newSlots();
        rates = equation.rates.bind(slots);
    }

    /** The probability of each state. It must not be changed. */
    public double[] probabilities() {
        return p;
    }

    /** Binds a function of the state to the slots of the present leg. */
    public BoundFunction bind(CompiledFunction function) {
        return function.bind(slots);
    }

    /** So far, in about nanoseconds. */
    public double work() {
        return work;
    }

    public void spend(double more) {
        work += more;
        if (work > maxWork) {
            throw new TooExpensive("`method(fsp)` would take too long on this model's " + projection.size()
                    + " states. Use `method(particle)` or `method(mixture)`.");
        }
    }

    public void take(Leg leg) {
        slots.set(0, leg.slots());
        switch (leg.kind()) {
            case START -> start(leg);
            case SETTLE -> settle(leg);
            case MOVE -> move(leg);
            case EVENT -> fire(leg);
            case ROW -> {}
        }
    }

    /** Puts another distribution in place of this one at a row. */
    public void condition(Leg leg, double[] posterior) {
        p = posterior;
        narrowAt = leg.from();
    }

    /** Adds a step that {@link #reverse} takes under this leg's slots. It may change the adjoint that it gets. */
    public void onReverse(Leg leg, UnaryOperator<double[]> step) {
        if (records) {
            tape.push(adjoint -> {
                slots.set(0, leg.slots());
                return step.apply(adjoint);
            });
        }
    }

    /** Takes the steps that were added, from the last to the first, on an adjoint that begins at zero. */
    public void reverse() {
        double[] adjoint = new double[p.length];
        while (!tape.isEmpty()) {
            adjoint = tape.pop().apply(adjoint);
        }
    }

    /** Adds all that has been carried back. */
    public void drainGradient(double[] gradient) {
        used.forEach(generator -> generator.pullBack(rates, slots));
        slots.drainAdjoint(0, gradient);
    }

    private void start(Leg leg) {
        double[] fresh = new double[projection.size()];
        projection.lattice.initial(equation.initial.bind(slots), leg.from(), false, (point, probability) -> {
            int state = projection.indexOf(point);
            if (state >= 0) {
                fresh[state] += probability;
            }
        });
        condition(leg, fresh);
    }

    private void settle(Leg leg) {
        Generator generator = generator(leg);
        var stationary = new Stationary(generator);
        spend(stationary.work());
        double[] settled = stationary.apply(p);
        p = generator.leakingShare(settled) > MAX_HELD_BACK ? new double[settled.length] : settled;
        narrowAt = Double.NEGATIVE_INFINITY;
        onReverse(leg, adjoint -> stationary.reverse(settled, adjoint));
    }

    private Generator generator(Leg leg) {
        if (constant == null || !equation.autonomous || !Arrays.equals(generatorSlots, leg.slots())) {
            spend(WORK_OF_A_STATE * projection.size());
            constant = new Generator(projection, rates, leg.slots(), new double[] {leg.from()}, WHOLE);
            generatorSlots = leg.slots();
            if (records) {
                used.add(constant);
            }
        }
        return constant;
    }

    private void move(Leg leg) {
        double reach = Arrays.stream(projection.lattice.widths).sum() * leg.length() / (leg.to() - narrowAt);
        if (equation.autonomous) {
            exponential(leg, new Uniformisation(generator(leg), leg.length(), reach));
            return;
        }
        int steps = (int) Math.ceil(leg.length() / projection.extent.timeStep() - 1e-9);
        double h = leg.length() / Math.max(1, steps);
        for (int half = 0; half < 2 * Math.max(1, steps); half++) {
            double middle = leg.from() + (Math.floorDiv(half, 2) + 0.5) * h;
            spend(3 * WORK_OF_A_STATE * projection.size());
            var generator = new Generator(
                    projection,
                    rates,
                    leg.slots(),
                    new double[] {middle - NODE * h, middle + NODE * h},
                    half % 2 == 0 ? EARLY : LATE);
            onReverse(leg, adjoint -> {
                generator.pullBack(rates, slots);
                return adjoint;
            });
            exponential(leg, new Uniformisation(generator, h / 2, reach * h / 2 / leg.length()));
        }
    }

    private void exponential(Leg leg, Uniformisation step) {
        spend(step.work());
        for (int piece = 0; piece < step.pieces; piece++) {
            double[] before = p;
            p = step.apply(before);
            onReverse(leg, adjoint -> step.reverse(before, adjoint));
        }
    }

    private void fire(Leg leg) {
        spend(10 * WORK_OF_A_STATE * projection.size());
        double[] before = p;
        double[] after = new double[before.length];
        transfer(leg, (from, to, share) -> after[to] += share * before[from]);
        condition(leg, after);
        onReverse(leg, adjoint -> {
            double[] earlier = new double[adjoint.length];
            transfer(leg, (from, to, share) -> earlier[from] += share * adjoint[to]);
            return earlier;
        });
    }

    private interface Transfer {
        void add(int from, int to, double share);
    }

    private void transfer(Leg leg, Transfer transfer) {
        BoundFunction event = equation.events.get(leg.index()).bind(slots);
        double[] after = new double[equation.n];
        for (int state = 0; state < projection.size(); state++) {
            int from = state;
            event.apply(leg.from(), projection.variables[state], after);
            projection.lattice.assigned(projection.point(state), leg.index(), after, false, (point, share) -> {
                int to = projection.indexOf(point);
                if (to >= 0) {
                    transfer.add(from, to, share);
                }
            });
        }
    }
}
