package org.entromatch.forward.internal.observation;

import java.util.List;
import java.util.function.UnaryOperator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/** How an initial value or a measurement scatters: a family, with formulas for its arguments. */
public record Law(ObservationModel family, List<Expr> arguments) {
    public static Law of(ObservationModel family, Expr... arguments) {
        return new Law(family, List.of(arguments));
    }

    public static Law exact(Expr value) {
        return of(ObservationModels.EXACT, value);
    }

    public boolean isExact() {
        return family.equals(ObservationModels.EXACT);
    }

    /** Whether it is normal or lognormal, and so a function of one standard normal. */
    public boolean isNormalOnScale() {
        return family.onScale().equals(ObservationModels.NORMAL);
    }

    /** The value of such a law, given that standard normal. */
    public Expr ofNormal(Expr normal) {
        return family.scale().invert(Exprs.add(arguments.get(0), Exprs.mul(arguments.get(1), normal)));
    }

    public Expr mean() {
        return family.mean(arguments);
    }

    public Expr variance() {
        return family.variance(arguments);
    }

    /** The law of the value on its family's {@link WorkingScale}. */
    public Law onScale() {
        return new Law(family.onScale(), arguments);
    }

    /** The value whose image is the mean on the working scale: the mean itself, or a geometric mean. */
    public Expr typical() {
        return family.scale().invert(onScale().mean());
    }

    public Law map(UnaryOperator<Expr> rule) {
        return new Law(family, arguments.stream().map(rule).toList());
    }
}
