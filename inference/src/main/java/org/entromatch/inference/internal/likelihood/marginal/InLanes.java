package org.entromatch.inference.internal.likelihood.marginal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.entromatch.forward.internal.compile.Bench;
import org.entromatch.forward.internal.compile.Layout;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.Observations;
import org.entromatch.inference.internal.likelihood.RowDensity;

/**
 * Solves a cell at all values of its effects at once, on a {@link LaneModel}. The lanes share their steps, which are halves of halves
 * of a leg and so stay the same under a small change of the parameters. A cell that is too stiff for that is solved one by one.
 */
final class InLanes implements CellSolver {
    /** The estimate is that of a formula of lower order, and so far above the error itself. */
    private static final double OF_THE_ESTIMATE = 100;

    private static final int STEPS_FOR_A_LEG = 400;

    /** A state that rises from zero has no relative accuracy at first. A leg's first step is taken after so many halvings. */
    private static final int FIRST_HALVINGS = 10;

    private static final int MAX_HALVINGS = 30;

    private final EffectsModel model;
    private final LaneModel lanes;
    private final Slots slots;
    private final Bench bench;
    private final double[] values;
    private final RowDensity density;
    private final OneByOne stiff;
    private double tolerance;
    private int count;
    private double work;
    private double norm;

    /** The time that the linear part's exponential spans; NaN if it must be computed anew. */
    private double spanned;

    private double lastStep;

    InLanes(EffectsModel model, LaneModel lanes) {
        this.model = model;
        this.lanes = lanes;
        slots = lanes.prepared.newSlots();
        bench = new Bench(lanes.layout, slots);
        values = bench.values;
        density = new RowDensity(lanes.prepared.network().observables());
        stiff = new OneByOne(model);
    }

    @Override
    public void loosen(double factor) {
        tolerance = OF_THE_ESTIMATE * factor * model.dynamics.solver().rtol();
        stiff.loosen(factor);
    }

    @Override
    public double takeWork() {
        double taken = work + bench.takeCost() + stiff.takeWork();
        work = 0;
        return taken;
    }

    @Override
    public Function<double[][], double[]> at(Observations cell, double[] parameters) {
        if (cell.protocol().preequilibrates() || cell.protocol().endsAtRest()) {
            return stiff.at(cell, parameters);
        }
        List<Leg> legs = Leg.of(lanes.prepared, model.joined(parameters, new double[model.effects]), cell.protocol());
        work += 2000 + 60.0 * legs.size();
        return nodes -> {
            double[] logs = new double[nodes.length];
            for (int first = 0; first < nodes.length; first += count) {
                double[][] part = Arrays.copyOfRange(nodes, first, Math.min(nodes.length, first + LaneModel.WIDTH));
                count = part.length;
                System.arraycopy(
                        solve(cell, legs, part)
                                ? totals()
                                : stiff.at(cell, parameters).apply(part),
                        0,
                        logs,
                        first,
                        count);
            }
            return logs;
        };
    }

    private double[] totals() {
        return Arrays.stream(values, lanes.total.offset(), lanes.total.offset() + count)
                .map(log -> Double.isFinite(log) ? log : Double.NEGATIVE_INFINITY)
                .toArray();
    }

    private boolean solve(Observations cell, List<Leg> legs, double[][] nodes) {
        for (int k = 0; k < lanes.effects.size(); k++) {
            for (int lane = 0; lane < count; lane++) {
                values[lanes.effects.get(k).offset() + lane] = nodes[lane][k];
            }
        }
        double[] present = {};
        lastStep = Double.POSITIVE_INFINITY;
        for (Leg leg : legs) {
            if (!Arrays.equals(present, leg.slots())) {
                present = leg.slots();
                slots.set(0, present);
                bench.run(lanes.prepare, count);
                norm = largest(lanes.norm, 0);
                spanned = Double.NaN;
            }
            bench.set(lanes.time, leg.from());
            switch (leg.kind()) {
                case START -> bench.run(lanes.start, count);
                case EVENT -> bench.run(lanes.events.get(leg.index()), count);
                case ROW -> cell.rows().get(leg.index()).forEach(this::score);
                default -> {
                    if (!move(leg)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    /** Of a column, with a stand-in for what is not finite. */
    private double largest(Layout.Column column, double otherwise) {
        double largest = 0;
        for (int at = column.offset(); at < column.offset() + count; at++) {
            double own = values[at] < Double.POSITIVE_INFINITY ? values[at] : otherwise;
            largest = own > largest ? own : largest;
        }
        work += count;
        return largest;
    }

    private void span(double length) {
        if (lanes.linear.states.isEmpty() || length == spanned) {
            return;
        }
        int squarings = 1;
        if (length != 2 * spanned) {
            squarings = Math.max(0, Math.getExponent(norm * length / LinearPart.SHORT) + 1);
            bench.set(lanes.linear.length, Math.scalb(length, -squarings));
            bench.run(lanes.linear.series, count);
        }
        for (int i = 0; i < squarings; i++) {
            bench.run(lanes.linear.square, count);
        }
        spanned = length;
    }

    private boolean move(Leg leg) {
        if (lanes.isLinear) {
            span(leg.length());
            bench.run(lanes.move, count);
            return true;
        }
        int halvings = Math.max(0, Math.min(FIRST_HALVINGS, Math.getExponent(leg.length() / lastStep * 1.5)));
        // In steps of the present length.
        long done = 0;
        for (int tries = 0; done < 1L << halvings; tries++) {
            if (tries > STEPS_FOR_A_LEG || halvings > MAX_HALVINGS) {
                return false;
            }
            double step = Math.scalb(leg.length(), -halvings);
            span(step / 4);
            bench.set(lanes.step, step);
            bench.set(lanes.time, leg.from() + done * step);
            bench.run(lanes.move, count);
            double error = largest(lanes.error, halvings < FIRST_HALVINGS ? Double.MAX_VALUE : 0) / tolerance;
            if (error > 1 && (done > 0 || halvings < FIRST_HALVINGS || error * tolerance > 1)) {
                halvings++;
                done *= 2;
                continue;
            }
            for (int i = 0; i < lanes.next.size(); i++) {
                System.arraycopy(
                        values,
                        lanes.next.get(i).offset(),
                        values,
                        lanes.states.get(i).offset(),
                        count);
            }
            done++;
            lastStep = error < 1 / 20.0 ? 2 * step : step;
            if (lastStep > step && done % 2 == 0) {
                halvings--;
                done /= 2;
            }
        }
        return true;
    }

    private void score(MeasuredRow row) {
        boolean isRead = false;
        for (int i = 0; i < lanes.densities.size(); i++) {
            Optional<Sweep> formula = lanes.densities.get(i);
            if (row.has(i) && formula.isPresent() && !row.censoring()[i].isLimit()) {
                bench.set(lanes.value, row.values()[i]);
                bench.set(lanes.count, row.count());
                bench.run(formula.get(), count);
            } else if (row.has(i)) {
                if (!isRead) {
                    bench.run(lanes.read, count);
                    isRead = true;
                }
                scoreEach(row, i);
            }
        }
    }

    private void scoreEach(MeasuredRow row, int observable) {
        double[] arguments = new double[lanes.arguments.size()];
        for (int lane = 0; lane < count; lane++) {
            for (int a = 0; a < arguments.length; a++) {
                arguments[a] = values[lanes.arguments.get(a).offset() + lane];
            }
            values[lanes.total.offset() + lane] += row.count() * density.logDensity(row, observable, arguments);
        }
        work += 100.0 * count;
    }
}
