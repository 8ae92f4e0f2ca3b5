package org.entromatch.forward.internal.master;

import java.util.Arrays;
import org.entromatch.common.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** A generator's matrix {@code M = I + A/Λ}, whose entries are probabilities, with its adjoint. One thread's. */
final class JumpChain {
    /** So many diagonals are multiplied in one loop. */
    private static final int FUSED = 4;

    final double fastest;

    private final Projection projection;
    private final Bands bands;
    private final double[] byEdge;
    private final double[] diagonal;
    private final double[] loose;
    private final double[][] byTarget;
    private final double[][] shifted;
    private @Nullable Backward backward;

    /** What only the way back needs. Bands are by source. */
    private record Backward(double[][] bands, double[][] ofBands, double[] ofLoose, double[] ofDiagonal) {}

    JumpChain(Generator generator) {
        projection = generator.projection;
        bands = projection.bands;
        fastest = Math.max(Double.MIN_NORMAL, generator.fastest());
        byEdge = Vectors.times(1 / fastest, generator.weights);
        diagonal = new double[projection.size()];
        Arrays.setAll(diagonal, state -> 1 - generator.exits[state] / fastest);
        loose = new double[bands.loose.length];
        Arrays.setAll(loose, k -> byEdge[bands.loose[k]]);
        byTarget = banded(projection.targets);
        shifted = new double[FUSED][diagonal.length];
    }

    private double[][] banded(int[] ends) {
        double[][] values = new double[Math.max(FUSED, bands.offsets.length)][diagonal.length];
        for (int edge = 0; edge < byEdge.length; edge++) {
            if (bands.ofEdge[edge] >= 0) {
                values[bands.ofEdge[edge]][ends[edge]] += byEdge[edge];
            }
        }
        return values;
    }

    /** The JIT vectorises a loop only if all its arrays take the same index. What a shift leaves stale meets a zero. */
    private double[] shift(double[] vector, int by, double[] into) {
        System.arraycopy(vector, Math.max(0, -by), into, Math.max(0, by), vector.length - Math.abs(by));
        return into;
    }

    void multiply(double[] vector, double[] product) {
        int[] offsets = bands.offsets;
        for (int band = 0; band < Math.min(FUSED, offsets.length); band++) {
            shift(vector, offsets[band], shifted[band]);
        }
        setProducts(product, diagonal, vector, byTarget[0], shifted[0], byTarget[1], shifted[1]);
        if (offsets.length > 2) {
            addProducts(product, byTarget[2], shifted[2], byTarget[3], shifted[3]);
        }
        for (int band = FUSED; band < offsets.length; band++) {
            addProducts(product, byTarget[band], shift(vector, offsets[band], shifted[0]));
        }
        for (int k = 0; k < loose.length; k++) {
            product[bands.looseTargets[k]] += loose[k] * vector[bands.looseSources[k]];
        }
    }

    /** Takes the adjoint of {@code M p} to that of p, and gathers that of M. */
    void carryBack(double[] p, double[] adjoint, double[] earlier) {
        if (backward == null) {
            backward = new Backward(
                    banded(projection.sources),
                    new double[byTarget.length][p.length],
                    new double[loose.length],
                    new double[p.length]);
        }
        Arrays.fill(earlier, 0);
        addProducts(earlier, diagonal, adjoint);
        addProducts(backward.ofDiagonal, p, adjoint);
        for (int band = 0; band < bands.offsets.length; band++) {
            addProducts(earlier, backward.bands[band], shift(adjoint, -bands.offsets[band], shifted[0]));
            addProducts(backward.ofBands[band], p, shifted[0]);
        }
        for (int k = 0; k < loose.length; k++) {
            earlier[bands.looseSources[k]] += loose[k] * adjoint[bands.looseTargets[k]];
            backward.ofLoose[k] += p[bands.looseSources[k]] * adjoint[bands.looseTargets[k]];
        }
    }

    /** Adds what has been gathered to the adjoints of the generator's edges and exits, and forgets it. */
    void drain(double[] ofEdges, double[] ofExits) {
        if (backward == null) {
            return;
        }
        for (int edge = 0, k = 0; edge < ofEdges.length; edge++) {
            int band = bands.ofEdge[edge];
            ofEdges[edge] +=
                    (band < 0 ? backward.ofLoose[k++] : backward.ofBands[band][projection.sources[edge]]) / fastest;
        }
        Vectors.addScaled(ofExits, -1 / fastest, backward.ofDiagonal);
        backward = null;
    }

    private static void setProducts(
            double[] target, double[] a, double[] b, double[] c, double[] d, double[] e, double[] f) {
        for (int i = 0; i < target.length; i++) {
            target[i] = a[i] * b[i] + c[i] * d[i] + e[i] * f[i];
        }
    }

    private static void addProducts(double[] target, double[] a, double[] b, double[] c, double[] d) {
        for (int i = 0; i < target.length; i++) {
            target[i] += a[i] * b[i] + c[i] * d[i];
        }
    }

    private static void addProducts(double[] target, double[] a, double[] b) {
        for (int i = 0; i < target.length; i++) {
            target[i] += a[i] * b[i];
        }
    }
}
