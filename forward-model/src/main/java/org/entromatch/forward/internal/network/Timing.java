package org.entromatch.forward.internal.network;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/**
 * How a model starts, and how its time runs.
 *
 * @param steady whether the initial values only lead to the stationary or recurring state, in which the model starts
 * @param unsynchronised whether each cell starts at an age of its own within the period
 * @param step the longest step of a model that moves in steps; zero if time runs on continuously
 * @param gammaSds of each {@link #gammaNoise}
 */
public record Timing(double start, boolean steady, boolean unsynchronised, double step, List<Expr> gammaSds) {
    /** The length of the present step. Outside one it has the model's own. */
    public static final Expr STEP = Exprs.symbol("#step");

    /** A step may be longer than the model's by this share, so that rounded times add none. */
    public static final double SLACK = 1e-6;

    public static Timing continuous(double start, boolean steady) {
        return new Timing(start, steady, false, 0, List.of());
    }

    /** A random factor of a rate. Outside a step it has its mean of one. */
    public static Expr gammaNoise(int index) {
        return Exprs.symbol("#gamma" + index);
    }

    public static boolean isGammaNoise(Expr symbol) {
        return symbol.name().startsWith("#gamma");
    }

    public List<Expr> gammaNoises() {
        return IntStream.range(0, gammaSds.size()).mapToObj(Timing::gammaNoise).toList();
    }

    /** The length of a step and then the gamma noises, if the model has steps. */
    public List<Expr> slots() {
        return isStepped()
                ? Stream.concat(Stream.of(STEP), gammaNoises().stream()).toList()
                : List.of();
    }

    public boolean isStepped() {
        return step > 0;
    }

    /** Into how many equal steps an interval is cut. */
    public long steps(double interval) {
        return Math.max(1, (long) Math.ceil(interval / step * (1 - SLACK)));
    }

    Timing map(UnaryOperator<Expr> rule) {
        return new Timing(
                start, steady, unsynchronised, step, gammaSds.stream().map(rule).toList());
    }
}
