package org.entromatch.forward.internal.dynamics;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Knots;
import org.entromatch.forward.internal.network.Network;

/**
 * Interpolated inputs. From a row on, such an input is {@code u + slope (t - knot)}, where the knot is that row's time.
 * The slopes and the knot are slots that follow the inputs.
 */
final class Ramps {
    private static final Expr KNOT = symbol("#knot");

    private final List<Network.Input> inputs;
    private final int[] linear;

    /** The inputs that have a table, and the chooser of each. */
    private final int[] tabled;

    private final int[] choosers;

    Ramps(List<Network.Input> inputs) {
        this.inputs = inputs;
        linear = IntStream.range(0, inputs.size())
                .filter(i -> inputs.get(i).kind() == Network.Input.Kind.LINEAR)
                .toArray();
        tabled = IntStream.range(0, inputs.size())
                .filter(i -> !inputs.get(i).courses().isEmpty())
                .toArray();
        choosers = Arrays.stream(tabled)
                .map(i -> inputs.indexOf(inputs.get(i).chooser()))
                .toArray();
    }

    /** The same slots from a time on, with the tables' values. Before a steady start only some inputs act. */
    double[] at(double[] given, double time, boolean beforeStart) {
        if (tabled.length == 0) {
            return given;
        }
        double[] slots = given.clone();
        if (linear.length > 0) {
            for (int k = 0; k < linear.length; k++) {
                slots[linear[k]] += slots[inputs.size() + k] * (time - slots[slots.length - 1]);
            }
            slots[slots.length - 1] = time;
        }
        for (int k = 0; k < tabled.length; k++) {
            Network.Input input = inputs.get(tabled[k]);
            if (slots[choosers[k]] >= 0 && (input.beforeStart() || !beforeStart)) {
                Knots course = input.courses().get((int) slots[choosers[k]]);
                int ramp = Arrays.binarySearch(linear, tabled[k]);
                slots[tabled[k]] = course.at(time, ramp >= 0);
                if (ramp >= 0) {
                    slots[inputs.size() + ramp] = course.slope(time);
                }
            }
        }
        return slots;
    }

    /** The next time at which a table changes an input or its slope; else infinity. */
    double nextKnot(double[] slots, double time) {
        double next = Double.POSITIVE_INFINITY;
        for (int k = 0; k < tabled.length; k++) {
            if (slots[choosers[k]] >= 0) {
                next = Math.min(
                        next,
                        inputs.get(tabled[k])
                                .courses()
                                .get((int) slots[choosers[k]])
                                .after(time));
            }
        }
        return next;
    }

    List<Expr> slots() {
        return linear.length == 0
                ? List.of()
                : Stream.concat(Arrays.stream(linear).mapToObj(this::slope), Stream.of(KNOT))
                        .toList();
    }

    /** The expression with each such input as its ramp. One that has the ramps already stays as it is. */
    Expr inPlace(Expr root) {
        if (linear.length == 0 || Graphs.symbols(root).contains(KNOT)) {
            return root;
        }
        Map<Expr, Expr> ramps = new HashMap<>();
        for (int i : linear) {
            Expr level = symbol(inputs.get(i).name());
            ramps.put(level, add(level, mul(slope(i), sub(Exprs.TIME, KNOT))));
        }
        return Graphs.substitute(root, ramps);
    }

    /** The slots of inputs that stay level. */
    double[] level(double[] values) {
        return linear.length == 0 ? values : Arrays.copyOf(values, values.length + linear.length + 1);
    }

    /** The slots from a row on. */
    double[] from(Protocol protocol, int row) {
        double[] slots = level(protocol.inputs()[row]);
        double[] times = protocol.times();
        if (linear.length > 0 && row + 1 < times.length && times[row + 1] > times[row]) {
            for (int k = 0; k < linear.length; k++) {
                slots[inputs.size() + k] =
                        (protocol.inputs()[row + 1][linear[k]] - slots[linear[k]]) / (times[row + 1] - times[row]);
            }
            slots[slots.length - 1] = times[row];
        }
        return slots;
    }

    private Expr slope(int input) {
        return symbol("#slope." + inputs.get(input).name());
    }
}
