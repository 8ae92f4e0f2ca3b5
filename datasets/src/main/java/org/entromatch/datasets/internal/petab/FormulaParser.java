package org.entromatch.datasets.internal.petab;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.min;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.pow;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.language.Builtins;
import org.entromatch.forward.internal.sbml.Elementary;
import org.jspecify.annotations.Nullable;

/** Parses PEtab's mathematical expressions, and the {@code **} and short function names of version 1 problems. */
final class FormulaParser {
    private static final Pattern TOKEN =
            Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?|[A-Za-z_]\\w*|\\*\\*|&&|\\|\\||[<>=!]=|\\S");
    /** From the loosest to the tightest. */
    private static final List<Set<String>> LEVELS =
            List.of(Set.of("&&", "||"), Set.of("<", "<=", ">", ">=", "==", "!="), Set.of("+", "-"), Set.of("*", "/"));

    private final Deque<String> tokens = new ArrayDeque<>();
    private final Function<String, Expr> names;
    private final Function<String, InputException> errors;
    private int depth;

    private FormulaParser(String text, Function<String, Expr> names, Function<String, InputException> errors) {
        this.names = names;
        this.errors = errors;
        for (Matcher matcher = TOKEN.matcher(text); matcher.find(); ) {
            tokens.add(matcher.group());
        }
    }

    static Expr parse(TsvRow row, String column, Function<String, Expr> names) {
        FormulaParser parser =
                new FormulaParser(row.required(column), names, message -> row.error("in " + column + ", " + message));
        Expr value = parser.level(0);
        parser.expect("");
        return value;
    }

    private String peek() {
        return tokens.isEmpty() ? "" : tokens.element();
    }

    private boolean accept(String token) {
        boolean found = peek().equals(token);
        if (found) {
            tokens.poll();
        }
        return found;
    }

    private void expect(String token) {
        if (!accept(token)) {
            throw unexpected();
        }
    }

    private InputException unexpected() {
        return errors.apply(tokens.isEmpty() ? "the formula ends too soon." : "'" + peek() + "' is out of place.");
    }

    private Expr level(int level) {
        if (level == LEVELS.size()) {
            return signed();
        }
        Expr value = level(level + 1);
        while (LEVELS.get(level).contains(peek())) {
            String operator = tokens.remove().replace("&&", "and").replace("||", "or");
            value = Builtins.binary(operator, value, level(level + 1));
        }
        return value;
    }

    private Expr signed() {
        if (++depth > Limits.NESTING) {
            throw errors.apply("the formula is nested more than " + Limits.NESTING + " deep.");
        }
        Expr value;
        if (accept("-")) {
            value = neg(signed());
        } else if (accept("!")) {
            value = Exprs.not(signed());
        } else if (accept("+")) {
            value = signed();
        } else {
            Expr base = primary();
            value = accept("^") || accept("**") ? pow(base, signed()) : base;
        }
        depth--;
        return value;
    }

    private Expr primary() {
        if (accept("(")) {
            Expr inner = level(0);
            expect(")");
            return inner;
        }
        if (!peek().matches("\\.?\\w.*")) {
            throw unexpected();
        }
        String word = tokens.remove();
        if (TsvRow.isNumber(word)) {
            return constant(word.matches("(?i)inf.*") ? Double.POSITIVE_INFINITY : Double.parseDouble(word));
        }
        if (word.matches("(?i)true|false")) {
            return word.equalsIgnoreCase("true") ? Exprs.ONE : Exprs.ZERO;
        }
        if (!accept("(")) {
            return names.apply(word);
        }
        List<Expr> arguments = new ArrayList<>();
        do {
            arguments.add(level(0));
        } while (accept(","));
        expect(")");
        Expr value = call(word.toLowerCase(Locale.ROOT), arguments);
        if (value == null) {
            throw errors.apply("there is no function '" + word + "' of " + arguments.size()
                    + (arguments.size() == 1 ? " argument." : " arguments."));
        }
        return value;
    }

    private static @Nullable Expr call(String function, List<Expr> arguments) {
        Expr x = arguments.get(0);
        if (function.equals("piecewise") && arguments.size() % 2 == 1) {
            Expr value = arguments.get(arguments.size() - 1);
            for (int i = arguments.size() - 3; i >= 0; i -= 2) {
                value = ifElse(arguments.get(i + 1), arguments.get(i), value);
            }
            return value;
        }
        Expr y = arguments.get(arguments.size() - 1);
        return switch (function + "/" + arguments.size()) {
            case "pow/2" -> pow(x, y);
            case "min/2" -> min(x, y);
            case "max/2" -> max(x, y);
            case "log/2" -> Elementary.logarithm(x, y);
            case "log/1" -> log(x);
            case "log2/1" -> Elementary.logarithm(x, constant(2));
            case "log10/1" -> Elementary.logarithm(x, constant(10));
            case "sqrt/1" -> sqrt(x);
            case "sign/1" -> sub(less(Exprs.ZERO, x), less(x, Exprs.ZERO));
            default ->
                arguments.size() == 1 ? Elementary.apply(function.replaceFirst("^a(?=sin|cos|tan)", "arc"), x) : null;
        };
    }
}
