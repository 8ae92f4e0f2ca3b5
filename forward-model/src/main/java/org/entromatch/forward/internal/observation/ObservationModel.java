package org.entromatch.forward.internal.observation;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.square;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.expression.Expr;

/**
 * A family of distributions by which a measurement, or an initial value, scatters. A new family is one more
 * implementation, listed in {@link ObservationModels}. Arrays and lists of arguments follow {@link #arguments}.
 */
public interface ObservationModel {
    /**
     * One argument of the family.
     *
     * @param magnitude what messages call it if it cannot be negative; otherwise empty
     */
    record Argument(String name, String magnitude) {
        static final Argument SD = new Argument("sd", "a standard deviation");

        static Argument real(String name) {
            return new Argument(name, "");
        }
    }

    /** The name in the model language. */
    String name();

    List<Argument> arguments();

    /** Whether the family has a member with these arguments. */
    default boolean allows(double[] arguments) {
        return IntStream.range(0, arguments.length)
                .allMatch(i ->
                        arguments().get(i).magnitude().isEmpty() ? !Double.isNaN(arguments[i]) : arguments[i] >= 0);
    }

    /** The mean as a formula, which the moment equations average over the state. */
    Expr mean(List<Expr> arguments);

    Expr variance(List<Expr> arguments);

    double mean(double[] arguments);

    double variance(double[] arguments);

    /** The log density, or for a count the log probability. */
    double logDensity(double value, double[] arguments);

    /** The same as a formula, which lanes can compute. Where there is none or it is not a number, that method serves. */
    default Optional<Expr> logDensity(Expr value, List<Expr> arguments) {
        return Optional.empty();
    }

    /** Sets the derivatives of {@link #logDensity} by the arguments, where it is finite. */
    void score(double value, double[] arguments, double[] derivatives);

    /** The log probability of this value or a smaller one. */
    double logCdf(double value, double[] arguments);

    /** The log probability of a greater value, which keeps its precision far out in that tail. */
    double logSurvival(double value, double[] arguments);

    double sample(double[] arguments, RandomGenerator random);

    /** The scale on which a Gaussian stands in for the family. */
    default WorkingScale scale() {
        return WorkingScale.LINEAR;
    }

    /** The family of a value on that scale, with the same arguments. */
    default ObservationModel onScale() {
        return this;
    }

    /** Whether its values are whole numbers from zero on. */
    default boolean isCount() {
        return false;
    }

    default boolean isGaussian() {
        return false;
    }

    /**
     * The log density of a residual whose variance holds the state's as well as the error's. It is Gaussian unless the
     * family has a member of any variance.
     */
    default Expr matchedLogDensity(Expr residual, Expr variance) {
        return mul(-0.5, add(log(mul(2 * Math.PI, variance)), div(square(residual), variance)));
    }
}
