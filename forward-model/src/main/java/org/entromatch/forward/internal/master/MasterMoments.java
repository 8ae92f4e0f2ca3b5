package org.entromatch.forward.internal.master;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.GaussianCourse;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;

/** The mean and covariance of a network's outputs under its master equation. */
public final class MasterMoments {
    private static final double TOLERANCE = 1e-5;
    private static final double MAX_WORK = 2e10;

    private MasterMoments() {}

    public static GaussianCourse.Result solve(Prepared model, Protocol protocol) {
        var equation = new MasterEquation(model);
        CompiledFunction outputs = equation.compile(model.network().outputs().stream()
                .map(Network.Definition::value)
                .toList());
        List<Leg> legs = Leg.of(model, new double[0], protocol);
        int k = outputs.outputCount();
        Function<List<Projection>, double[][]> moments = projections -> {
            double[][] total = new double[protocol.times().length][1 + Packed.size(k)];
            for (int i = 0; i < projections.size(); i++) {
                add(projections.get(i), legs, outputs, Sizing.weight(projections, i), total);
            }
            return total;
        };
        Function<List<Projection>, Sizing.Trial> summary = projections -> new Sizing.Trial(
                Arrays.stream(moments.apply(projections))
                        .mapToDouble(row -> summary(row, k))
                        .average()
                        .orElseThrow(),
                true,
                projections.get(0).hasGrid());
        double[][] rows = moments.apply(new Sizing(
                        equation,
                        legs,
                        summary,
                        equation.diffuses ? 30 * TOLERANCE : TOLERANCE,
                        Double.POSITIVE_INFINITY)
                .from(
                        Extent.around(equation, new double[0], List.of(protocol), typical -> Extent.Grain.MOLECULES),
                        true)
                .projections());
        var result = new GaussianCourse.Result(new double[rows.length][], new double[rows.length][k][k], List.of());
        for (int row = 0; row < rows.length; row++) {
            result.mean()[row] = Arrays.copyOf(rows[row], k);
            Packed.unpackCovariance(rows[row], result.covariance()[row]);
        }
        return result;
    }

    /** One number that moves when the mass, a mean in sds or an sd does. */
    private static double summary(double[] row, int k) {
        double total = Math.log(row[row.length - 1]);
        for (int i = 0; i < k; i++) {
            double variance = row[Packed.index(k, i, i)] + 1e-6 * (1 + row[i] * row[i]);
            total += (Math.log(variance) + Math.log(variance + row[i] * row[i])) * (1 + 0.37 * i);
        }
        return total;
    }

    /** Adds by row the {@link Packed} moments, and then the mass that is left. */
    private static void add(
            Projection projection, List<Leg> legs, CompiledFunction outputs, double weight, double[][] total) {
        var flow = new ProbabilityFlow(projection, false, MAX_WORK);
        Slots slots = projection.equation.model.newSlots();
        BoundFunction read = outputs.bind(slots);
        int k = outputs.outputCount();
        double[][] values = new double[projection.size()][k];
        for (Leg leg : legs) {
            flow.take(leg);
            if (leg.kind() != Leg.Kind.ROW) {
                continue;
            }
            slots.set(0, leg.slots());
            double[] p = flow.probabilities();
            double mass = StatUtils.sum(p);
            double[] row = new double[total[0].length];
            for (int state = 0; state < p.length; state++) {
                read.apply(leg.from(), projection.amounts(state), values[state]);
                for (int i = 0; p[state] != 0 && i < k; i++) {
                    row[i] += p[state] / mass * values[state][i];
                }
            }
            for (int state = 0; state < p.length; state++) {
                for (int i = 0; p[state] != 0 && i < k; i++) {
                    for (int j = 0; j <= i; j++) {
                        row[Packed.index(k, i, j)] +=
                                p[state] / mass * (values[state][i] - row[i]) * (values[state][j] - row[j]);
                    }
                }
            }
            row[row.length - 1] = mass;
            Vectors.addScaled(total[leg.index()], weight, row);
        }
    }
}
