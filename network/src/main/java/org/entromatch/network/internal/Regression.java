package org.entromatch.network.internal;

import java.util.Arrays;
import java.util.function.DoubleSupplier;

/**
 * A gene's likelihood with its weights and the amounts of its perturbations integrated out. All of them enter the
 * filter's innovations linearly and have Gaussian priors, so the integral is exact. One instance serves one thread.
 */
final class Regression {
    private final GenePanel panel;
    private final GeneFilter filter;
    private final boolean perturbed;
    private final double[] push;
    /** The whitened terms, and after them the innovations. */
    private double[][] columns = {};
    /** The normal equations in the lower triangle, bordered by the data; then their Cholesky factor. */
    private double[][] factor = {};

    private double[] overlap = {};

    /**
     * Values for what is otherwise integrated out.
     *
     * @param amounts of the perturbation, by series
     */
    record Weights(double[] terms, double[] amounts) {}

    Regression(GenePanel panel) {
        this.panel = panel;
        filter = new GeneFilter(panel);
        perturbed = panel.isPerturbed();
        push = new double[panel.rows()];
    }

    double logEvidence(TargetGene target) {
        int terms = target.terms();
        double result = filter.prepare(target);
        fillTerms(target);
        for (int term = 0; term < terms; term++) {
            filter.whiten(columns[term]);
        }
        filter.innovations(columns[terms]);
        for (int i = 0; i <= terms; i++) {
            for (int j = 0; j <= i; j++) {
                factor[i][j] = dot(columns[i], columns[j], 0, push.length);
            }
        }
        if (perturbed) {
            result += eliminatePushes(target);
        }
        for (int term = 0; term < terms; term++) {
            double mean = Terms.priorMean(target, term);
            double sd = Terms.priorSd(target, term);
            factor[term][term] += 1 / (sd * sd);
            factor[terms][term] += mean / (sd * sd);
            factor[terms][terms] += mean * mean / (sd * sd);
        }
        factorise(terms);
        for (int term = 0; term < terms; term++) {
            result -= Math.log(factor[term][term] * Terms.priorSd(target, term));
        }
        result -= 0.5 * factor[terms][terms];
        return Double.isFinite(result) ? result : Double.NEGATIVE_INFINITY;
    }

    /** A draw from the weights' posterior for standard normal variates, and its mean for zeros. */
    Weights weights(TargetGene target, DoubleSupplier normal) {
        logEvidence(target);
        int terms = target.terms();
        double[] weights = new double[terms];
        for (int i = terms - 1; i >= 0; i--) {
            double sum = factor[terms][i] + normal.getAsDouble();
            for (int j = i + 1; j < terms; j++) {
                sum -= factor[j][i] * weights[j];
            }
            weights[i] = sum / factor[i][i];
        }
        double[] amounts = new double[panel.series()];
        for (int series = 0; series < amounts.length; series++) {
            if (target.pushes().get(series) != Push.NONE) {
                double precision = overlap(target, series);
                double sum = overlap[terms] - dot(overlap, weights, 0, terms);
                amounts[series] = sum / precision + normal.getAsDouble() / Math.sqrt(precision);
            }
        }
        return new Weights(weights, amounts);
    }

    /** The gene's level given its measurements and these weights. */
    Course smooth(TargetGene target, Weights weights) {
        filter.prepare(target);
        double[] production = production(target, weights.terms);
        for (int series = 0; series < panel.series(); series++) {
            for (int row = panel.start()[series]; row < panel.start()[series + 1]; row++) {
                production[row] += weights.amounts[series] * pushed(target, row);
            }
        }
        return filter.smooth(production);
    }

    /**
     * By series, the log-likelihood at these weights with the amounts integrated out, less a constant of the series.
     */
    double[] bySeries(TargetGene target, double[] weights) {
        filter.prepare(target);
        double[] production = production(target, weights);
        filter.whiten(production);
        double[] residual = columns[0];
        filter.innovations(residual);
        Arrays.setAll(residual, row -> residual[row] - production[row]);
        whitenPush(target);
        double[] result = new double[panel.series()];
        for (int series = 0; series < result.length; series++) {
            int from = panel.start()[series];
            int to = panel.start()[series + 1];
            double variance = target.pushes().get(series).variance();
            double inflation = 1 + variance * dot(push, push, from, to);
            double along = dot(push, residual, from, to);
            result[series] = -0.5
                    * (dot(residual, residual, from, to) - variance * along * along / inflation + Math.log(inflation));
        }
        return result;
    }

    private double[] production(TargetGene target, double[] weights) {
        fillTerms(target);
        double[] production = new double[push.length];
        for (int term = 0; term < weights.length; term++) {
            for (int row = 0; row < production.length; row++) {
                production[row] += weights[term] * columns[term][row];
            }
        }
        return production;
    }

    private void fillTerms(TargetGene target) {
        int terms = target.terms();
        if (columns.length <= terms) {
            columns = new double[terms + 1][push.length];
            factor = new double[terms + 1][terms + 1];
            overlap = new double[terms + 1];
        }
        Terms.fill(target, columns);
        for (int series = 0; series < panel.series(); series++) {
            if (target.pushes().get(series) == Push.OVERRIDE) {
                for (int row = panel.start()[series]; row < panel.start()[series + 1]; row++) {
                    for (int term = 0; term < terms && panel.perturbed()[row]; term++) {
                        columns[term][row] = 0;
                    }
                }
            }
        }
    }

    private double pushed(TargetGene target, int row) {
        return panel.perturbed()[row] ? 1 - target.steps().kept()[row] : 0;
    }

    private void whitenPush(TargetGene target) {
        for (int row = 0; row < push.length; row++) {
            push[row] = pushed(target, row);
        }
        filter.whiten(push);
    }

    /** Each amount touches one series only, so it leaves the normal equations by an update of rank one. */
    private double eliminatePushes(TargetGene target) {
        whitenPush(target);
        double result = 0;
        for (int series = 0; series < panel.series(); series++) {
            Push kind = target.pushes().get(series);
            if (kind != Push.NONE) {
                double precision = overlap(target, series);
                result -= 0.5 * Math.log(precision * kind.variance());
                for (int i = 0; i <= target.terms(); i++) {
                    double share = overlap[i] / precision;
                    for (int j = 0; j <= i; j++) {
                        factor[i][j] -= share * overlap[j];
                    }
                }
            }
        }
        return result;
    }

    /** Fills the products of a series' push with the columns, and returns the precision of its amount. */
    private double overlap(TargetGene target, int series) {
        int from = panel.start()[series];
        int to = panel.start()[series + 1];
        for (int i = 0; i <= target.terms(); i++) {
            overlap[i] = dot(push, columns[i], from, to);
        }
        return dot(push, push, from, to) + 1 / target.pushes().get(series).variance();
    }

    /** Cholesky's method in place, but for the last root: the corner is left as the residual sum of squares. */
    private void factorise(int terms) {
        for (int i = 0; i <= terms; i++) {
            for (int j = 0; j < i; j++) {
                factor[i][j] = (factor[i][j] - dot(factor[i], factor[j], 0, j)) / factor[j][j];
            }
            double pivot = factor[i][i] - dot(factor[i], factor[i], 0, i);
            factor[i][i] = i < terms ? Math.sqrt(pivot) : pivot;
        }
    }

    /** Two sums, so that each addition need not wait for the last. */
    private static double dot(double[] a, double[] b, int from, int to) {
        double even = 0;
        double odd = 0;
        int i = from;
        for (; i + 1 < to; i += 2) {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }
        return even + odd + (i < to ? a[i] * b[i] : 0);
    }
}
