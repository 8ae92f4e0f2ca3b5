package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.entromatch.forward.internal.expression.Expr;

/** A positive value whose logarithm belongs to the family {@link #onScale}. */
interface LogScaleFamily extends ObservationModel {
    @Override
    default String name() {
        return "log" + onScale().name();
    }

    @Override
    default List<Argument> arguments() {
        return List.of(Argument.real("mu"), onScale().arguments().get(1));
    }

    @Override
    default WorkingScale scale() {
        return WorkingScale.LOG;
    }

    @Override
    default double logDensity(double value, double[] arguments) {
        return value > 0
                ? onScale().logDensity(Math.log(value), arguments) - Math.log(value)
                : Double.NEGATIVE_INFINITY;
    }

    @Override
    default Optional<Expr> logDensity(Expr value, List<Expr> arguments) {
        return onScale().logDensity(log(value), arguments).map(density -> sub(density, log(value)));
    }

    @Override
    default double logCdf(double value, double[] arguments) {
        return value > 0 ? onScale().logCdf(Math.log(value), arguments) : Double.NEGATIVE_INFINITY;
    }

    @Override
    default double sample(double[] arguments, RandomGenerator random) {
        return Math.exp(onScale().sample(arguments, random));
    }

    @Override
    default void score(double value, double[] arguments, double[] derivatives) {
        onScale().score(Math.log(value), arguments, derivatives);
    }

    @Override
    default double logSurvival(double value, double[] arguments) {
        return value > 0 ? onScale().logSurvival(Math.log(value), arguments) : 0;
    }
}
