package org.entromatch.inference.internal.analysis.parameters;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.ranking.NaNStrategy;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.apache.commons.math3.stat.ranking.TiesStrategy;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.analysis.draws.Average;

/** Correlations between parameters. */
public final class Correlations {
    private Correlations() {}

    /** Spearman's, which are the same on a linear and a logarithmic scale. */
    public static double[][] ofRanks(List<double[]> draws) {
        var ranking = new NaturalRanking(NaNStrategy.FIXED, TiesStrategy.AVERAGE);
        return of(Arrays.stream(columns(draws)).map(ranking::rank).toArray(double[][]::new));
    }

    static double[][] columns(List<double[]> draws) {
        double[][] columns = new double[draws.get(0).length][draws.size()];
        for (int row = 0; row < draws.size(); row++) {
            for (int i = 0; i < columns.length; i++) {
                columns[i][row] = draws.get(row)[i];
            }
        }
        return columns;
    }

    /** Pearson's. A constant column has none with any other. */
    static double[][] of(double[][] columns) {
        double[][] standard = new double[columns.length][columns[0].length];
        double[][] correlations = new double[columns.length][columns.length];
        for (int i = 0; i < columns.length; i++) {
            Average average = Average.of(columns[i]);
            double[] column = columns[i];
            Arrays.setAll(
                    standard[i], row -> average.variance() > 0 ? (column[row] - average.mean()) / average.sd() : 0);
            correlations[i][i] = 1;
            for (int j = 0; j < i; j++) {
                correlations[i][j] = Vectors.dot(standard[i], standard[j]) / Math.max(1, column.length - 1);
                correlations[j][i] = correlations[i][j];
            }
        }
        return correlations;
    }
}
