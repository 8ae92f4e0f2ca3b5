package org.entromatch.inference.internal.likelihood;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.entromatch.datasets.internal.petab.Observation;
import org.entromatch.forward.internal.closure.Closure;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/**
 * The log density of one measurement. PEtab's noise is added to the variance that the model itself gives the
 * transformed observable. For Laplace noise the sum is taken as Laplace again, with the summed variance. Without
 * intrinsic noise both are PEtab's own densities.
 */
final class PetabScores {
    static final int LOG_DENSITY = 0;
    static final int SIMULATED = 1;
    private static final Expr MEASURED = symbol("#measured");

    private PetabScores() {}

    /** A function of the trajectory's state, the observation's numbers and the measured value, in that order. */
    static CompiledFunction compile(Observation observation, Dynamics dynamics) {
        List<Expr> extra = Stream.concat(observation.numbers().stream(), Stream.of(MEASURED))
                .toList();
        return dynamics.compile(
                closure -> List.of(logDensity(observation, closure), closure.average(observation.value())), extra);
    }

    private static Expr logDensity(Observation observation, Closure closure) {
        boolean logarithmic = observation.logBase() > 0;
        double perUnit = logarithmic ? Math.log(observation.logBase()) : 1;
        UnaryOperator<Expr> transform = value -> logarithmic ? mul(1 / perUnit, log(value)) : value;
        Expr signal = transform.apply(observation.value());
        Expr residual = sub(transform.apply(MEASURED), closure.average(signal));
        Expr intrinsic = closure.gaussian().hasCovariance() ? closure.covariance(signal, signal) : Exprs.ZERO;
        Expr squaredScale =
                add(closure.average(square(observation.scale())), mul(observation.laplace() ? 0.5 : 1, intrinsic));
        Expr surprise = observation.laplace()
                ? add(mul(0.5, log(mul(4, squaredScale))), div(abs(residual), sqrt(squaredScale)))
                : mul(0.5, add(log(mul(2 * Math.PI, squaredScale)), div(square(residual), squaredScale)));
        return neg(logarithmic ? add(surprise, log(mul(perUnit, MEASURED))) : surprise);
    }
}
