package org.entromatch.forward.internal.master;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.network.Cycle;

/**
 * Carries a distribution on a {@link Projection} through {@link Leg}s, each by the solver that is cheapest for it. When it
 * records, it can carry an adjoint back. One thread's.
 */
public final class ProbabilityFlow {
    /**
     * A steady state is found by holding back the jumps that would leak. Past this share of them it is the projection's and not the
     * model's, and may fit the data better. It then counts as lost, as all that leaks in time does.
     */
    private static final double MAX_HELD_BACK = 0.25;

    /** It lies at the end of so many exponential waits, whose rate is this share of the fastest. That needs no irreducible chain. */
    private static final int WAITS = 2;

    private static final double PATIENCE = 1e-18;

    /** An implicit solve of a leg takes about so many steps to the precision of uniformisation. */
    private static final double PRECISE_STEPS = 200;

    private static final int MAX_CYCLES = 100_000;

    private final Projection projection;
    private final MasterEquation equation;
    private final boolean records;
    private final double maxWork;
    private final Slots slots;
    private final Generator generator;
    private final Resolvent resolvent;
    private final RungeKuttaFlow steps;
    private final Deque<UnaryOperator<double[]>> tape = new ArrayDeque<>();
    private double[] p = {};
    private double work;
    private boolean stepped;

    /** How long ago the distribution was last narrow, so that far states may not have been reached since. */
    private double sinceNarrow;

    public ProbabilityFlow(Projection projection, boolean records, double maxWork) {
        this.projection = projection;
        this.records = records;
        this.maxWork = maxWork;
        equation = projection.equation;
        slots = equation.model.newSlots();
        generator = new Generator(projection);
        resolvent = new Resolvent(generator);
        steps = new RungeKuttaFlow(generator, resolvent, records);
    }

    /** The probability of each state. It must not be changed. */
    public double[] probabilities() {
        return p;
    }

    /** So far, in about nanoseconds. */
    public double work() {
        return work;
    }

    /** Whether anything so far has depended on the extent's tolerance. */
    public boolean hasStepped() {
        return stepped;
    }

    public void spend(double more) {
        work += more;
        if (work > maxWork) {
            throw new TooExpensive("`method(fsp)` would take too long on this model's " + projection.size()
                    + " states. Use `method(particle)` or `method(mixture)`.");
        }
    }

    public void take(Leg leg) {
        switch (leg.kind()) {
            case START -> start(leg);
            case SETTLE -> equation.cycle.ifPresentOrElse(cycle -> recur(leg, cycle), () -> settle(leg));
            case MOVE -> move(leg, since -> leg.from() + since, leg.length(), equation.autonomous);
            case EVENT -> fire(transfer(leg, leg.index()));
            case ROW -> {}
        }
    }

    /** Puts another distribution in place of this one. */
    public void condition(double[] posterior) {
        p = posterior;
        sinceNarrow = 0;
        steps.jolt();
    }

    /** Adds a step for {@link #reverse}. It may change the adjoint that it gets. */
    public void onReverse(UnaryOperator<double[]> step) {
        if (records) {
            tape.push(step);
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
        generator.drainGradient(gradient);
    }

    private void start(Leg leg) {
        slots.set(0, leg.slots());
        double[] fresh = new double[projection.size()];
        projection.lattice.initial(
                equation.initial.arguments().bind(slots), leg.from(), false, (point, probability) -> {
                    int state = projection.indexOf(point);
                    if (state >= 0) {
                        fresh[state] += probability;
                    }
                });
        condition(fresh);
    }

    private Generator generator(Leg leg, double time) {
        int before = generator.version();
        generator.at(leg.slots(), time);
        spend(before == generator.version() ? 0 : generator.work());
        return generator;
    }

    private void settle(Leg leg) {
        double rate = Math.max(PATIENCE * generator(leg, leg.from()).fastest(), 1e-100);
        spend(resolvent.workOfFactors() + WAITS * resolvent.workOfSolve());
        resolvent.at(rate, false);
        double[] waited = p;
        for (int wait = 0; wait < WAITS; wait++) {
            waited = resolvent.solve(resolvent.shifted(waited));
        }
        double[] settled = waited;
        p = generator.leakingShare(settled) > MAX_HELD_BACK
                ? new double[settled.length]
                : MathArrays.ebeMultiply(settled, projection.dwells);
        sinceNarrow = Double.POSITIVE_INFINITY;
        onReverse(adjoint -> {
            generator.at(leg.slots(), leg.from());
            resolvent.at(rate, false);
            // Without its mean in each closed class, the solution stays of the size of its differences.
            double[] means = resolvent.solveTransposed(resolvent.shifted(adjoint));
            generator.addAdjoint(
                    resolvent.solveTransposed(
                            MathArrays.ebeMultiply(Vectors.plus(adjoint, -1, means), projection.dwells)),
                    settled,
                    false);
            return means;
        });
    }

    /** Runs through the cycle until the distribution recurs, and then averages over the ages if they differ. */
    private void recur(Leg leg, Cycle cycle) {
        stepped = true;
        double tolerance = projection.extent.tolerance();
        Map<Integer, Transfer> transfers = new HashMap<>();
        var traveller = new Cycle.Traveller() {
            @Override
            public void pass(double length) {
                move(leg, since -> leg.from(), length, true);
            }

            @Override
            public void fire(int event) {
                ProbabilityFlow.this.fire(transfers.computeIfAbsent(event, key -> transfer(leg, key)));
                sinceNarrow = Double.POSITIVE_INFINITY;
            }
        };
        double last = 0;
        for (int turn = 0; ; turn++) {
            double[] before = p;
            cycle.run(traveller);
            double change = MathArrays.distance1(p, Vectors.times(StatUtils.sum(p) / StatUtils.sum(before), before));
            // The changes to come fall as the last two did.
            if (!(change > 1e-14) || change * change < tolerance * (last - change)) {
                break;
            }
            if (turn == MAX_CYCLES) {
                throw new NumericalException("start steady: the distribution does not recur from period to period");
            }
            last = change;
        }
        if (equation.model.network().timing().unsynchronised()) {
            double[] average = new double[p.length];
            double[] ofAverage = new double[p.length];
            cycle.visit(traveller, cycle.ages((int) (-2 * Math.log10(tolerance))), age -> {
                Vectors.addScaled(average, age.share(), p);
                onReverse(adjoint -> Vectors.plus(adjoint, age.share(), ofAverage));
            });
            p = average;
            onReverse(adjoint -> {
                System.arraycopy(adjoint, 0, ofAverage, 0, adjoint.length);
                return new double[adjoint.length];
            });
        }
    }

    private void move(Leg leg, DoubleUnaryOperator clock, double length, boolean constant) {
        sinceNarrow += length;
        double fastest = Math.max(
                generator(leg, clock.applyAsDouble(0)).fastest(),
                generator(leg, clock.applyAsDouble(length)).fastest());
        if (constant && projection.lattice.unfolded.isEmpty() && !projection.lattice.isGraded()) {
            double reach =
                    projection.lattice.axes.stream().mapToInt(StateAxis::width).sum() * length / sinceNarrow;
            var series = new Uniformisation(generator, length, reach);
            if (series.work() <= PRECISE_STEPS * steps.implicitWork()) {
                uniformise(leg, clock.applyAsDouble(0), series);
                return;
            }
        }
        stepped = true;
        if (work + steps.leastWork(length, fastest) > maxWork) {
            spend(Double.POSITIVE_INFINITY);
        }
        p = steps.advance(leg.slots(), clock, length, p, this::onReverse, this::spend);
    }

    private void uniformise(Leg leg, double time, Uniformisation series) {
        spend(series.work());
        for (int piece = 0; piece < series.pieces; piece++) {
            double[] before = p;
            p = series.apply(before);
            onReverse(adjoint -> {
                generator.at(leg.slots(), time);
                return series.reverse(before, adjoint);
            });
        }
    }

    private Transfer transfer(Leg leg, int event) {
        slots.set(0, leg.slots());
        Transfer transfer = projection.transfer(event, slots, leg.from());
        spend(equation.events.get(event).fixed() ? 0 : 100.0 * transfer.shares().length);
        return transfer;
    }

    private void fire(Transfer transfer) {
        spend(transfer.shares().length + p.length);
        condition(transfer.apply(p));
        onReverse(adjoint -> transfer.transposed().apply(adjoint));
    }
}
