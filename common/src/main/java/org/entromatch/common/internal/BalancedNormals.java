package org.entromatch.common.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Fixed sets of points with the moments of a standard Gaussian. They come in opposite pairs, so that odd moments
 * vanish, and each coordinate is made orthogonal to those before it, of earlier sets too, as far as there are points
 * for that.
 */
public final class BalancedNormals {
    private BalancedNormals() {}

    /** By set, point and coordinate. An odd point out lies at zero. */
    public static List<double[][]> of(int points, int dimension, int sets) {
        int pairs = points / 2;
        int remembered = Math.max(0, Math.min(pairs - 1, Math.max(dimension, pairs / 2)));
        List<double[]> columns = new ArrayList<>();
        RandomGenerator random = Seeds.stream(points, dimension);
        for (int column = 0; column < dimension * sets; column++) {
            double[] fresh = Vectors.standardNormal(pairs, random);
            for (double[] earlier : columns.subList(Math.max(0, column - remembered), column)) {
                Vectors.addScaled(fresh, -Vectors.dot(fresh, earlier), earlier);
            }
            columns.add(Vectors.times(1 / Math.sqrt(Vectors.dot(fresh, fresh)), fresh));
        }
        List<double[][]> all = new ArrayList<>();
        for (int set = 0; set < sets; set++) {
            double[][] normals = new double[points][dimension];
            for (int point = 0; point < 2 * pairs; point++) {
                for (int i = 0; i < dimension; i++) {
                    normals[point][i] = (point % 2 == 0 ? 1 : -1)
                            * Math.sqrt(points / 2.0)
                            * columns.get(set * dimension + i)[point / 2];
                }
            }
            all.add(normals);
        }
        return all;
    }
}
