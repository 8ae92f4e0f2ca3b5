package org.entromatch.inference.internal.likelihood.projection;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.master.ProbabilityFlow;

/**
 * Scores experiments on one projection: {@code Σ_x P(x, t) p(y | x)} for each cell of a snapshot, and for a track the forward
 * algorithm, which then goes on from the distribution given that row. One thread's.
 */
final class ForwardPass {
    final ProbabilityFlow flow;

    private final Emissions emissions;
    private final Emissions.Reader reader;
    private final boolean tracked;
    private final double[] parameters;

    /** By reading, at the stop that was scored last. */
    private final double[] logs;

    ForwardPass(Emissions emissions, double[] parameters, boolean tracked, boolean records, double maxWork) {
        this.emissions = emissions;
        this.parameters = parameters;
        this.tracked = tracked;
        flow = new ProbabilityFlow(emissions.projection, records, maxWork);
        reader = emissions.new Reader(flow, parameters);
        logs = new double[emissions.readings.all.size()];
    }

    void drainGradient(double[] gradient) {
        flow.drainGradient(gradient);
        reader.drainGradient(gradient);
    }

    /**
     * An experiment's log-likelihood; negative infinity if no state can give some row.
     *
     * @param terms receives the log density of each of its {@link Observations}' rows, unless it is empty
     */
    double score(Prepared model, Readings.Series series, double[][] terms) {
        double total = 0;
        for (Leg leg : Leg.of(model, parameters, series.protocol())) {
            flow.take(leg);
            if (leg.kind() != Leg.Kind.ROW || series.stops().get(leg.index()).readings().length == 0) {
                continue;
            }
            Readings.Weighted stop = series.stops().get(leg.index());
            if (!score(stop)) {
                return Double.NEGATIVE_INFINITY;
            }
            total += stop.total(logs);
            if (terms.length > 0) {
                series.fill(terms, leg.index(), logs);
            }
        }
        flow.reverse();
        return total;
    }

    private boolean score(Readings.Weighted stop) {
        double[] mass = emissions.byClass(flow.probabilities());
        double[] totals = new double[stop.readings().length];
        for (int r = 0; r < totals.length; r++) {
            Emissions.Column column = reader.column(stop.readings()[r]);
            totals[r] = column.dot(mass);
            flow.spend(20 + 0.4 * column.densities().length);
            // A tail below the solver's error may have either sign. If it matters, finer settings change the value.
            logs[stop.readings()[r]] = Math.log(Math.abs(totals[r])) + column.logScale();
            if (!Double.isFinite(logs[stop.readings()[r]])) {
                return false;
            }
        }
        if (tracked) {
            condition(stop.readings()[0], totals[0], mass.length);
        } else {
            flow.onReverse(adjoint -> addCells(stop, totals, mass, adjoint));
        }
        return true;
    }

    private double[] addCells(Readings.Weighted stop, double[] totals, double[] mass, double[] adjoint) {
        double[] ofClass = new double[mass.length];
        for (int r = 0; r < totals.length; r++) {
            Emissions.Column column = reader.column(stop.readings()[r]);
            double factor = stop.weights()[r] / totals[r];
            for (int k = 0; k < column.densities().length; k++) {
                ofClass[column.first() + k] += factor * column.densities()[k];
            }
            if (emissions.dependsOnParameters()) {
                reader.pullBack(stop.readings()[r], factor, mass);
            }
        }
        Arrays.setAll(adjoint, state -> adjoint[state] + ofClass[emissions.classes[state]]);
        return adjoint;
    }

    /** With {@code q = w p / L}, the adjoint of p is {@code w (a + 1 - a·q) / L}, where a is that of q. */
    private void condition(int reading, double total, int classes) {
        Emissions.Column column = reader.column(reading);
        double[] p = flow.probabilities();
        double[] factors = new double[classes];
        System.arraycopy(
                Vectors.times(1 / total, column.densities()), 0, factors, column.first(), column.densities().length);
        double[] posterior = new double[p.length];
        Arrays.setAll(posterior, state -> p[state] * factors[emissions.classes[state]]);
        flow.condition(posterior);
        flow.onReverse(adjoint -> {
            double offset = 1 - Vectors.dot(adjoint, posterior);
            if (emissions.dependsOnParameters()) {
                reader.pullBack(
                        reading,
                        1 / total,
                        emissions.byClass(IntStream.range(0, p.length)
                                .mapToDouble(state -> (adjoint[state] + offset) * p[state])
                                .toArray()));
            }
            Arrays.setAll(adjoint, state -> (adjoint[state] + offset) * factors[emissions.classes[state]]);
            return adjoint;
        });
    }
}
