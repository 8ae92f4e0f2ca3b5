package org.entromatch.forward.internal.sbml;

import static org.entromatch.forward.internal.expression.Exprs.constant;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.jspecify.annotations.Nullable;

/** Whether two triggers ever turn true at the same instant of a run that starts at time 0. */
final class Coincidence {
    private Coincidence() {}

    /** A trigger in terms of time and parameters. */
    record Trigger(Expr condition, boolean firesAtStart) {}

    /** A trigger that turns true at a time, or with {@code justAfter}, as {@code t > 1} does. */
    private record Instant(double time, boolean justAfter) {}

    /** It cannot be ruled out if a trigger has a time that is not yet known, or does more than compare time with constants. */
    static boolean isPossible(Trigger one, Trigger other, ToDoubleFunction<Expr> fixedValue) {
        Set<Instant> first = instants(one, fixedValue);
        Set<Instant> second = instants(other, fixedValue);
        return first == null || second == null || !Collections.disjoint(first, second);
    }

    private static @Nullable Set<Instant> instants(Trigger trigger, ToDoubleFunction<Expr> fixedValue) {
        Set<Double> thresholds = new HashSet<>(Set.of(0.0));
        for (Expr node : Graphs.topological(List.of(trigger.condition()))) {
            int side = node.args().indexOf(Exprs.TIME);
            if (side >= 0) {
                boolean compares =
                        node.op().isPiecewiseConstant() && node.args().size() == 2;
                thresholds.add(compares ? fixedValue.applyAsDouble(node.arg(1 - side)) + 0.0 : Double.NaN);
            }
        }
        DoubleUnaryOperator at = time ->
                fixedValue.applyAsDouble(Graphs.substitute(trigger.condition(), Map.of(Exprs.TIME, constant(time))));
        if (thresholds.contains(Double.NaN) || Double.isNaN(at.applyAsDouble(0))) {
            return null;
        }
        Set<Instant> instants = new HashSet<>();
        for (double time : thresholds) {
            boolean before = time == 0 ? !trigger.firesAtStart() : at.applyAsDouble(Math.nextDown(time)) != 0;
            boolean now = at.applyAsDouble(time) != 0;
            if (time >= 0 && (now ? !before : at.applyAsDouble(Math.nextUp(time)) != 0)) {
                instants.add(new Instant(time, !now));
            }
        }
        return instants;
    }
}
