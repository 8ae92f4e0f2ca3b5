package org.entromatch.forward.internal.mixture;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.GaussianCourse;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;

/** The mean and covariance of a network's outputs under a {@link GaussianMixture}. */
public final class MixtureMoments {
    private static final int FIRST_COMPONENTS = 512;
    private static final int MAX_COMPONENTS = 4096;

    /** In sds, of any mean or sd. */
    private static final double SETTLED = 0.05;

    private MixtureMoments() {}

    /** Without a given number of components, it doubles them until the moments stop moving. */
    public static GaussianCourse.Result solve(Prepared model, Solver solver, Protocol protocol) {
        var mixture = new GaussianMixture(Dynamics.of(model, solver.withMethod(Method.EM)));
        mixture.dynamics().requireValid();
        List<Expr> outputs = model.network().outputs().stream()
                .map(Network.Definition::value)
                .toList();
        CompiledFunction read = mixture.dynamics().compile(closure -> GaussianMaps.of(closure, outputs));
        IntFunction<GaussianCourse.Result> with = components -> pooled(
                mixture.solve(mixture.resolution(components), read, new double[0], protocol, false, TaskRunner.SERIAL)
                        .values(),
                outputs.size());
        GaussianCourse.Result result = with.apply(solver.components() > 0 ? solver.components() : FIRST_COMPONENTS);
        for (int components = 2 * FIRST_COMPONENTS; solver.components() == 0; components *= 2) {
            GaussianCourse.Result finer = with.apply(components);
            double moved = distance(result, finer);
            if (moved <= SETTLED || components == MAX_COMPONENTS) {
                return new GaussianCourse.Result(
                        finer.mean(),
                        finer.covariance(),
                        moved <= SETTLED
                                ? List.of()
                                : List.of("the last doubling, to " + components
                                        + " components, still moved a mean or an sd by " + Numbers.rounded(moved, 2)
                                        + " sd. Ask for more `components()`, or compare with stochastic simulation."));
            }
            result = finer;
        }
        return result;
    }

    /** By the law of total covariance. */
    private static GaussianCourse.Result pooled(double[][][] values, int k) {
        var result = new GaussianCourse.Result(new double[values.length][], new double[values.length][k][k], List.of());
        for (int row = 0; row < values.length; row++) {
            double[] average = new double[Packed.size(k)];
            for (double[] component : values[row]) {
                Vectors.addScaled(average, 1.0 / values[row].length, component);
            }
            for (double[] component : values[row]) {
                for (int i = 0; i < k; i++) {
                    for (int j = 0; j <= i; j++) {
                        average[Packed.index(k, i, j)] +=
                                (component[i] - average[i]) * (component[j] - average[j]) / values[row].length;
                    }
                }
            }
            result.mean()[row] = Arrays.copyOf(average, k);
            Packed.unpackCovariance(average, result.covariance()[row]);
        }
        return result;
    }

    private static double distance(GaussianCourse.Result a, GaussianCourse.Result b) {
        double largest = 0;
        for (int row = 0; row < a.mean().length; row++) {
            for (int i = 0; i < a.mean()[row].length; i++) {
                double sd = Math.sqrt(Math.abs(b.covariance()[row][i][i]));
                double moved = Math.max(
                        Math.abs(a.mean()[row][i] - b.mean()[row][i]),
                        Math.abs(Math.sqrt(Math.abs(a.covariance()[row][i][i])) - sd));
                largest = Math.max(largest, moved / (sd + 1e-4 * Math.abs(b.mean()[row][i]) + Double.MIN_NORMAL));
            }
        }
        return largest;
    }
}
