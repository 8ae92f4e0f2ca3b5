package org.entromatch.forward.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Packed;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** The Gaussian of a network's outputs over time, with covariances that are positive semi-definite. */
public final class GaussianCourse {
    /** In correlation units. Less than this is the solver's rounding, and more is the closure's failure. */
    private static final double NOTABLY_NEGATIVE = 1e-3;

    private final Dynamics dynamics;
    private final List<Network.Definition> outputs;
    /** Null where the outputs are the states themselves. */
    private final @Nullable CompiledFunction readout;

    /** The mean by time and output, and the covariance by time and two outputs. */
    public record Result(double[][] mean, double[][][] covariance, List<String> warnings) {
        static Result empty(int times, int outputs) {
            return new Result(new double[times][], new double[times][outputs][outputs], new ArrayList<>());
        }

        /** Fills a row from the {@link Packed} Gaussian of the outputs. */
        void put(int row, double time, double[] packed, boolean hasCovariance) {
            mean[row] = Arrays.copyOf(packed, covariance[row].length);
            Packed.unpackCovariance(packed, covariance[row]);
            if (hasCovariance && mend(covariance[row], mean[row]) && warnings.isEmpty()) {
                warnings.add(
                        "at t = " + Numbers.rounded(time, 6)
                                + " the method gave a negative variance, which is shown as zero. The state is far from Gaussian there, often because molecules are few: compare with stochastic simulation.");
            }
        }
    }

    public GaussianCourse(Dynamics dynamics) {
        this.dynamics = dynamics;
        Network network = dynamics.model().network();
        outputs = network.outputs();
        List<Expr> values = outputs.stream().map(Network.Definition::value).toList();
        readout = dynamics.hasCovariance() && values.equals(network.stateSymbols())
                ? null
                : dynamics.compile(closure -> GaussianMaps.of(closure, values));
    }

    public List<String> names() {
        return outputs.stream().map(Network.Definition::name).toList();
    }

    /** Any thread may call this. */
    public Result solve(double[] parameters, Protocol protocol, int maxSteps) {
        int k = outputs.size();
        double[] times = protocol.times();
        Result result = Result.empty(times.length, k);
        Trajectory trajectory = dynamics.newTrajectory(maxSteps);
        BoundFunction read = readout == null ? null : trajectory.bind(readout);
        double[] packed = read == null ? trajectory.state() : new double[Packed.size(k)];
        trajectory.start(parameters, protocol, false);
        for (int row = 0; row < times.length; row++) {
            double time = trajectory.moveTo(row);
            if (read != null) {
                read.apply(time, trajectory.state(), packed);
            }
            result.put(row, times[row], packed, dynamics.hasCovariance());
        }
        result.warnings.addAll(dynamics.warnings());
        return result;
    }

    /** Removes negative eigenvalues, and says whether there was a notable one. */
    private static boolean mend(double[][] covariance, double[] mean) {
        int k = mean.length;
        boolean notable = false;
        double[] sd = new double[k];
        for (int i = 0; i < k; i++) {
            notable |= covariance[i][i] < -1e-6 * (1e-3 + mean[i] * mean[i]);
            sd[i] = Math.sqrt(Math.max(0, covariance[i][i]));
        }
        DMatrixRMaj correlation = new DMatrixRMaj(k, k);
        DMatrixRMaj padded = new DMatrixRMaj(k, k);
        for (int i = 0; i < k; i++) {
            for (int j = 0; j < k; j++) {
                covariance[i][j] = sd[i] * sd[j] == 0 ? 0 : covariance[i][j];
                correlation.set(i, j, sd[i] * sd[j] == 0 ? 0 : covariance[i][j] / (sd[i] * sd[j]));
                padded.set(i, j, correlation.get(i, j) + (i == j ? 1e-12 : 0));
            }
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(k, true, true);
        if (k == 0 || DecompositionFactory_DDRM.chol(k, true).decompose(padded) || !eigen.decompose(correlation)) {
            return notable;
        }
        // Shrinking the correlations keeps the variances, which are the better known.
        double lowest = IntStream.range(0, k)
                .mapToDouble(i -> eigen.getEigenvalue(i).real)
                .min()
                .orElse(0);
        for (int i = 0; i < k; i++) {
            for (int j = 0; j < k; j++) {
                covariance[i][j] /= i == j ? 1 : 1 - Math.min(0, lowest);
            }
        }
        return notable || (lowest < -NOTABLY_NEGATIVE && Arrays.stream(sd).allMatch(each -> each == 0 || each > 1e-3));
    }
}
