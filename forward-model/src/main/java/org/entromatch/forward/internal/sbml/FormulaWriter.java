package org.entromatch.forward.internal.sbml;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;

/** Writes expressions in the model language, with no more brackets than they need. */
final class FormulaWriter {
    /** A part longer than this gets a name, if it is used again or the line would grow unreadable. */
    private static final int SHARED_LENGTH = 100;

    private static final int LONGEST = 400;

    private enum Binding {
        OR,
        AND,
        NOT,
        COMPARISON,
        SUM,
        PRODUCT,
        SIGN,
        POWER,
        ATOM
    }

    private record Text(String text, Binding binding) {
        String within(Binding needed) {
            return binding.compareTo(needed) < 0 ? "(" + text + ")" : text;
        }
    }

    private final UnaryOperator<String> names;
    private final Set<String> parameters;
    private final UnaryOperator<String> namePart;
    private final Map<Expr, Text> written = new HashMap<>();

    /** {@code namePart} declares a long part, given its text, and returns its name. */
    FormulaWriter(UnaryOperator<String> names, Set<String> parameters, UnaryOperator<String> namePart) {
        this.names = names;
        this.parameters = parameters;
        this.namePart = namePart;
    }

    String write(Expr root) {
        return textOf(root).text();
    }

    /** Fit to stand before a '*'. */
    String factor(Expr root) {
        return textOf(root).within(Binding.PRODUCT);
    }

    String atom(Expr root) {
        return textOf(root).within(Binding.ATOM);
    }

    private Text textOf(Expr root) {
        Text known = written.get(root);
        if (known != null) {
            return known;
        }
        List<Expr> nodes = Graphs.topological(List.of(root), written::containsKey);
        Map<Expr, Integer> uses = new HashMap<>();
        nodes.forEach(node -> node.args().forEach(arg -> uses.merge(arg, 1, Integer::sum)));
        for (Expr node : nodes) {
            Text text = compose(node);
            boolean named = !node.args().isEmpty()
                    && !node.equals(root)
                    && text.text().length() > (uses.getOrDefault(node, 0) > 1 ? SHARED_LENGTH : LONGEST);
            written.put(node, named ? new Text(namePart.apply(text.text()), Binding.ATOM) : text);
        }
        return textOf(root);
    }

    private Text compose(Expr node) {
        return switch (node.op()) {
            case CONSTANT -> new Text(number(node.value()), node.value() < 0 ? Binding.SIGN : Binding.ATOM);
            case SYMBOL -> new Text(node.equals(Exprs.TIME) ? "t" : names.apply(node.name()), Binding.ATOM);
            case ADD -> infix(node.arg(0), " + ", node.arg(1), Binding.SUM, Binding.SUM, Binding.SUM);
            case SUB -> infix(node.arg(0), " - ", node.arg(1), Binding.SUM, Binding.SUM, Binding.PRODUCT);
            case MUL -> {
                int first = rank(node.arg(0)) <= rank(node.arg(1)) ? 0 : 1;
                yield infix(
                        node.arg(first), "*", node.arg(1 - first), Binding.PRODUCT, Binding.PRODUCT, Binding.PRODUCT);
            }
            case DIV -> infix(node.arg(0), "/", node.arg(1), Binding.PRODUCT, Binding.PRODUCT, Binding.POWER);
            case POW -> infix(node.arg(0), "^", node.arg(1), Binding.POWER, Binding.ATOM, Binding.ATOM);
            case NEG -> new Text("-" + factor(node.arg(0)), Binding.SUM);
            case LESS -> comparison(node, " < ", " > ");
            case LESS_EQUAL -> comparison(node, " <= ", " >= ");
            case EQUAL -> comparison(node, " == ", " == ");
            case IF -> choice(node);
            default -> call(node);
        };
    }

    /** The language has no infinity, so the largest power of ten stands in. */
    static String number(double value) {
        if (Double.isNaN(value)) {
            throw new InputException("the model uses NaN, which the model language cannot express.");
        }
        return Numbers.exact(Double.isInfinite(value) ? Math.copySign(1e308, value) : value);
    }

    /** Numbers come first in a product, then parameters, as people write rate laws. */
    private int rank(Expr factor) {
        if (factor.isConstant()) {
            return 0;
        }
        return Graphs.symbols(factor).stream().allMatch(symbol -> parameters.contains(symbol.name())) ? 1 : 2;
    }

    private Text infix(Expr a, String sign, Expr b, Binding whole, Binding left, Binding right) {
        return new Text(textOf(a).within(left) + sign + textOf(b).within(right), whole);
    }

    private Text comparison(Expr node, String sign, String mirrored) {
        int first = node.arg(0).isConstant() || node.arg(1).equals(Exprs.TIME) ? 1 : 0;
        return infix(
                node.arg(first),
                first == 0 ? sign : mirrored,
                node.arg(1 - first),
                Binding.COMPARISON,
                Binding.SUM,
                Binding.SUM);
    }

    private Text choice(Expr node) {
        Expr condition = node.arg(0);
        if (node.arg(1).is(0) && node.arg(2).is(1)) {
            return new Text("not " + atom(condition), Binding.NOT);
        }
        if (isTruthOf(node.arg(1)) && node.arg(2).is(0)) {
            return infix(condition, " and ", node.arg(1).arg(0), Binding.AND, Binding.AND, Binding.AND);
        }
        if (node.arg(1).is(1) && isTruthOf(node.arg(2))) {
            return infix(condition, " or ", node.arg(2).arg(0), Binding.OR, Binding.OR, Binding.OR);
        }
        return call(node);
    }

    private static boolean isTruthOf(Expr node) {
        return node.op() == Op.IF && node.arg(1).is(1) && node.arg(2).is(0);
    }

    private Text call(Expr node) {
        String arguments = node.args().stream().map(this::write).collect(Collectors.joining(", "));
        return new Text(node.op().name().toLowerCase(Locale.ROOT) + "(" + arguments + ")", Binding.ATOM);
    }
}
