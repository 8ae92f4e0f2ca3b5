package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/**
 * {@code binomial(n, p)}. The gamma function extends it to an n that is not whole, as a deterministic amount is. A p
 * outside 0 to 1 counts as the nearer end.
 */
record BinomialFamily() implements CountFamily {
    private static final int TABLED = 2048;
    private static final double[] LOG_FACTORIALS =
            IntStream.range(0, TABLED).mapToDouble(n -> Gamma.logGamma(n + 1.0)).toArray();

    @Override
    public String name() {
        return "binomial";
    }

    @Override
    public List<Argument> arguments() {
        return List.of(new Argument("n", "a number of trials"), new Argument("p", "a share"));
    }

    @Override
    public boolean allows(double[] arguments) {
        return arguments[0] >= 0 && arguments[1] >= 0 && arguments[1] <= 1;
    }

    @Override
    public Expr mean(List<Expr> arguments) {
        return mul(arguments.get(0), arguments.get(1));
    }

    @Override
    public double mean(double[] arguments) {
        return trials(arguments) * share(arguments);
    }

    @Override
    public Expr variance(List<Expr> arguments) {
        return mul(mean(arguments), sub(Exprs.ONE, arguments.get(1)));
    }

    @Override
    public double variance(double[] arguments) {
        return mean(arguments) * (1 - share(arguments));
    }

    @Override
    public double logDensity(double value, double[] arguments) {
        double unseen = trials(arguments) - value;
        double share = share(arguments);
        if (!CountFamily.isPossible(value) || unseen <= -1 || (unseen < 0 && share == 1)) {
            return Double.NEGATIVE_INFINITY;
        }
        double ways = value == 0
                ? 0
                : unseen == (int) unseen && value + unseen < TABLED
                        ? LOG_FACTORIALS[(int) (value + unseen)]
                                - LOG_FACTORIALS[(int) value]
                                - LOG_FACTORIALS[(int) unseen]
                        : -Math.log(value) - Beta.logBeta(value, unseen + 1);
        // With fewer trials than the count, a share near one would make the extension grow without bound.
        return ways + CountFamily.timesLog(value, share) + CountFamily.timesLog(Math.max(0, unseen), 1 - share);
    }

    @Override
    public void score(double value, double[] arguments, double[] derivatives) {
        double unseen = trials(arguments) - value;
        double share = share(arguments);
        derivatives[0] = arguments[0] < 0
                ? 0
                : Gamma.digamma(arguments[0] + 1) - Gamma.digamma(unseen + 1) + (unseen > 0 ? Math.log1p(-share) : 0);
        derivatives[1] = share != arguments[1]
                ? 0
                : CountFamily.over(value, share) - CountFamily.over(Math.max(0, unseen), 1 - share);
    }

    @Override
    public double atMost(double count, double[] arguments) {
        return count >= trials(arguments)
                ? 1
                : Beta.regularizedBeta(1 - share(arguments), trials(arguments) - count, count + 1);
    }

    @Override
    public double above(double count, double[] arguments) {
        return count >= trials(arguments)
                ? 0
                : Beta.regularizedBeta(share(arguments), count + 1, trials(arguments) - count);
    }

    @Override
    public double sample(double[] arguments, RandomGenerator random) {
        return Variates.binomial(trials(arguments), share(arguments), random);
    }

    private static double trials(double[] arguments) {
        return Math.max(0, arguments[0]);
    }

    private static double share(double[] arguments) {
        return Math.max(0, Math.min(1, arguments[1]));
    }
}
