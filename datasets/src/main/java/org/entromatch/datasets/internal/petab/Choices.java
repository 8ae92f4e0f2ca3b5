package org.entromatch.datasets.internal.petab;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;

/**
 * One formula for a quantity that differs between periods or measurements, so that they can share compiled code. It
 * reads two inputs: a number, and the position of a choice between that number and some formulas.
 */
final class Choices {
    private final String name;
    private final Map<Expr, Integer> positions = new LinkedHashMap<>();

    Choices(String name, List<Expr> values) {
        this.name = name;
        values.forEach(value -> positions.putIfAbsent(option(value), positions.size()));
    }

    static List<Network.Input> inputs(String name) {
        return List.of(new Network.Input(name, 0), new Network.Input("#choice." + name, 0));
    }

    Expr formula() {
        return among(List.copyOf(positions.keySet()), 0, positions.size());
    }

    /** Sets the two inputs, from this position on, so that the formula gives one of the values. */
    void select(Expr value, double[] inputs, int first) {
        inputs[first] = value.isConstant() ? value.value() : 0;
        inputs[first + 1] = Objects.requireNonNull(positions.get(option(value)));
    }

    private Expr option(Expr value) {
        return value.isConstant() ? symbol(name) : value;
    }

    private Expr among(List<Expr> options, int from, int to) {
        int middle = (from + to) / 2;
        return to - from == 1
                ? options.get(from)
                : ifElse(
                        less(symbol(inputs(name).get(1).name()), constant(middle)),
                        among(options, from, middle),
                        among(options, middle, to));
    }
}
