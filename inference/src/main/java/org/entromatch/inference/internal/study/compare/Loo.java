package org.entromatch.inference.internal.study.compare;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.sample.mcmc.Psis;

/**
 * Leave-one-out cross-validation over the units of the data: tracked cells, or the rows of other designs.
 *
 * @param pointwise each unit's log predictive density; empty where it was not computed
 * @param trustedK the largest Pareto k that the number of draws allows
 * @param effectiveParameters how much better the fit is to units that it has seen
 */
public record Loo(double[] pointwise, double[] paretoK, double trustedK, double effectiveParameters) {
    static final Loo NONE = new Loo(new double[0], new double[0], Double.NaN, Double.NaN);
    static final int MAX_UNITS = 100_000;

    /** Log-likelihoods held at once: 160 MB. */
    private static final int MAX_TERMS = 20_000_000;

    /** From draws in the units as written. It needs two units or more. */
    static Loo of(Likelihood likelihood, List<double[]> draws, Work work) {
        UnaryOperator<double[]> termsAt = likelihood.pointwise().orElse(parameters -> new double[0]);
        double[] first = termsAt.apply(draws.get(0));
        int units = first.length;
        if (units < 2 || units > MAX_UNITS) {
            return NONE;
        }
        if (draws.size() == 1) {
            return new Loo(first, new double[units], 0, 0);
        }
        int count = Math.min(draws.size(), MAX_TERMS / units);
        Runnable tick = work.stage("leaving out", 0, count);
        List<double[]> terms = work.runner().map(count, i -> {
            tick.run();
            return termsAt.apply(draws.get((int) ((long) i * draws.size() / count)));
        });
        double[] seen = new double[units];
        List<Psis> left = work.runner().map(units, unit -> {
            double[] column = terms.stream().mapToDouble(row -> row[unit]).toArray();
            seen[unit] = Vectors.logSumExp(column) - Math.log(count);
            return Psis.of(column);
        });
        double[] pointwise = left.stream().mapToDouble(Psis::logPredictive).toArray();
        return new Loo(
                pointwise,
                left.stream().mapToDouble(Psis::paretoK).toArray(),
                Psis.trustedK(count),
                StatUtils.sum(seen) - StatUtils.sum(pointwise));
    }

    public boolean exists() {
        return pointwise.length > 0;
    }

    /** The expected log predictive density: higher is better. */
    public double total() {
        return exists() ? StatUtils.sum(pointwise) : Double.NaN;
    }

    public double error() {
        return errorOfSum(pointwise);
    }

    /** The standard error of the difference from another model's total, over the same units in the same order. */
    public double errorAgainst(Loo other) {
        return errorOfSum(Vectors.plus(pointwise, -1, other.pointwise));
    }

    public double largestK() {
        return StatUtils.max(paretoK);
    }

    public long untrusted() {
        return Arrays.stream(paretoK).filter(k -> !(k <= trustedK)).count();
    }

    private static double errorOfSum(double[] terms) {
        return Math.sqrt(terms.length * StatUtils.variance(terms));
    }
}
