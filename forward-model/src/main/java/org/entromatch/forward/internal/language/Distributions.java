package org.entromatch.forward.internal.language;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Family;
import org.entromatch.forward.internal.network.Initial;
import org.entromatch.forward.internal.network.Prior;
import org.entromatch.forward.internal.network.PriorShapes;

/** Reads what follows a {@code ~}: priors, and the scatter of initial values and measurements. */
final class Distributions {
    private final Source source;
    private final Evaluator evaluator;

    Distributions(Source source, Evaluator evaluator) {
        this.source = source;
        this.evaluator = evaluator;
    }

    Prior prior(Term.Call call, List<Term> truncation, Context context) {
        Prior.Kind kind = choose(call, List.of(Prior.Kind.values()));
        evaluator.requireArguments(call, PriorShapes.argumentNames(kind).toArray(String[]::new));
        List<Double> arguments = call.arguments().stream()
                .map(argument -> evaluator.number(argument, context, "a prior"))
                .toList();
        Prior prior = new Prior(
                kind,
                arguments,
                truncation.isEmpty() ? Double.NEGATIVE_INFINITY : bound(truncation.get(0), context),
                truncation.isEmpty() ? Double.POSITIVE_INFINITY : bound(truncation.get(1), context));
        Optional<String> fault = PriorShapes.fault(prior);
        if (fault.isPresent()) {
            throw source.error(call.offset(), fault.get());
        }
        return prior;
    }

    private double bound(Term term, Context context) {
        if (term instanceof Term.Call call && call.function().equals("-")) {
            return -bound(call.arguments().get(0), context);
        }
        return term instanceof Term.Name name && name.base().equals("inf")
                ? Double.POSITIVE_INFINITY
                : evaluator.number(term, context, "a truncation");
    }

    Initial law(Statement.Law law, Context context) {
        return law.random()
                ? scatter((Term.Call) law.term(), List.of(Family.NORMAL, Family.LOGNORMAL, Family.POISSON), context)
                : Initial.exact(evaluator.evaluate(law.term(), context));
    }

    Initial scatter(Term.Call call, List<Family> allowed, Context context) {
        Family family = choose(call, allowed);
        List<Term> arguments = call.arguments();
        if (family == Family.POISSON) {
            evaluator.requireArguments(call, "mean");
            return new Initial(family, nonNegative(arguments.get(0), context, "a Poisson mean"), Exprs.ZERO);
        }
        evaluator.requireArguments(call, family == Family.NORMAL ? "m" : "mu", "sd");
        return new Initial(
                family,
                evaluator.evaluate(arguments.get(0), context),
                nonNegative(arguments.get(1), context, "a standard deviation"));
    }

    private Expr nonNegative(Term term, Context context, String what) {
        Expr value = evaluator.evaluate(term, context);
        if (Evaluator.isNegative(evaluator.fold(value))) {
            throw source.error(term.offset(), what + " cannot be negative.");
        }
        return value;
    }

    private <T extends Enum<T>> T choose(Term.Call call, List<T> allowed) {
        List<String> names = allowed.stream()
                .map(kind -> kind.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = names.indexOf(call.function());
        if (index < 0) {
            throw source.error(
                    call.offset(),
                    "the distribution here must be one of " + String.join(", ", names) + ", not '" + call.function()
                            + "'." + Spelling.suggestion(call.function(), names));
        }
        return allowed.get(index);
    }
}
