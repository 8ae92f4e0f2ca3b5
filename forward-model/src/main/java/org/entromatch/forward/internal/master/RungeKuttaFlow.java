package org.entromatch.forward.internal.master;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.util.MathArrays;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.ode.Tableau;

/**
 * Steps of the master equation with control of their error, and their adjoint. The implicit formula is the L-stable one of order
 * four in Hairer and Wanner (1996, table IV.6.5), whose steps no fast rate bounds. One thread's.
 */
final class RungeKuttaFlow {
    /** In both formulas the last stage is the new distribution. */
    private record Formula(double diagonal, double[] nodes, double[][] rows, double[] error, int order) {
        static final Formula EXPLICIT = new Formula(0, Tableau.times(), Tableau.stages(), Tableau.error(), 5);

        static final Formula IMPLICIT = new Formula(
                0.25,
                new double[] {0.25, 0.75, 0.55, 0.5, 1},
                new double[][] {
                    {},
                    {0.5},
                    {17 / 50.0, -1 / 25.0},
                    {371 / 1360.0, -137 / 2720.0, 15 / 544.0},
                    {25 / 24.0, -49 / 48.0, 125 / 16.0, -85 / 12.0}
                },
                new double[] {-3 / 16.0, -27 / 32.0, 25 / 32.0, 0, 0.25},
                4);
    }

    /** The root of a probability is what a sample can tell of it. In the tails, the relative error may be this many tolerances. */
    private static final double IN_THE_TAILS = 1000;

    /** After a jolt, the first step takes this share of the leg. */
    private static final double FIRST_SHARE = 1e-3;

    /** An explicit step is stable over about so many of the fastest waits. */
    private static final double STABLE_WAITS = 3;
    /** An implicit solve of a leg takes at least so many steps. */
    private static final double FEWEST_STEPS = 10;
    /** About this share of the explicit formula's work goes to trying the implicit one again. */
    private static final double RETRIES = 0.1;

    private static final double MAX_KEPT = 4e6;

    private final Generator generator;
    private final Resolvent resolvent;
    private final double tolerance;
    private final double floor;
    private final boolean signed;

    /** Work space, since fresh arrays would push the band out of the cache. The stages are those of the last step. */
    private double[][] values = {};

    private double[][] slopes = {};
    private double[] known = {};

    /** The numbers that may still be kept of the stages for the way back. */
    private double room;
    /** The lengths that each formula would try next. */
    private double nextExplicit;

    private double nextImplicit;

    /** One step, with the distribution before it. */
    private record Step(
            Formula formula, double[] slots, DoubleUnaryOperator clock, double from, double length, double[] before) {}

    RungeKuttaFlow(Generator generator, Resolvent resolvent, boolean records) {
        room = records ? MAX_KEPT : 0;
        this.generator = generator;
        this.resolvent = resolvent;
        tolerance = generator.projection.extent.tolerance();
        signed = generator.projection.lattice.isGraded();
        floor = tolerance * tolerance;
    }

    /** About the nanoseconds of an implicit step; infinite if its band is too large. */
    double implicitWork() {
        return resolvent.fits() ? work(Formula.IMPLICIT) : Double.POSITIVE_INFINITY;
    }

    /** The least that an interval can take, given its fastest rate. */
    double leastWork(double length, double fastest) {
        return Math.min(FEWEST_STEPS * implicitWork(), work(Formula.EXPLICIT) * length / stable(fastest));
    }

    /** Points that take no time to pass need an implicit step. */
    private double stable(double fastest) {
        return generator.projection.lattice.unfolded.isEmpty() ? STABLE_WAITS / fastest : 0;
    }

    private double work(Formula formula) {
        boolean autonomous = generator.projection.equation.autonomous;
        double stages = formula.nodes.length;
        double own = formula.diagonal == 0
                ? stages * generator.weights.length
                : (autonomous ? 1 : stages) * resolvent.workOfFactors() + (stages + 1) * resolvent.workOfSolve();
        return own + stages * ((autonomous ? 0 : generator.work() / 4) + 3.0 * generator.exits.length);
    }

    /** The distribution or the rates have changed at once, so the last step says nothing of the next. */
    void jolt() {
        nextExplicit = 0;
        nextImplicit = 0;
    }

    /**
     * Moves a distribution through an interval. Each step takes the formula that promises to go further for its work.
     *
     * @param clock the time that the rates read, from that since the interval began
     * @param taken is given the way back through each step
     * @param spend hears of the work of each attempt
     */
    double[] advance(
            double[] slots,
            DoubleUnaryOperator clock,
            double length,
            double[] start,
            Consumer<UnaryOperator<double[]>> taken,
            DoubleConsumer spend) {
        // The stages must look at rates that change in time ever more closely, or a pulse could pass unseen at every
        // tolerance.
        double longest =
                generator.projection.equation.autonomous ? length : length * Math.min(1, 8 * Math.pow(tolerance, 0.25));
        double price = implicitWork() / work(Formula.EXPLICIT);
        double[] p = start;
        if (known.length == 0) {
            values = new double[Formula.EXPLICIT.nodes.length][p.length];
            slopes = new double[values.length][p.length];
            known = new double[p.length];
        }
        nextExplicit = nextExplicit > 0 ? nextExplicit : FIRST_SHARE * length;
        nextImplicit = nextImplicit > 0 ? nextImplicit : FIRST_SHARE * length;
        for (double done = 0; done < length; ) {
            double most = Math.min(longest, length - done);
            double reach = Math.min(Math.min(nextExplicit, most), stable(generator.fastest()));
            boolean explicit = price * reach > Math.min(nextImplicit, most);
            Formula formula = explicit ? Formula.EXPLICIT : Formula.IMPLICIT;
            double next = explicit ? reach : nextImplicit;
            double pieces = Math.ceil((length - done) / Math.min(next, longest) - 1e-9);
            var step = new Step(formula, slots, clock, done, (length - done) / Math.max(1, pieces), p);
            spend.accept(work(formula));
            solveStages(step);
            double[] after = MathArrays.ebeMultiply(generator.projection.dwells, values[formula.nodes.length - 1]);
            double error = error(step, after);
            if (Double.isNaN(error) || step.length < 1e-15 * length) {
                throw new NumericalException("the master equation cannot be solved near t = "
                        + Numbers.rounded(clock.applyAsDouble(done), 6));
            }
            double proposed = step.length * Math.max(0.2, Math.min(5, 0.9 * Math.pow(error, -1.0 / formula.order)));
            next = error <= 1 && pieces <= 1 ? Math.max(next, proposed) : proposed;
            // The formula that rests is given ever more credit, so that it is tried again.
            nextExplicit = explicit ? next : nextExplicit * (1 + RETRIES);
            nextImplicit = explicit ? Math.max(step.length, nextImplicit * (1 + RETRIES / Math.sqrt(price))) : next;
            if (error <= 1) {
                taken.accept(wayBack(step));
                p = after;
                done = pieces <= 1 ? length : done + step.length;
            }
        }
        return p;
    }

    /** Once the room is used up, the stages are computed again. */
    private UnaryOperator<double[]> wayBack(Step step) {
        room -= (double) step.formula.nodes.length * step.before.length;
        if (room < 0) {
            return adjoint -> {
                solveStages(step);
                return reverse(step, values, adjoint);
            };
        }
        double[][] kept = Arrays.stream(values, 0, step.formula.nodes.length)
                .map(double[]::clone)
                .toArray(double[][]::new);
        return adjoint -> reverse(step, kept, adjoint);
    }

    private void enter(Step step, int stage) {
        generator.at(step.slots, step.clock.applyAsDouble(step.from + step.formula.nodes[stage] * step.length));
        if (step.formula.diagonal > 0) {
            resolvent.at(1 / (step.length * step.formula.diagonal), true);
        }
    }

    private void solveStages(Step step) {
        Formula formula = step.formula;
        for (int i = 0; i < formula.nodes.length; i++) {
            double[] given = formula.diagonal == 0 ? values[i] : known;
            System.arraycopy(step.before, 0, given, 0, given.length);
            for (int j = 0; j < i; j++) {
                Vectors.addScaled(given, step.length * formula.rows[i][j], slopes[j]);
            }
            enter(step, i);
            if (formula.diagonal == 0) {
                Generator.flush(given);
                generator.times(given, false, slopes[i]);
            } else {
                resolvent.solve(resolvent.shifted(given, values[i]));
                resolvent.shiftedDifference(values[i], given, slopes[i]);
            }
        }
    }

    /** One more solve keeps the fast modes, which the formula damps, out of the estimate (Shampine). */
    private double error(Step step, double[] after) {
        double[] missed = known;
        Arrays.fill(missed, 0);
        for (int i = 0; i < step.formula.nodes.length; i++) {
            Vectors.addScaled(missed, step.length * step.formula.error[i], slopes[i]);
        }
        if (step.formula.diagonal > 0) {
            resolvent.solve(resolvent.shifted(missed, missed));
        }
        double[] dwells = generator.projection.dwells;
        double total = 0;
        for (int k = 0; k < after.length; k++) {
            double size = Math.abs(after[k]) + Math.abs(step.before[k]) + floor;
            double inTheTails = IN_THE_TAILS * IN_THE_TAILS * size * size;
            // The weights of a graded axis pass through zero, and only their smooth sums mean anything.
            double allowed = signed ? size + tolerance : inTheTails < size ? inTheTails : size;
            total += dwells[k] * missed[k] * missed[k] / allowed;
        }
        return Math.sqrt(total) / tolerance;
    }

    private double[] reverse(Step step, double[][] stages, double[] adjoint) {
        Formula formula = step.formula;
        int last = formula.nodes.length - 1;
        double[][] ofSlopes = slopes;
        for (int i = 0; i <= last; i++) {
            Arrays.fill(ofSlopes[i], 0);
        }
        double[] earlier = new double[adjoint.length];
        for (int i = last; i >= 0; i--) {
            enter(step, i);
            double[] ofKnown = known;
            if (formula.diagonal > 0) {
                double[] solved = resolvent.solveTransposed(
                        i == last
                                ? MathArrays.ebeMultiply(generator.projection.dwells, adjoint)
                                : resolvent.shifted(ofSlopes[i], known));
                generator.addAdjoint(solved, stages[i], true);
                resolvent.shiftedDifference(solved, ofSlopes[i], ofKnown);
            } else if (i == last) {
                ofKnown = adjoint;
            } else {
                generator.addAdjoint(ofSlopes[i], stages[i], true);
                generator.times(ofSlopes[i], true, ofKnown);
            }
            Vectors.addScaled(earlier, 1, ofKnown);
            for (int j = 0; j < i; j++) {
                Vectors.addScaled(ofSlopes[j], step.length * formula.rows[i][j], ofKnown);
            }
        }
        return earlier;
    }
}
