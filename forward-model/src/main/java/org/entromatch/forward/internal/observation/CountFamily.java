package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.Optional;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;

/** A family of whole numbers from zero on. */
interface CountFamily extends ObservationModel {
    /** A tail's probability below this has lost its digits. */
    double UNDERFLOW = 1e-290;

    /** The probability of this count or fewer. */
    double atMost(double count, double[] arguments);

    /** The probability of more than this count. */
    double above(double count, double[] arguments);

    @Override
    default boolean isCount() {
        return true;
    }

    @Override
    default double logCdf(double value, double[] arguments) {
        double count = Math.floor(value);
        return count < 0 ? Double.NEGATIVE_INFINITY : logTail(atMost(count, arguments), count, -1, arguments);
    }

    @Override
    default double logSurvival(double value, double[] arguments) {
        double count = Math.floor(value);
        return count < 0 ? 0 : logTail(above(count, arguments), count + 1, 1, arguments);
    }

    /** Where a tail underflows its terms fall fast, and are summed outwards from the first. */
    private double logTail(double direct, double first, int step, double[] arguments) {
        if (direct > UNDERFLOW) {
            return Math.log(direct);
        }
        double leading = logDensity(first, arguments);
        double total = 1;
        double term = Double.isFinite(leading) ? 1 : 0;
        for (double count = first + step; term > 1e-16 && Math.abs(count - first) < 1e5; count += step) {
            term = Math.exp(logDensity(count, arguments) - leading);
            total += term;
        }
        return leading + Math.log(total);
    }

    /** A formula for a count's log probability, which is not a number where the value is no count. */
    static Optional<Expr> ofCount(Expr value, Expr logProbability) {
        Expr isCount = Exprs.of(Op.EQUAL, abs(value), Exprs.of(Op.FLOOR, value));
        Expr logFactorial = Exprs.of(Op.LOG_GAMMA, add(value, Exprs.ONE));
        return Optional.of(sub(logProbability, ifElse(isCount, logFactorial, constant(Double.NaN))));
    }

    static boolean isPossible(double value) {
        return value >= 0 && value == Math.rint(value);
    }

    /** {@code factor log(x)}, which is zero where the factor is. */
    static double timesLog(double factor, double x) {
        return factor == 0 ? 0 : factor * Math.log(x);
    }

    /** {@code factor / x}, likewise. */
    static double over(double factor, double x) {
        return factor == 0 ? 0 : factor / x;
    }
}
