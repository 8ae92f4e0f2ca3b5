package org.entromatch.forward.internal.language;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.network.Timing;

/** Turns terms into expressions, and into numbers where the model's structure depends on them. */
final class Evaluator {
    private final Source source;
    private final Names names;
    private final Budget budget;
    /** Each expression seen so far, as a constant if fixed parameters decide it, and otherwise as itself. */
    private final Map<Expr, Expr> folded = new HashMap<>();

    private final Delays delays = new Delays();

    /** The sd of each gamma noise, and where it is written. */
    private final List<Map.Entry<Expr, Term>> gammaNoises = new ArrayList<>();

    private boolean stepped;
    private int depth;
    /** Summands that wait to be added, each of which will make one more term. */
    private int waiting;

    Evaluator(Source source, Names names, Budget budget) {
        this.budget = budget;
        this.source = source;
        this.names = names;
    }

    /** From now on {@code dt} and {@code gamma_noise} have a meaning in any expression. */
    void allowSteps() {
        stepped = true;
    }

    List<Map.Entry<Expr, Term>> gammaNoises() {
        return gammaNoises;
    }

    Delays delays() {
        return delays;
    }

    Expr evaluate(Term term, Context context) {
        if (++depth > Limits.DEPTH) {
            throw source.error(term.offset(), "too many names here wait for later ones. Define each before its use.");
        }
        budget.term(folded.size() + waiting, term.offset());
        Expr result;
        if (term instanceof Term.Literal literal) {
            result = constant(literal.value());
        } else if (term instanceof Term.Name name) {
            result = lookUp(name, context);
        } else if (term instanceof Term.Chain chain) {
            result = chain(chain, context);
        } else if (term instanceof Term.Sum sum) {
            List<Expr> summands = new ArrayList<>();
            repeat(sum.range(), context, Limits.TERMS, inner -> {
                summands.add(evaluate(sum.body(), inner));
                waiting++;
            });
            waiting -= summands.size();
            result = Exprs.sum(summands);
        } else {
            result = finite(call((Term.Call) term, context), term.offset(), context);
        }
        depth--;
        // Folding also counts it among the different terms.
        fold(result);
        return result;
    }

    /** The value of a term that only numbers, loop variables and fixed parameters may decide. */
    double number(Term term, Context context, String what) {
        Expr value = fold(evaluate(term, context));
        if (!value.isConstant()) {
            Expr culprit = Graphs.symbols(value).stream()
                    .filter(symbol -> !fold(symbol).isConstant())
                    .findFirst()
                    .orElseThrow();
            throw source.error(
                    term.offset(),
                    what + " may use only numbers and fixed parameters, not " + names.describe(culprit) + ".");
        }
        return value.value();
    }

    private int whole(Term term, Context context, String what) {
        double value = number(term, context, what);
        if (value != (int) value && !context.unreachable()) {
            throw source.error(
                    term.offset(),
                    what + " must be a whole number under two billion, but is " + Numbers.exact(value) + ".");
        }
        return (int) value;
    }

    void repeat(Term.Range range, Context context, int most, Consumer<Context> body) {
        Token variable = range.variable();
        if (variable.is("t") || variable.is("dt") || context.variables().containsKey(variable.text())) {
            throw source.error(variable.offset(), variable.described() + " is taken. Choose another loop variable.");
        }
        long first = whole(range.first(), context, "a loop's bound");
        long last = whole(range.last(), context, "a loop's bound");
        if (last - first >= most) {
            throw source.error(range.last().offset(), "this loop repeats more than " + most + " times.");
        }
        for (long value = first; value <= last; value++) {
            body.accept(context.with(variable.text(), (int) value));
        }
    }

    /** A name with its indexes worked out, as in {@code w[0][2]}. */
    String spell(Term.Name name, Context context) {
        StringBuilder spelled = new StringBuilder(name.base());
        for (Term index : name.indexes()) {
            spelled.append('[').append(whole(index, context, "an index")).append(']');
        }
        return spelled.toString();
    }

    /** A constant if fixed parameters decide the expression, and otherwise the expression. */
    Expr fold(Expr root) {
        Expr known = folded.get(root);
        if (known != null) {
            return known;
        }
        for (Expr node : Graphs.topological(List.of(root), folded::containsKey)) {
            Expr[] args = node.args().stream().map(folded::get).toArray(Expr[]::new);
            Double value = node.op() == Op.SYMBOL ? names.fixedValue(node) : null;
            if (value != null) {
                folded.put(node, constant(value));
            } else {
                boolean decided = args.length > 0 && Stream.of(args).allMatch(Expr::isConstant);
                folded.put(node, decided ? Exprs.of(node.op(), args) : node);
            }
        }
        return folded.getOrDefault(root, root);
    }

    /** The expression with the value of each fixed parameter in its place. */
    Expr withFixedValues(Expr root) {
        return fold(root).isConstant()
                ? fold(root)
                : Graphs.rewrite(List.of(root), (original, node) -> original.op() == Op.SYMBOL ? fold(original) : node)
                        .get(0);
    }

    private Expr lookUp(Term.Name term, Context context) {
        String name = spell(term, context);
        Integer variable = context.variables().get(name);
        if (variable != null) {
            return constant(variable);
        }
        if (name.equals(context.dose())) {
            return symbol(name);
        }
        if (name.equals("t")) {
            return Exprs.TIME;
        }
        if (name.equals("dt") && stepped && !context.inEquation()) {
            return Timing.STEP;
        }
        if (name.equals("dt")) {
            requireEquation(term, context);
            return Differentials.DT;
        }
        Expr meaning = names.meaning(name, term.offset());
        if (meaning != null) {
            return meaning;
        }
        if (name.equals("pi")) {
            return constant(Math.PI);
        }
        if (context.unreachable() && !term.indexes().isEmpty()) {
            return Exprs.ZERO;
        }
        List<String> known = new ArrayList<>(names.known());
        known.addAll(new TreeSet<>(context.variables().keySet()));
        known.addAll(List.of("t", "dt", "pi"));
        String advice =
                switch (name) {
                    case "dW" -> " A Wiener process needs a label, as in dW(a).";
                    case "time" -> " Time is 't'.";
                    case "inf" -> " Only a truncation's bound may be infinite.";
                    default -> Spelling.suggestion(name, known);
                };
        throw source.error(term.offset(), "unknown name '" + name + "'." + advice);
    }

    private void requireEquation(Term term, Context context) {
        if (!context.inEquation()) {
            throw source.error(
                    term.offset(),
                    "dt and dW belong only in an equation, 'd(x) = ...'."
                            + (term instanceof Term.Name
                                    ? " In a model with 'step', dt is the length of a step."
                                    : ""));
        }
    }

    private Expr chain(Term.Chain chain, Context context) {
        Expr left = evaluate(chain.operands().get(0), context);
        for (int i = 0; i < chain.operators().size(); i++) {
            Token operator = chain.operators().get(i);
            Expr known = fold(left);
            boolean decided = known.isConstant() && operator.is(known.is(0) ? "and" : "or");
            Expr right = evaluate(chain.operands().get(i + 1), context.ruledOutIf(decided));
            if (!context.unreachable()) {
                requireDefined(known, operator, fold(right));
            }
            left = finite(Builtins.binary(operator.text(), left, right), operator.offset(), context);
        }
        return left;
    }

    private void requireDefined(Expr left, Token operator, Expr right) {
        if ((operator.is("/") || operator.is("%")) && right.is(0)) {
            throw source.error(operator.offset(), "this divides by zero.");
        }
        if (operator.is("^") && isNegative(left) && right.isConstant() && right.value() != Math.rint(right.value())) {
            throw source.error(operator.offset(), "a negative number has no fractional power.");
        }
    }

    static boolean isNegative(Expr value) {
        return value.isConstant() && value.value() < 0;
    }

    private Expr finite(Expr value, int offset, Context context) {
        Expr known = fold(value);
        if (known.isConstant() && !Double.isFinite(known.value()) && !context.unreachable()) {
            throw source.error(offset, "this is " + (Double.isNaN(known.value()) ? "not a number." : "infinite."));
        }
        return value;
    }

    private Expr call(Term.Call call, Context context) {
        String function = call.function();
        List<Term> arguments = call.arguments();
        UnaryOperator<Expr> unary = Builtins.UNARY.get(function);
        if (unary != null) {
            requireArguments(call, "x");
            Expr argument = evaluate(arguments.get(0), context);
            if (function.equals("sqrt") && isNegative(fold(argument)) && !context.unreachable()) {
                throw source.error(call.offset(), "a negative number has no square root.");
            }
            return unary.apply(argument);
        }
        return switch (function) {
            case "if" -> choice(call, context);
            case "dW" -> wiener(call, context);
            case "gamma_noise" -> gammaNoise(call, context.detached());
            case "delay" -> delay(call, context.detached());
            case "min", "max" -> {
                if (arguments.size() < 2) {
                    requireArguments(call, "a", "b");
                }
                yield arguments.stream()
                        .map(argument -> evaluate(argument, context))
                        .reduce(function.equals("min") ? Exprs::min : Exprs::max)
                        .orElseThrow();
            }
            default -> throw source.error(call.offset(), "unknown function '" + function + "'." + advice(function));
        };
    }

    private String advice(String function) {
        if (names.known().contains(function)) {
            return " Write a product with '*'.";
        }
        if (function.equals("geometric")) {
            return " A burst stands before a product of a reaction, as in '-> geometric(b) M; k'.";
        }
        if (function.equals("pow")) {
            return " Write a power with '^'.";
        }
        return Spelling.suggestion(function.equals("ln") ? "lg" : function, Builtins.functions());
    }

    private Expr gammaNoise(Term.Call call, Context context) {
        requireArguments(call, "sd");
        if (!stepped) {
            throw source.error(
                    call.offset(), "gamma_noise needs a model that moves in steps. Add a line such as 'step 0.1'.");
        }
        Expr sd = evaluate(call.arguments().get(0), context);
        if (isNegative(fold(sd))) {
            throw source.error(call.arguments().get(0).offset(), "a standard deviation cannot be negative.");
        }
        gammaNoises.add(Map.entry(sd, call));
        return Timing.gammaNoise(gammaNoises.size() - 1);
    }

    private Expr choice(Term.Call call, Context context) {
        requireArguments(call, "condition", "then", "otherwise");
        Expr condition = evaluate(call.arguments().get(0), context);
        Expr known = fold(condition);
        return ifElse(
                condition,
                evaluate(call.arguments().get(1), context.ruledOutIf(known.is(0))),
                evaluate(call.arguments().get(2), context.ruledOutIf(known.isConstant() && !known.is(0))));
    }

    private Expr delay(Term.Call call, Context context) {
        requireArguments(call, "value", "mean", "stages");
        Expr value = evaluate(call.arguments().get(0), context);
        Expr mean = evaluate(call.arguments().get(1), context);
        int stages = whole(call.arguments().get(2), context, "a delay's number of stages");
        if (context.unreachable()) {
            return value;
        }
        if (isNegative(fold(mean)) || fold(mean).is(0)) {
            throw source.error(call.arguments().get(1).offset(), "a delay's mean must be positive.");
        }
        if (stages < 1 || stages > Limits.STATES - delays.stages().size()) {
            throw source.error(
                    call.arguments().get(2).offset(),
                    "a delay has at least one stage, and a model at most " + Limits.STATES + " states and stages.");
        }
        return delays.of(value, mean, stages, call.offset());
    }

    /** A label is a name or a number. A loop variable stands for its value, so that dW(i) differs with i. */
    private Expr wiener(Term.Call call, Context context) {
        requireEquation(call, context);
        requireArguments(call, "label");
        Term label = call.arguments().get(0);
        return Differentials.wiener(
                label instanceof Term.Name name && !context.variables().containsKey(name.base())
                        ? spell(name, context)
                        : Integer.toString(whole(label, context, "a label")));
    }

    void requireArguments(Term.Call call, String... expected) {
        if (call.arguments().size() != expected.length) {
            throw source.error(
                    call.offset(),
                    call.function() + "(" + String.join(", ", expected) + ") takes " + expected.length
                            + (expected.length == 1 ? " argument" : " arguments") + ", not "
                            + call.arguments().size() + ".");
        }
    }
}
