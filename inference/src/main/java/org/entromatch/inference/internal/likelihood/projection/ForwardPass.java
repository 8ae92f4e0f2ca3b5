package org.entromatch.inference.internal.likelihood.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.master.ProbabilityFlow;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.Observations;

/**
 * Scores experiments on one projection: {@code Σ_x P(x, t) p(y | x)} for each cell of a snapshot, and for a track the
 * forward algorithm, which then goes on from the distribution given that row. One thread's.
 */
final class ForwardPass {
    private final Emissions emissions;
    private final ProbabilityFlow flow;
    private final Emissions.Reader reader;
    private final boolean tracked;

    ForwardPass(Emissions emissions, boolean tracked, boolean records, double maxWork) {
        this.emissions = emissions;
        this.tracked = tracked;
        flow = new ProbabilityFlow(emissions.projection, records, maxWork);
        reader = emissions.new Reader(flow);
    }

    double work() {
        return flow.work();
    }

    void drainGradient(double[] gradient) {
        flow.drainGradient(gradient);
    }

    /** The log density of each different row; negative infinity for one that no state can give. */
    double[][] terms(Observations data, List<Leg> legs) {
        double[][] terms = data.newTerms();
        for (Leg leg : legs) {
            flow.take(leg);
            if (leg.kind() == Leg.Kind.ROW
                    && !data.rows().get(leg.index()).stream().allMatch(MeasuredRow::isEmpty)
                    && !score(leg, data.rows().get(leg.index()), terms[leg.index()])) {
                return terms;
            }
        }
        flow.reverse();
        return terms;
    }

    private boolean score(Leg leg, List<MeasuredRow> rows, double[] terms) {
        double[] p = flow.probabilities();
        double[] mass = emissions.byClass(p);
        List<Emissions.Column> columns = reader.columns(rows, leg.from());
        double[] totals = new double[rows.size()];
        for (int r = 0; r < totals.length; r++) {
            Emissions.Column column = columns.get(r);
            for (int k = 0; k < column.classes().length; k++) {
                totals[r] += mass[column.classes()[k]] * column.densities()[k];
            }
            flow.spend(10 + column.classes().length);
            terms[r] = rows.get(r).isEmpty() ? 0 : Math.log(totals[r]) + column.logScale();
            if (!Double.isFinite(terms[r])) {
                terms[r] = Double.NEGATIVE_INFINITY;
                return false;
            }
        }
        if (tracked) {
            condition(leg, rows, columns, totals[0]);
        } else {
            flow.onReverse(leg, adjoint -> addCells(leg, rows, columns, totals, mass, adjoint));
        }
        return true;
    }

    private double[] addCells(
            Leg leg,
            List<MeasuredRow> rows,
            List<Emissions.Column> columns,
            double[] totals,
            double[] mass,
            double[] adjoint) {
        double[] ofClass = new double[mass.length];
        List<double[]> weights = new ArrayList<>();
        for (int r = 0; r < totals.length; r++) {
            Emissions.Column column = columns.get(r);
            double[] shares =
                    Vectors.times(rows.get(r).isEmpty() ? 0 : rows.get(r).count() / totals[r], column.densities());
            for (int k = 0; k < shares.length; k++) {
                ofClass[column.classes()[k]] += shares[k];
                shares[k] *= mass[column.classes()[k]];
            }
            weights.add(shares);
        }
        if (emissions.dependsOnParameters()) {
            reader.pullBack(rows, columns, weights, leg.from());
        }
        Arrays.setAll(adjoint, state -> adjoint[state] + ofClass[emissions.classes[state]]);
        return adjoint;
    }

    /** With {@code q = w p / L}, the adjoint of p is {@code w (a + 1 - a·q) / L}, where a is that of q. */
    private void condition(Leg leg, List<MeasuredRow> rows, List<Emissions.Column> columns, double total) {
        Emissions.Column column = columns.get(0);
        double[] p = flow.probabilities();
        double[] factors = new double[p.length];
        for (int k = 0; k < column.classes().length; k++) {
            factors[column.classes()[k]] = column.densities()[k] / total;
        }
        double[] posterior = new double[p.length];
        Arrays.setAll(posterior, state -> p[state] * factors[emissions.classes[state]]);
        flow.condition(leg, posterior);
        flow.onReverse(leg, adjoint -> {
            double offset = 1 - Vectors.dot(adjoint, posterior);
            if (emissions.dependsOnParameters()) {
                double[] smoothed = emissions.byClass(IntStream.range(0, p.length)
                        .mapToDouble(state -> (adjoint[state] + offset) * posterior[state])
                        .toArray());
                reader.pullBack(
                        rows,
                        columns,
                        List.of(Arrays.stream(column.classes())
                                .mapToDouble(c -> smoothed[c])
                                .toArray()),
                        leg.from());
            }
            Arrays.setAll(adjoint, state -> (adjoint[state] + offset) * factors[emissions.classes[state]]);
            return adjoint;
        });
    }
}
