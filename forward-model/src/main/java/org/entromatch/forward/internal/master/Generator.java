package org.entromatch.forward.internal.master;

import java.util.Arrays;
import java.util.List;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.jspecify.annotations.Nullable;

/**
 * The matrix A in {@code dp/dt = A p} on a {@link Projection}, with its adjoint. Only its table of rates is computed again when
 * the slots or the time change. One thread's.
 */
final class Generator {
    /** Smaller probabilities count as zero, since arithmetic on subnormal numbers is very slow. */
    private static final double NEGLIGIBLE = 1e-280;

    /** In nanoseconds, about. */
    private static final double WORK_OF_A_RATE = 8;

    final Projection projection;

    /** By edge. */
    final double[] weights;

    /** By state: the rate of all that leaves it, what leaks included. */
    final double[] exits;

    /** Counts its changes, so that what is computed from it can be kept. */
    private int version;

    private int timelessVersion;

    private final Slots slots;
    private final List<BoundFunction> functions;
    private final double[] table;
    private final double[] timelessExits;
    private double[] slotValues = {};
    private double time = Double.NaN;
    private double[] weightAdjoint = {};
    private double[] exitAdjoint = {};
    private double[] timelessExitAdjoint = {};
    private boolean hasAdjoint;
    private boolean hasTimelessAdjoint;
    private @Nullable JumpChain chain;

    Generator(Projection projection) {
        this.projection = projection;
        slots = projection.equation.model.newSlots();
        functions = projection.equation.groups.stream()
                .map(group -> group.function().bind(slots))
                .toList();
        table = new double[projection.tableSize];
        weights = new double[projection.sources.length];
        exits = new double[projection.size()];
        timelessExits = new double[exits.length];
    }

    /** About the nanoseconds of a change. */
    double work() {
        return WORK_OF_A_RATE * table.length / 2 + weights.length + 0.5 * exits.length * projection.edges.size();
    }

    int version() {
        return version;
    }

    /** The version at which the rates that do not read time last changed. */
    int timelessVersion() {
        return timelessVersion;
    }

    /** Takes the rates under some slots at a time. */
    Generator at(double[] values, double now) {
        boolean sameSlots = version > 0 && Arrays.equals(values, slotValues);
        if (sameSlots && (projection.equation.autonomous || now == time)) {
            return this;
        }
        pullBack(true);
        if (!sameSlots) {
            pullBack(false);
        }
        time = now;
        if (!sameSlots) {
            timelessVersion = version + 1;
            slotValues = values;
            slots.set(0, values);
            Arrays.fill(timelessExits, 0);
            tabulate(false);
            weigh(false, timelessExits);
        }
        // Before and after a pulse, time changes no rate.
        if (tabulate(true) || !sameSlots) {
            version++;
            chain = null;
            System.arraycopy(timelessExits, 0, exits, 0, exits.length);
            weigh(true, exits);
        }
        return this;
    }

    /** Returns whether any rate has changed. */
    private boolean tabulate(boolean timed) {
        boolean changed = false;
        for (int g = 0; g < functions.size(); g++) {
            if (projection.equation.groups.get(g).timed() == timed) {
                changed |= tabulate(functions.get(g), projection.tables.get(g));
            }
        }
        return changed;
    }

    private boolean tabulate(BoundFunction function, Projection.Table part) {
        double[] own = new double[function.outputCount()];
        int place = part.first();
        boolean changed = false;
        for (int state : part.classes().representatives()) {
            function.apply(time, projection.amounts(state), own);
            for (double rate : own) {
                if (!(rate < Double.POSITIVE_INFINITY)) {
                    throw new NumericalException("a rate is not finite at t = " + Numbers.rounded(time, 6)
                            + " in some state of the master equation");
                }
                double kept = rate > 0 ? rate : 0;
                changed |= kept != table[place];
                table[place++] = kept;
            }
        }
        return changed;
    }

    private void weigh(boolean timed, double[] totals) {
        for (Projection.Edges edges : projection.edges) {
            if (edges.timed() == timed) {
                weigh(edges, totals);
            }
        }
    }

    private void weigh(Projection.Edges edges, double[] totals) {
        int[] rateAt = edges.rateAt();
        int[] sources = projection.sources;
        double[] leaving = edges.leaving();
        for (int state = 0; state < totals.length; state++) {
            totals[state] += leaving[state] * table[rateAt[state]];
        }
        if (!edges.sized()) {
            double[] shares = projection.shares;
            for (int edge = edges.first(), end = edges.end(); edge < end; edge++) {
                weights[edge] = shares[edge] * table[rateAt[sources[edge]]];
            }
            return;
        }
        for (int edge = edges.first(); edge < edges.end(); edge++) {
            int at = rateAt[sources[edge]];
            weights[edge] = edge > edges.first() && sources[edge - 1] == sources[edge]
                    ? weights[edge - 1] * table[at + Passage.GOES_ON]
                    : table[at] * table[at + Passage.ENDS];
        }
    }

    double fastest() {
        return Vectors.largestMagnitude(exits);
    }

    /** The largest share of any passage's jumps that would leave the projection, under a distribution. */
    double leakingShare(double[] p) {
        double largest = 0;
        for (Projection.Edges edges : projection.edges) {
            double all = 0;
            double lost = 0;
            for (int state = 0; state < p.length; state++) {
                double flow = p[state] * edges.leaving()[state] * table[edges.rateAt()[state]];
                all += Math.abs(flow);
                lost += flow;
            }
            for (int edge = edges.first(); edge < edges.end(); edge++) {
                lost -= p[projection.sources[edge]] * weights[edge];
            }
            largest = all > 0 ? Math.max(largest, lost / all) : largest;
        }
        return largest;
    }

    JumpChain chain() {
        if (chain == null) {
            chain = new JumpChain(this);
        }
        return chain;
    }

    /** Sets a product to {@code A p}, or to the same with the transpose. */
    void times(double[] p, boolean transposed, double[] product) {
        int[] from = transposed ? projection.targets : projection.sources;
        int[] to = transposed ? projection.sources : projection.targets;
        for (int state = 0; state < p.length; state++) {
            product[state] = -exits[state] * p[state];
        }
        for (int edge = 0; edge < weights.length; edge++) {
            product[to[edge]] += weights[edge] * p[from[edge]];
        }
    }

    static void flush(double[] vector) {
        for (int i = 0; i < vector.length; i++) {
            if (Math.abs(vector[i]) < NEGLIGIBLE) {
                vector[i] = 0;
            }
        }
    }

    /** Adds {@code adjoint · pᵀ} to the adjoint of A. What would leak is either lost, or stays where it is. */
    void addAdjoint(double[] adjoint, double[] p, boolean leaks) {
        expectAdjoint();
        int[] sources = projection.sources;
        int[] targets = projection.targets;
        for (int edge = 0; edge < sources.length; edge++) {
            weightAdjoint[edge] += p[sources[edge]] * (adjoint[targets[edge]] - (leaks ? 0 : adjoint[sources[edge]]));
        }
        for (int state = 0; leaks && state < p.length; state++) {
            exitAdjoint[state] -= p[state] * adjoint[state];
        }
    }

    void expectAdjoint() {
        hasAdjoint = true;
        if (exitAdjoint.length == 0) {
            weightAdjoint = new double[weights.length];
            exitAdjoint = new double[exits.length];
            timelessExitAdjoint = new double[exits.length];
        }
    }

    /** Adds all that has been gathered. */
    void drainGradient(double[] gradient) {
        pullBack(true);
        pullBack(false);
        slots.drainAdjoint(0, gradient);
    }

    /** The timed rates come first. What belongs to the others goes on gathering until the slots change. */
    private void pullBack(boolean timed) {
        if (timed ? !hasAdjoint : !hasTimelessAdjoint) {
            return;
        }
        hasAdjoint = false;
        hasTimelessAdjoint = timed;
        if (timed) {
            if (chain != null) {
                chain.drain(weightAdjoint, exitAdjoint);
            }
            Vectors.addScaled(timelessExitAdjoint, 1, exitAdjoint);
        }
        double[] ofExits = timed ? exitAdjoint : timelessExitAdjoint;
        double[] ofTable = new double[table.length];
        for (Projection.Edges edges : projection.edges) {
            if (edges.timed() == timed) {
                pullBack(edges, ofExits, ofTable);
                Arrays.fill(weightAdjoint, edges.first(), edges.end(), 0);
            }
        }
        Arrays.fill(ofExits, 0);
        for (int g = 0; g < functions.size(); g++) {
            if (projection.equation.groups.get(g).timed() == timed) {
                pullBack(functions.get(g), projection.tables.get(g), ofTable);
            }
        }
    }

    private void pullBack(BoundFunction function, Projection.Table part, double[] ofTable) {
        double[] unused = new double[2 * projection.lattice.n];
        double[] own = new double[function.outputCount()];
        int place = part.first();
        for (int state : part.classes().representatives()) {
            System.arraycopy(ofTable, place, own, 0, own.length);
            function.pullback(time, projection.amounts(state), own, unused);
            place += own.length;
        }
    }

    private void pullBack(Projection.Edges edges, double[] ofExits, double[] ofTable) {
        int[] sources = projection.sources;
        for (int state = 0; state < exits.length; state++) {
            ofTable[edges.rateAt()[state]] += edges.leaving()[state] * ofExits[state];
        }
        for (int edge = edges.end() - 1; edge >= edges.first(); edge--) {
            int at = edges.rateAt()[sources[edge]];
            if (!edges.sized()) {
                ofTable[at] += projection.shares[edge] * weightAdjoint[edge];
            } else if (edge > edges.first() && sources[edge - 1] == sources[edge]) {
                ofTable[at + Passage.GOES_ON] += weights[edge - 1] * weightAdjoint[edge];
                weightAdjoint[edge - 1] += table[at + Passage.GOES_ON] * weightAdjoint[edge];
            } else {
                ofTable[at] += table[at + Passage.ENDS] * weightAdjoint[edge];
                ofTable[at + Passage.ENDS] += table[at] * weightAdjoint[edge];
            }
        }
    }
}
