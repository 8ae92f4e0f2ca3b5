package org.entromatch.forward.internal.prior;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.expression.Expr;

/**
 * A prior as written: its arguments in the language's order, and its truncation (infinite where there is none).
 *
 * @param arguments at the model's own values
 * @param formulas the arguments in terms of estimated parameters; empty where all are fixed
 * @param linearObjective whether the best point takes the density of the parameter, even if the prior is of its
 *     logarithm
 */
public record Prior(
        Kind kind, List<Double> arguments, double lower, double upper, List<Expr> formulas, boolean linearObjective) {
    private static final Set<String> POSITIVE = Set.of("sd", "sigma", "rate", "shape", "a", "b", "nu", "scale");
    private static final Set<String> SHAPES = Set.of("shape", "a", "b", "nu");

    public Prior(Kind kind, List<Double> arguments, double lower, double upper) {
        this(kind, arguments, lower, upper, List.of());
    }

    public Prior(Kind kind, List<Double> arguments, double lower, double upper, List<Expr> formulas) {
        this(kind, arguments, lower, upper, formulas, false);
    }

    /** Whether its arguments are estimated. */
    public boolean isHierarchical() {
        return !formulas.isEmpty();
    }

    public Prior map(UnaryOperator<Expr> rule) {
        return new Prior(
                kind, arguments, lower, upper, formulas.stream().map(rule).toList(), linearObjective);
    }

    /** The prior's family, with the names of its arguments. */
    public enum Kind {
        NORMAL("m sd"),
        LOGNORMAL("mu sigma"),
        UNIFORM("lo hi"),
        LOGUNIFORM("lo hi"),
        HALFNORMAL("sd"),
        EXPONENTIAL("rate"),
        GAMMA("shape rate"),
        BETA("a b"),
        STUDENT_T("nu m sd"),
        LAPLACE("m scale"),
        LOGLAPLACE("mu scale"),
        RAYLEIGH("scale"),
        /** Of a correlation r, with a density in proportion to {@code (1 - r²)^(shape - 1)}. */
        LKJ("shape");

        private final String arguments;

        Kind(String arguments) {
            this.arguments = arguments;
        }

        public List<String> argumentNames() {
            return List.of(arguments.split(" "));
        }

        /** The name in the model language. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What is wrong with the arguments or the truncation, if anything. */
    public Optional<String> fault() {
        List<String> names = kind.argumentNames();
        for (int i = 0; i < names.size(); i++) {
            double value = arguments.get(i);
            boolean positive = POSITIVE.contains(names.get(i)) || kind == Kind.LOGUNIFORM;
            if (!Double.isFinite(value) || (positive && value <= 0)) {
                return Optional.of("the prior's " + names.get(i) + " must be " + (positive ? "positive" : "finite")
                        + ", but is " + Numbers.exact(value) + ".");
            }
            if (SHAPES.contains(names.get(i)) && value > Limits.PRIOR_SHAPE) {
                return Optional.of("the prior's " + names.get(i) + " is above the limit of " + Limits.PRIOR_SHAPE
                        + ". Use a normal prior.");
            }
        }
        if (names.get(0).equals("lo") && arguments.get(0) >= arguments.get(1)) {
            return Optional.of("the prior's lo must be below its hi.");
        }
        return lowest() < highest() ? Optional.empty() : Optional.of("the truncation leaves nothing of the prior.");
    }

    public double lowest() {
        return Math.max(
                lower,
                switch (kind) {
                    case NORMAL, STUDENT_T, LAPLACE -> Double.NEGATIVE_INFINITY;
                    case UNIFORM, LOGUNIFORM -> arguments.get(0);
                    case LKJ -> -1.0;
                    default -> 0.0;
                });
    }

    public double highest() {
        return Math.min(
                upper,
                switch (kind) {
                    case UNIFORM, LOGUNIFORM -> arguments.get(1);
                    case BETA, LKJ -> 1.0;
                    default -> Double.POSITIVE_INFINITY;
                });
    }

    public boolean allows(double value) {
        return value >= lowest() && value <= highest() && (value > 0 || !isLogScale());
    }

    /** Whether the prior is stated for the parameter's logarithm. */
    boolean isLogScale() {
        return kind == Kind.LOGNORMAL || kind == Kind.LOGUNIFORM || kind == Kind.LOGLAPLACE;
    }
}
