package org.entromatch.forward.internal.master;

import java.util.Arrays;
import org.entromatch.common.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** A generator's matrix {@code M = I + A/Λ}, whose entries are probabilities, with its adjoint. One thread's. */
final class JumpChain {
    private final Projection projection;
    private final Bands bands;
    private final double[] byEdge;
    private final double[] diagonal;
    private final double[] loose;
    private final double[][] byTarget;
    private final double[] shifted;
    private @Nullable Backward backward;

    /** What only the way back needs. Bands are by source. */
    private record Backward(double[][] bands, double[][] ofBands, double[] ofLoose, double[] ofDiagonal) {}

    JumpChain(Generator generator) {
        projection = generator.projection;
        bands = projection.bands;
        byEdge = Vectors.times(1 / generator.fastest, generator.weights);
        diagonal = new double[projection.size()];
        Arrays.setAll(diagonal, state -> 1 - generator.exits[state] / generator.fastest);
        loose = Arrays.stream(bands.loose).mapToDouble(edge -> byEdge[edge]).toArray();
        byTarget = banded(projection.targets);
        shifted = new double[diagonal.length];
    }

    private double[][] banded(int[] ends) {
        double[][] values = new double[bands.offsets.length][diagonal.length];
        for (int edge = 0; edge < byEdge.length; edge++) {
            if (bands.ofEdge[edge] >= 0) {
                values[bands.ofEdge[edge]][ends[edge]] += byEdge[edge];
            }
        }
        return values;
    }

    /** The JIT vectorises a loop only if all its arrays take the same index. What a shift leaves stale meets a zero. */
    private double[] shift(double[] vector, int by) {
        System.arraycopy(vector, Math.max(0, -by), shifted, Math.max(0, by), vector.length - Math.abs(by));
        return shifted;
    }

    void multiply(double[] vector, double[] product) {
        setProducts(product, diagonal, vector);
        for (int band = 0; band < byTarget.length; band++) {
            addProducts(product, byTarget[band], shift(vector, bands.offsets[band]));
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
        setProducts(earlier, diagonal, adjoint);
        addProducts(backward.ofDiagonal, p, adjoint);
        for (int band = 0; band < byTarget.length; band++) {
            addProducts(earlier, backward.bands[band], shift(adjoint, -bands.offsets[band]));
            addProducts(backward.ofBands[band], p, shifted);
        }
        for (int k = 0; k < loose.length; k++) {
            earlier[bands.looseSources[k]] += loose[k] * adjoint[bands.looseTargets[k]];
            backward.ofLoose[k] += p[bands.looseSources[k]] * adjoint[bands.looseTargets[k]];
        }
    }

    /** Adds a multiple of what has been gathered to the adjoints of the generator's edges and exits, and forgets it. */
    void drain(double factor, double[] ofEdges, double[] ofExits) {
        if (backward == null) {
            return;
        }
        for (int edge = 0, k = 0; edge < ofEdges.length; edge++) {
            int band = bands.ofEdge[edge];
            ofEdges[edge] +=
                    factor * (band < 0 ? backward.ofLoose[k++] : backward.ofBands[band][projection.sources[edge]]);
        }
        Vectors.addScaled(ofExits, -factor, backward.ofDiagonal);
        backward = null;
    }

    private static void setProducts(double[] target, double[] a, double[] b) {
        for (int i = 0; i < target.length; i++) {
            target[i] = a[i] * b[i];
        }
    }

    private static void addProducts(double[] target, double[] a, double[] b) {
        for (int i = 0; i < target.length; i++) {
            target[i] += a[i] * b[i];
        }
    }
}
