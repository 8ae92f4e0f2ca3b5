package org.entromatch.forward.internal.sbml;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.pow;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;

/** Reads SBML's subset of MathML. Calls of the model's function definitions are put in place. */
final class MathMl {
    /** As SBML Level 3 defines it. */
    static final double AVOGADRO = 6.02214179e23;

    private static final String RATE_OF = "#rateOf.";

    private final Map<String, Xml> functions = new HashMap<>();
    private final Map<String, Expr> globals;
    private final Set<Expr> different = new HashSet<>();
    private int elements;
    private int depth;

    /** The globals may still be filled in, until the first formula is read. */
    MathMl(List<Xml> functionDefinitions, Map<String, Expr> globals) {
        this.globals = globals;
        functionDefinitions.forEach(definition -> functions.put(definition.required("id"), definition));
    }

    /** The symbol that stands for a quantity's rate of change. */
    static Expr rateOf(Expr quantity) {
        return symbol(RATE_OF + quantity.name());
    }

    /** The formula of a rule, a law or the like. Level 3 Version 2 lets it be absent. */
    Optional<Expr> of(Xml owner, Map<String, Expr> locals) {
        return owner.child("math").filter(math -> !math.children().isEmpty()).map(math -> read(only(math), locals));
    }

    private static Xml only(Xml parent) {
        if (parent.children().size() != 1) {
            throw parent.error("<" + parent.name() + "> must hold one expression.");
        }
        return parent.children().get(0);
    }

    private Expr read(Xml element, Map<String, Expr> locals) {
        if (++depth > Limits.XML_DEPTH) {
            throw element.error("this formula is nested more than " + Limits.XML_DEPTH
                    + " deep, or its functions call each other in a circle.");
        }
        if (++elements > Limits.TERMS || different.size() > Limits.DIFFERENT_TERMS) {
            throw element.error("with their functions put in place, the formulas have more than "
                    + (elements > Limits.TERMS
                            ? Limits.TERMS + " terms."
                            : Limits.DIFFERENT_TERMS + " different terms."));
        }
        Expr value =
                switch (element.name()) {
                    case "apply" -> apply(element, locals);
                    case "piecewise" -> piecewise(element, locals);
                    case "semantics" -> read(only(element), locals);
                    default -> leaf(element, locals);
                };
        depth--;
        different.addAll(Graphs.topological(List.of(value), different::contains));
        return value;
    }

    private Expr leaf(Xml element, Map<String, Expr> locals) {
        return switch (element.name()) {
            case "ci" -> {
                String id = element.text().toString().strip();
                Expr meaning = locals.getOrDefault(id, globals.get(id));
                if (meaning == null) {
                    throw element.error("unknown id '" + id + "'." + Spelling.suggestion(id, globals.keySet()));
                }
                yield meaning;
            }
            case "cn" -> constant(number(element));
            case "true" -> Exprs.ONE;
            case "false" -> Exprs.ZERO;
            case "pi" -> constant(Math.PI);
            case "exponentiale" -> constant(Math.E);
            case "infinity" -> constant(Double.POSITIVE_INFINITY);
            case "notanumber" -> constant(Double.NaN);
            default ->
                switch (operatorName(element)) {
                    case "time" -> Exprs.TIME;
                    case "avogadro" -> constant(AVOGADRO);
                    default -> throw unsupported(element);
                };
        };
    }

    private static String operatorName(Xml element) {
        if (!element.name().equals("csymbol")) {
            return element.name();
        }
        String address = element.required("definitionURL");
        return address.substring(address.lastIndexOf('/') + 1);
    }

    private static InputException unsupported(Xml element) {
        return element.error("the MathML function or symbol '" + operatorName(element) + "' is not supported.");
    }

    private static double number(Xml element) {
        String[] parts = element.text().toString().strip().split("\\s+", -1);
        String type = element.attribute("type").orElse("real");
        if (parts.length != (type.equals("rational") || type.equals("e-notation") ? 2 : 1)
                || !element.attribute("base").orElse("10").equals("10")) {
            throw element.error("'" + String.join(" ", parts) + "' is not a decimal number of type " + type + ".");
        }
        return type.equals("rational")
                ? element.parseNumber(parts[0]) / element.parseNumber(parts[1])
                : element.parseNumber(String.join("e", parts));
    }

    /** Where no piece holds and there is no otherwise, SBML leaves the value open. Here it is zero. */
    private Expr piecewise(Xml element, Map<String, Expr> locals) {
        Optional<Xml> otherwise = element.child("otherwise");
        Expr value = otherwise.isPresent() ? read(only(otherwise.get()), locals) : Exprs.ZERO;
        for (int i = element.children().size() - 1; i >= 0; i--) {
            Xml piece = element.children().get(i);
            if (piece.name().equals("piece") && piece.children().size() == 2) {
                value = ifElse(
                        read(piece.children().get(1), locals),
                        read(piece.children().get(0), locals),
                        value);
            } else if (!piece.name().equals("otherwise")) {
                throw piece.error("expected a <piece> with a value and a condition.");
            }
        }
        return value;
    }

    private Expr apply(Xml element, Map<String, Expr> locals) {
        if (element.children().isEmpty()) {
            throw element.error("<apply> is empty.");
        }
        Xml operator = element.children().get(0);
        if (element.children().size() == 1 && Set.of("apply", "piecewise", "cn").contains(operator.name())) {
            // Some writers wrap an expression in an apply of its own, and libSBML reads that.
            return read(operator, locals);
        }
        List<Expr> arguments = new ArrayList<>();
        Expr qualifier = constant(operator.name().equals("log") ? 10 : 2);
        for (Xml child : element.children().subList(1, element.children().size())) {
            if (child.name().equals("logbase") || child.name().equals("degree")) {
                qualifier = read(only(child), locals);
            } else {
                arguments.add(read(child, locals));
            }
        }
        return operator.name().equals("ci") ? call(operator, arguments) : operate(operator, arguments, qualifier);
    }

    private Expr call(Xml callee, List<Expr> arguments) {
        String id = callee.text().toString().strip();
        Xml definition = functions.get(id);
        if (definition == null) {
            throw callee.error("unknown function '" + id + "'." + Spelling.suggestion(id, functions.keySet()));
        }
        List<Xml> parts = definition
                .child("math")
                .map(math -> math.child("semantics").orElse(math))
                .flatMap(math -> math.child("lambda"))
                .map(Xml::children)
                .filter(children -> !children.isEmpty())
                .orElseThrow(() -> definition.error("the function '" + id + "' has no body."));
        requireCount(callee, arguments, parts.size() - 1);
        Map<String, Expr> bound = new HashMap<>();
        for (int i = 0; i < arguments.size(); i++) {
            bound.put(only(parts.get(i)).text().toString().strip(), arguments.get(i));
        }
        return read(parts.get(arguments.size()), bound);
    }

    private static void requireCount(Xml operator, List<Expr> arguments, int expected) {
        if (arguments.size() != expected) {
            String name =
                    operator.name().equals("ci") ? operator.text().toString().strip() : operatorName(operator);
            throw operator.error(
                    "'" + name + "' is given " + arguments.size() + " arguments, but takes " + expected + ".");
        }
    }

    private static Expr operate(Xml operator, List<Expr> x, Expr qualifier) {
        String name = operatorName(operator);
        return switch (name) {
            case "plus" -> Exprs.sum(x);
            case "times" -> x.stream().reduce(Exprs.ONE, Exprs::mul);
            case "and" -> x.stream().reduce(Exprs::and).orElse(Exprs.ONE);
            case "or" -> x.stream().reduce(Exprs::or).orElse(Exprs.ZERO);
            case "xor" ->
                x.stream().reduce((a, b) -> ifElse(a, Exprs.not(b), b)).orElse(Exprs.ZERO);
            case "min", "max" ->
                x.stream()
                        .reduce(name.equals("min") ? Exprs::min : Exprs::max)
                        .orElseThrow(() -> operator.error("'" + name + "' has no arguments."));
            case "eq" -> neighbours(x, (a, b) -> Exprs.of(Op.EQUAL, a, b));
            case "lt" -> neighbours(x, Exprs::less);
            case "leq" -> neighbours(x, Exprs::lessEqual);
            case "gt" -> neighbours(x, (a, b) -> less(b, a));
            case "geq" -> neighbours(x, (a, b) -> Exprs.lessEqual(b, a));
            case "minus" -> x.size() == 1 ? neg(x.get(0)) : binary(operator, x, Exprs::sub);
            case "divide" -> binary(operator, x, Exprs::div);
            case "power" -> binary(operator, x, (a, b) -> a.is(Math.E) ? exp(b) : pow(a, b));
            case "neq" -> binary(operator, x, (a, b) -> Exprs.not(Exprs.of(Op.EQUAL, a, b)));
            case "implies" -> binary(operator, x, (a, b) -> Exprs.or(Exprs.not(a), b));
            case "quotient" -> binary(operator, x, Elementary::quotient);
            case "rem" -> binary(operator, x, (a, b) -> sub(a, mul(b, Elementary.quotient(a, b))));
            case "delay" -> throw operator.error("delays (the csymbol 'delay') are not supported.");
            default -> unary(operator, x, qualifier);
        };
    }

    private static Expr unary(Xml operator, List<Expr> arguments, Expr qualifier) {
        Expr x = arguments.isEmpty() ? Exprs.ZERO : arguments.get(0);
        Expr value =
                switch (operatorName(operator)) {
                    case "log" -> Elementary.logarithm(x, qualifier);
                    case "root" -> Elementary.root(x, qualifier);
                    case "rateOf" -> x.op() == Op.SYMBOL ? rateOf(x) : null;
                    default -> Elementary.apply(operator.name(), x);
                };
        if (value == null) {
            throw unsupported(operator);
        }
        requireCount(operator, arguments, 1);
        return value;
    }

    private static Expr binary(Xml operator, List<Expr> arguments, BinaryOperator<Expr> operation) {
        requireCount(operator, arguments, 2);
        return operation.apply(arguments.get(0), arguments.get(1));
    }

    private static Expr neighbours(List<Expr> x, BinaryOperator<Expr> relation) {
        return IntStream.range(1, x.size())
                .mapToObj(i -> relation.apply(x.get(i - 1), x.get(i)))
                .reduce(Exprs::and)
                .orElse(Exprs.ONE);
    }
}
