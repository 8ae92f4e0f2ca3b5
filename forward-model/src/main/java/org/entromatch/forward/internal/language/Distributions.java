package org.entromatch.forward.internal.language;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.ObservationModel;
import org.entromatch.forward.internal.observation.ObservationModels;
import org.entromatch.forward.internal.prior.Prior;

/** Reads what follows a {@code ~}: priors, and the scatter of initial values and measurements. */
final class Distributions {
    private final Source source;
    private final Evaluator evaluator;

    Distributions(Source source, Evaluator evaluator) {
        this.source = source;
        this.evaluator = evaluator;
    }

    /** The function checks an argument that is not fixed, and gives its value at the model's own parameters. */
    Prior prior(Term.Call call, List<Term> truncation, Context context, ToDoubleBiFunction<Expr, Term> valueOf) {
        Prior.Kind kind = choose(call, List.of(Prior.Kind.values()), Prior.Kind::toString);
        evaluator.requireArguments(call, kind.argumentNames().toArray(String[]::new));
        List<Expr> formulas = call.arguments().stream()
                .map(argument -> evaluator.withFixedValues(evaluator.evaluate(argument, context)))
                .toList();
        List<Double> arguments = IntStream.range(0, formulas.size())
                .mapToObj(i ->
                        valueOf.applyAsDouble(formulas.get(i), call.arguments().get(i)))
                .toList();
        Prior prior = new Prior(
                kind,
                arguments,
                truncation.isEmpty() ? Double.NEGATIVE_INFINITY : bound(truncation.get(0), context),
                truncation.isEmpty() ? Double.POSITIVE_INFINITY : bound(truncation.get(1), context),
                formulas.stream().allMatch(Expr::isConstant) ? List.of() : formulas);
        Optional<String> fault = prior.fault();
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

    Law law(Statement.Law law, Context context) {
        return law.random()
                ? scatter((Term.Call) law.term(), ObservationModels.WRITTEN, context)
                : Law.exact(evaluator.evaluate(law.term(), context));
    }

    /** A law from which a state is drawn. Arguments that are fixed must suit the family, whatever the others are. */
    Law draw(Statement.Law written, Context context) {
        Law law = law(written, context);
        double[] given = law.arguments().stream()
                .map(evaluator::fold)
                .mapToDouble(each -> each.isConstant() ? each.value() : 0.5)
                .toArray();
        if (!law.family().allows(given)) {
            throw source.error(
                    written.term().offset(),
                    law.family().name() + " cannot draw with these arguments. "
                            + (law.family().isCount() ? "A share lies between 0 and 1." : "A rate is positive."));
        }
        return law;
    }

    Law scatter(Term.Call call, List<ObservationModel> allowed, Context context) {
        ObservationModel family = choose(call, allowed, ObservationModel::name);
        List<ObservationModel.Argument> expected = family.arguments();
        evaluator.requireArguments(
                call, expected.stream().map(ObservationModel.Argument::name).toArray(String[]::new));
        return new Law(
                family,
                IntStream.range(0, expected.size())
                        .mapToObj(i -> argument(
                                call.arguments().get(i),
                                context,
                                expected.get(i).magnitude()))
                        .toList());
    }

    private Expr argument(Term term, Context context, String what) {
        Expr value = evaluator.evaluate(term, context);
        if (!what.isEmpty() && Evaluator.isNegative(evaluator.fold(value))) {
            throw source.error(term.offset(), what + " cannot be negative.");
        }
        return value;
    }

    /** The mean of {@code geometric(b)}. */
    Expr burst(Term.Call call, Context context) {
        evaluator.requireArguments(call, "mean");
        return argument(call.arguments().get(0), context, "a burst's mean");
    }

    private <T> T choose(Term.Call call, List<T> allowed, Function<T, String> name) {
        List<String> names = allowed.stream().map(name).toList();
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
