package org.entromatch.inference.internal.likelihood.mixture;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.likelihood.CensoredScore;
import org.entromatch.inference.internal.likelihood.GaussianPrediction;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.jspecify.annotations.Nullable;

/**
 * The log density of one time's rows under a mixture of Gaussians, and its adjoint. One thread's.
 *
 * <p>Narrow components leave gaps where the true density has its tails, and a single cell there would steer the fit.
 * One more component, as wide as the whole mixture, fills them and changes neither mean nor covariance.
 */
final class MixtureScore {
    /** A component this far below the best, in log density, adds nothing. */
    private static final double NEGLIGIBLE = 22;

    private final List<Observable> observables;
    private final int k;
    private final double time;
    private final double[][] components;
    private final double @Nullable [][] adjoints;
    private final PooledGaussian pooled;
    private final double[] logs;
    private final Map<List<Integer>, Whitened> byPattern = new LinkedHashMap<>();

    /** For components as {@link Packed} Gaussians of the measurements, errors included. */
    MixtureScore(List<Observable> observables, double time, double[][] components, double @Nullable [][] adjoints) {
        this.observables = observables;
        k = observables.size();
        this.time = time;
        pooled = new PooledGaussian(k, components);
        this.components = Arrays.copyOf(components, components.length + 1);
        this.components[components.length] = pooled.packed();
        this.adjoints = adjoints == null ? null : Arrays.copyOf(adjoints, adjoints.length + 1);
        if (this.adjoints != null) {
            this.adjoints[components.length] = new double[Packed.size(k)];
        }
        logs = new double[components.length + 1];
    }

    /** Each row's log density. The derivatives of their total are added to the adjoints, if there are any. */
    double[] score(List<MeasuredRow> rows) {
        double[] terms = rows.stream()
                .mapToDouble(row -> row.isEmpty() ? 0 : row.isCensored() ? censored(row) : measured(row))
                .toArray();
        byPattern.values().forEach(Whitened::pullBack);
        if (adjoints != null) {
            pooled.pullBack(adjoints[logs.length - 1], adjoints);
        }
        return terms;
    }

    private double measured(MeasuredRow row) {
        List<Integer> present = IntStream.range(0, k).filter(row::has).boxed().toList();
        double[] values = present.stream()
                .mapToDouble(i -> observables.get(i).scale().apply(row.values()[i]))
                .toArray();
        Whitened whitened = byPattern.computeIfAbsent(present, Whitened::new);
        whitened.evaluate(values);
        double total = average();
        if (adjoints != null) {
            whitened.gather(row.count());
        }
        return total
                + present.stream()
                        .mapToDouble(i -> observables.get(i).scale().logJacobian(row.values()[i]))
                        .sum();
    }

    /** The log of the mean density. It leaves each component's share in place of its log density. */
    private double average() {
        double best = Double.NEGATIVE_INFINITY;
        for (double log : logs) {
            best = log > best ? log : best;
        }
        double total = 0;
        for (int c = 0; c < logs.length; c++) {
            logs[c] = logs[c] > best - NEGLIGIBLE ? Math.exp(logs[c] - best) : 0;
            total += logs[c];
        }
        for (int c = 0; c < logs.length; c++) {
            logs[c] /= total;
        }
        return best + Math.log(total / logs.length);
    }

    private double censored(MeasuredRow row) {
        var score = new CensoredScore(observables);
        var one = new MeasuredRow(row.values(), row.censoring(), 1);
        GaussianPrediction[] own = Arrays.stream(components)
                .map(component -> GaussianPrediction.zero(k))
                .toArray(GaussianPrediction[]::new);
        GaussianPrediction prediction = GaussianPrediction.zero(k);
        Arrays.setAll(logs, c -> {
            System.arraycopy(components[c], 0, prediction.mean(), 0, k);
            Packed.unpackCovariance(components[c], prediction.covariance());
            return score.add(one, time, prediction, adjoints == null ? null : own[c]);
        });
        double total = average();
        for (int c = 0; adjoints != null && c < logs.length; c++) {
            for (int i = 0; logs[c] > 0 && i < k; i++) {
                adjoints[c][i] += row.count() * logs[c] * own[c].mean()[i];
                for (int j = 0; j < k; j++) {
                    adjoints[c][Packed.index(k, i, j)] += row.count() * logs[c] * own[c].covariance()[i][j];
                }
            }
        }
        return total;
    }

    /**
     * The components as seen in some observables. Each array runs over the components last, so that loops over them are
     * vectorised.
     */
    private final class Whitened {
        private final List<Integer> seen;
        private final int d;

        /** Row a of the inverse Cholesky factor, and then that row times the mean. */
        private final double[][][] rows;

        private final double[] logScales = new double[logs.length];
        private final double[][] scores;

        /** By component: the weight of the rows, and the first and second moments of their standard scores. */
        private final double[][] moments;

        Whitened(List<Integer> seen) {
            this.seen = seen;
            d = seen.size();
            rows = new double[d][d + 1][logs.length];
            scores = new double[d][logs.length];
            moments = new double[adjoints == null ? 0 : logs.length][1 + Packed.size(d)];
            IntStream.range(0, logs.length).forEach(this::factorise);
        }

        private void factorise(int c) {
            double[] root = new double[d * d];
            for (int a = 0; a < d; a++) {
                for (int b = 0; b <= a; b++) {
                    double left = components[c][Packed.index(k, seen.get(a), seen.get(b))];
                    for (int j = 0; j < b; j++) {
                        left -= root[a * d + j] * root[b * d + j];
                    }
                    root[a * d + b] = a == b ? Math.sqrt(left) : left / root[b * d + b];
                }
                if (!(root[a * d + a] > 0)) {
                    throw new NumericalException("a component of the mixture leaves "
                            + observables.get(seen.get(a)).name() + " no variance at t = " + Numbers.rounded(time, 6)
                            + ". Give it an error, or use `method(em)`");
                }
                logScales[c] -= Math.log(root[a * d + a] * Math.sqrt(2 * Math.PI));
            }
            TriangularSolver_DDRM.invertLower(root, d);
            for (int a = 0; a < d; a++) {
                for (int b = 0; b <= a; b++) {
                    rows[a][b][c] = root[a * d + b];
                    rows[a][d][c] += root[a * d + b] * components[c][seen.get(b)];
                }
            }
        }

        void evaluate(double[] values) {
            System.arraycopy(logScales, 0, logs, 0, logs.length);
            for (int a = 0; a < d; a++) {
                System.arraycopy(rows[a][d], 0, scores[a], 0, logs.length);
                for (int b = 0; b <= a; b++) {
                    Vectors.addScaled(scores[a], -values[b], rows[a][b]);
                }
                subtractHalfSquares(logs, scores[a]);
            }
        }

        /**
         * Adds a row, once {@link #average} has left the components' shares. The scores have the sign of mean less
         * value.
         */
        void gather(int count) {
            for (int c = 0; c < logs.length; c++) {
                double weight = count * logs[c];
                if (weight > 1e-9) {
                    double[] own = moments[c];
                    own[0] += weight;
                    for (int a = 0, at = 1 + d; a < d; a++) {
                        own[1 + a] += weight * scores[a][c];
                        for (int b = 0; b <= a; b++) {
                            own[at++] += weight * scores[a][c] * scores[b][c];
                        }
                    }
                }
            }
        }

        /**
         * With W the inverse factor and s the scores: by the mean {@code -Wᵀ Σ s}, and by the covariance {@code Wᵀ (Σ s
         * sᵀ - n I) W / 2}.
         */
        void pullBack() {
            for (int c = 0; adjoints != null && c < moments.length; c++) {
                for (int a = 0; moments[c][0] > 0 && a < d; a++) {
                    for (int i = 0; i <= a; i++) {
                        adjoints[c][seen.get(i)] -= rows[a][i][c] * moments[c][1 + a];
                        for (int b = 0; b < d; b++) {
                            double excess = 0.5
                                    * rows[a][i][c]
                                    * (moments[c][1 + Packed.index(d, a, b)] - (a == b ? moments[c][0] : 0));
                            for (int j = 0; j <= b; j++) {
                                adjoints[c][Packed.index(k, seen.get(i), seen.get(j))] += excess * rows[b][j][c];
                            }
                        }
                    }
                }
            }
        }
    }

    private static void subtractHalfSquares(double[] from, double[] values) {
        for (int c = 0; c < from.length; c++) {
            from[c] -= 0.5 * values[c] * values[c];
        }
    }
}
