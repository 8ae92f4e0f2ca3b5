package org.entromatch.forward.internal.dynamics;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.pow;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.network.Network;

/**
 * A network ready to compile: the parameters that will not change are folded into its expressions.
 *
 * @param free the parameters that stay variable, in the order of every parameter array
 */
public record Prepared(Network network, List<String> free, Timetable timetable) {
    public static Prepared of(Network source, List<String> free) {
        Map<Expr, Expr> fixed = new HashMap<>();
        for (Network.Parameter parameter : source.parameters()) {
            if (!free.contains(parameter.name())) {
                fixed.put(symbol(parameter.name()), constant(parameter.value()));
            }
        }
        List<Expr> states = source.stateSymbols();
        var ramps = new Ramps(source.inputs());
        Network network = source.map(root -> Graphs.rewrite(
                        List.of(ramps.inPlace(root)),
                        (original, node) -> fixed.getOrDefault(original, regularHill(node, states)))
                .get(0));
        List<Expr> given = Stream.of(
                        Stream.concat(free.stream(), source.inputs().stream().map(Network.Input::name))
                                .map(Exprs::symbol),
                        ramps.slots().stream(),
                        source.timing().slots().stream())
                .flatMap(each -> each)
                .toList();
        return new Prepared(network, List.copyOf(free), new Timetable(network, given));
    }

    /** Turns {@code a/(c + (K/x)^n)} into the equal form in {@code (x/K)^n}, which has derivatives at x = 0. */
    private static Expr regularHill(Expr node, List<Expr> states) {
        if (node.op() != Op.DIV || node.arg(1).op() != Op.ADD) {
            return node;
        }
        for (int side = 0; side < 2; side++) {
            Expr term = node.arg(1).arg(side);
            Expr ratio = term.op() == Op.POW ? term.arg(0) : term;
            Expr other = node.arg(1).arg(1 - side);
            if (ratio.op() == Op.DIV
                    && other.isConstant()
                    && Collections.disjoint(Graphs.symbols(ratio.arg(0)), states)
                    && !Collections.disjoint(Graphs.symbols(ratio.arg(1)), states)) {
                Expr inverse = pow(div(ratio.arg(1), ratio.arg(0)), term.op() == Op.POW ? term.arg(1) : Exprs.ONE);
                return div(mul(node.arg(0), inverse), add(mul(other, inverse), Exprs.ONE));
            }
        }
        return node;
    }

    /** Parameters, inputs, their {@link Ramps}, {@link Timing#slots}, then switches. */
    public List<Expr> slotSymbols() {
        return timetable.slotSymbols();
    }

    public Slots newSlots() {
        var slots = new Slots(slotSymbols().size());
        for (int i = stepSlot(); i < timetable.firstSwitch; i++) {
            slots.set(i, i == stepSlot() ? network.timing().step() : 1);
        }
        return slots;
    }

    /** In a model that has steps, the slot of their length. */
    int stepSlot() {
        return timetable.firstSwitch - network.timing().slots().size();
    }

    public CompiledFunction compile(List<Expr> outputs, List<Expr> variables) {
        return CompiledFunction.of(outputs, variables, slotSymbols());
    }

    /** The model's own values of the free parameters. */
    public double[] values() {
        Map<String, Double> byName = network.parameters().stream()
                .collect(Collectors.toMap(Network.Parameter::name, Network.Parameter::value));
        return free.stream().mapToDouble(byName::get).toArray();
    }

    public double[] defaultInputs() {
        return network.inputs().stream().mapToDouble(Network.Input::value).toArray();
    }

    public void requireNotBeforeStart(double time) {
        if (time < network.startTime()) {
            throw new InputException("the time " + Numbers.exact(time) + " lies before the model's start at "
                    + Numbers.exact(network.startTime()) + ". Use 'start at' to begin earlier.");
        }
    }
}
