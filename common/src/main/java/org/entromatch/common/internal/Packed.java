package org.entromatch.common.internal;

/** A Gaussian in one array: n means, then the covariance's lower triangle, row by row. */
public final class Packed {
    private Packed() {}

    public static int size(int n) {
        return n + n * (n + 1) / 2;
    }

    /** Where the covariance of i and j lies. */
    public static int index(int n, int i, int j) {
        return i >= j ? n + i * (i + 1) / 2 + j : n + j * (j + 1) / 2 + i;
    }

    public static void unpackCovariance(double[] packed, double[][] covariance) {
        int at = covariance.length;
        for (int i = 0; i < covariance.length; i++) {
            for (int j = 0; j <= i; j++) {
                covariance[i][j] = packed[at];
                covariance[j][i] = packed[at++];
            }
        }
    }
}
