package org.entromatch.forward.internal.language;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.pow;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;

/** The language's operators and functions. */
public final class Builtins {
    static final Map<String, UnaryOperator<Expr>> UNARY = new TreeMap<>();

    static {
        for (Op op : List.of(
                Op.EXP, Op.LOG, Op.SQRT, Op.SIN, Op.COS, Op.TAN, Op.TANH, Op.ASIN, Op.ACOS, Op.ATAN, Op.ABS,
                Op.FLOOR)) {
            UNARY.put(op.name().toLowerCase(Locale.ROOT), x -> Exprs.of(op, x));
        }
        UNARY.put("log10", Builtins::log10);
        UNARY.put("ceil", x -> neg(Exprs.of(Op.FLOOR, neg(x))));
        UNARY.put("not", Exprs::not);
        UNARY.put("-", Exprs::neg);
    }

    private Builtins() {}

    static List<String> functions() {
        return Stream.concat(
                        UNARY.keySet().stream(), Stream.of("min", "max", "if", "sum", "delay", "dW", "gamma_noise"))
                .filter(name -> !name.equals("-"))
                .toList();
    }

    private static Expr log10(Expr x) {
        return x.isConstant() ? constant(Math.log10(x.value())) : div(log(x), constant(Math.log(10)));
    }

    public static Expr binary(String operator, Expr a, Expr b) {
        return switch (operator) {
            case "+" -> add(a, b);
            case "-" -> sub(a, b);
            case "*" -> mul(a, b);
            case "/" -> div(a, b);
            case "%" -> Exprs.mod(a, b);
            case "^" -> pow(a, b);
            case "<" -> less(a, b);
            case ">" -> less(b, a);
            case "<=" -> Exprs.lessEqual(a, b);
            case ">=" -> Exprs.lessEqual(b, a);
            case "==" -> Exprs.of(Op.EQUAL, a, b);
            case "!=" -> Exprs.not(Exprs.of(Op.EQUAL, a, b));
            case "and" -> Exprs.and(a, b);
            case "or" -> Exprs.or(a, b);
            default -> throw new IllegalArgumentException(operator);
        };
    }
}
