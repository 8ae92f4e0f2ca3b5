package org.entromatch.forward.internal.language;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Labelling;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Timing;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.ObservationModels;
import org.entromatch.forward.internal.observation.WorkingScale;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.forward.internal.prior.Prior;
import org.jspecify.annotations.Nullable;

/** The model's names. Each is worked out when first needed, so the order of the lines does not matter. */
final class Scope implements Names {
    /** A statement, in one turn of its loops. */
    record Instance(Statement statement, Context context) {}

    record Declaration(Statement.Declaring statement, Context context) {}

    private final Source source;
    private final Map<String, Double> overrides;
    private final Budget budget;
    private final Evaluator evaluator;
    private final Distributions distributions;
    private final Map<String, Declaration> declarations = new LinkedHashMap<>();
    private final Map<String, Expr> meanings = new HashMap<>();
    private final Map<String, Network.Parameter> parameters = new HashMap<>();
    private final Set<String> resolving = new LinkedHashSet<>();
    private final CorrelatedEffects correlated;
    private int turns;

    Scope(Source source, Map<String, Double> overrides, Budget budget) {
        this.budget = budget;
        this.source = source;
        this.overrides = overrides;
        evaluator = new Evaluator(source, this, budget);
        distributions = new Distributions(source, evaluator);
        correlated = new CorrelatedEffects(source);
    }

    Evaluator evaluator() {
        return evaluator;
    }

    Distributions distributions() {
        return distributions;
    }

    /** Declares every name, and returns the statements in order with their loops unrolled. */
    List<Instance> expand(List<Statement> written) {
        List<Statement> statements = correlated.expanded(written);
        Predicate<Statement> plain = statement -> statement instanceof Statement.Declaring declaring
                && declaring.name().indexes().isEmpty();
        // Plain names go first, since the bounds and indexes of any line may use them.
        statements.stream().filter(plain).forEach(statement -> declare((Statement.Declaring) statement, Context.TOP));
        List<Instance> instances = new ArrayList<>();
        for (Statement statement : statements) {
            if (plain.test(statement)) {
                instances.add(new Instance(statement, Context.TOP));
            } else {
                unroll(statement, Context.TOP, instances);
            }
        }
        return instances;
    }

    private void unroll(Statement statement, Context context, List<Instance> instances) {
        if (statement instanceof Statement.Loop loop) {
            evaluator.repeat(loop.range(), context, Limits.STATEMENTS, inner -> {
                turns += Math.max(1, loop.body().size());
                if (turns > Limits.STATEMENTS) {
                    throw source.error(
                            loop.range().variable().offset(),
                            "the loops expand to more than " + Limits.STATEMENTS + " statements.");
                }
                loop.body().forEach(inside -> unroll(inside, inner, instances));
            });
            return;
        }
        if (statement instanceof Statement.Correlate correlate) {
            throw source.error(correlate.prior().offset(), "correlate stands outside loops.");
        }
        if (statement instanceof Statement.Declaring declaring) {
            declare(declaring, context);
        }
        instances.add(new Instance(statement, context));
    }

    private void declare(Statement.Declaring statement, Context context) {
        String name = evaluator.spell(statement.name(), context);
        int offset = statement.name().offset();
        if (name.equals("t") || name.equals("dt")) {
            throw source.error(offset, "'" + name + "' is taken: t is time, and dt its increment.");
        }
        Declaration earlier = declarations.putIfAbsent(name, new Declaration(statement, context));
        if (earlier != null) {
            int other = earlier.statement().name().offset();
            throw source.error(
                    offset,
                    other == offset
                            ? "the loop declares '" + name + "' more than once. Index it by the loop's variable."
                            : "'" + name + "' is also declared on line " + source.lineOf(other) + ".");
        }
    }

    @Override
    public Collection<String> known() {
        return declarations.keySet();
    }

    @Override
    public @Nullable Expr meaning(String name, int offset) {
        Expr meaning = meanings.get(name);
        Declaration declaration = declarations.get(name);
        if (meaning != null || declaration == null) {
            return meaning;
        }
        if (!resolving.add(name)) {
            String cycle = resolving.stream()
                    .dropWhile(other -> !other.equals(name))
                    .limit(10)
                    .collect(Collectors.joining(" -> "));
            throw source.error(offset, "'" + name + "' is defined in terms of itself: " + cycle + " -> " + name + ".");
        }
        meaning = resolve(name, declaration.statement(), declaration.context());
        resolving.remove(name);
        meanings.put(name, meaning);
        return meaning;
    }

    private Expr resolve(String name, Statement.Declaring statement, Context context) {
        if (statement instanceof Statement.Param param) {
            return parameter(name, param, context);
        }
        if (statement instanceof Statement.Let let) {
            return evaluator.evaluate(let.value(), context);
        }
        if (statement instanceof Statement.Vary vary) {
            Law scatter = distributions.scatter(
                    vary.distribution(), List.of(ObservationModels.NORMAL, ObservationModels.LOGNORMAL), context);
            Expr value = add(
                    scatter.arguments().get(0),
                    mul(scatter.arguments().get(1), correlated.normal(name, this::declared)));
            forbid(
                    value,
                    symbol -> symbol.equals(Exprs.TIME)
                            || isA(symbol, Statement.State.class)
                            || evaluator.delays().isStage(symbol),
                    vary.distribution(),
                    "a value that is constant in a cell");
            return scatter.family().scale() == WorkingScale.LOG ? exp(value) : value;
        }
        return symbol(name);
    }

    private Expr declared(String name) {
        return Objects.requireNonNull(meaning(name, 0));
    }

    List<Network.Definition> correlations() {
        return correlated.definitions(this::declared);
    }

    static String hiddenName(String varied) {
        return "#z." + varied;
    }

    private Expr parameter(String name, Statement.Param param, Context context) {
        Prior prior = param.prior() == null
                ? null
                : distributions.prior(
                        param.prior(),
                        param.truncation(),
                        context,
                        (argument, place) -> priorArgument(argument, place, param));
        Double override = overrides.get(name);
        double value;
        if (param.value() != null) {
            Expr written = evaluator.evaluate(param.value(), context.ruledOutIf(override != null));
            forbid(written, symbol -> !parameters.containsKey(symbol.name()), param.value(), "a parameter's value");
            if (prior == null && override == null && !written.isConstant()) {
                return written;
            }
            value = valueOf(written);
            if (prior != null && override == null && !(Double.isFinite(value) && prior.allows(value))) {
                throw source.error(
                        param.value().offset(),
                        name + " = " + Numbers.exact(value)
                                + " lies outside its prior, which covers the values between "
                                + Numbers.exact(prior.lowest()) + " and "
                                + Numbers.exact(prior.highest()) + ".");
            }
        } else {
            value = ParameterPrior.median(Objects.requireNonNull(prior));
            if (override == null && !Double.isFinite(value)) {
                throw source.error(
                        param.name().offset(), "this prior's median cannot be computed. Give " + name + " a value.");
            }
        }
        parameters.put(name, new Network.Parameter(name, override == null ? value : override, prior, param.per()));
        return symbol(name);
    }

    private double priorArgument(Expr argument, Term place, Statement.Param owner) {
        forbid(argument, symbol -> !parameters.containsKey(symbol.name()), place, "a prior");
        forbid(
                argument,
                symbol -> owner.per().isEmpty()
                        && !Objects.requireNonNull(parameters.get(symbol.name()))
                                .per()
                                .isEmpty(),
                place,
                "the prior of a parameter without 'per'");
        return valueOf(argument);
    }

    private double valueOf(Expr ofParameters) {
        return Graphs.evaluate(ofParameters, symbol -> Objects.requireNonNull(parameters.get(symbol.name()))
                .value());
    }

    /** The parameter of that name, once its meaning is known; null if it follows others, or is no parameter. */
    Network.@Nullable Parameter resolvedParameter(String name) {
        return parameters.get(name);
    }

    void forbid(Expr value, Predicate<Expr> forbidden, Term place, String what) {
        for (Expr symbol : budget.symbols(value, place.offset())) {
            if (forbidden.test(symbol)) {
                throw source.error(place.offset(), what + " cannot depend on " + describe(symbol) + ".");
            }
        }
    }

    boolean isA(Expr symbol, Class<? extends Statement> kind) {
        Declaration declaration = declarations.get(symbol.name());
        return declaration != null && kind.isInstance(declaration.statement());
    }

    @Override
    public @Nullable Double fixedValue(Expr symbol) {
        Network.Parameter parameter = parameters.get(symbol.name());
        return parameter == null || parameter.prior() != null ? null : parameter.value();
    }

    @Override
    public String describe(Expr symbol) {
        String prefix = hiddenName("");
        String name = symbol.name().startsWith(prefix) ? symbol.name().substring(prefix.length()) : symbol.name();
        Declaration declaration = declarations.get(name);
        if (Timing.STEP.equals(symbol) || Timing.isGammaNoise(symbol)) {
            return Timing.STEP.equals(symbol) ? "dt" : "gamma_noise";
        }
        if (declaration == null) {
            return evaluator.delays().isStage(symbol)
                    ? "a delay"
                    : symbol.equals(Exprs.TIME) ? "time" : "'" + name + "', a dose";
        }
        boolean estimated = declaration.statement() instanceof Statement.Param param && param.prior() != null;
        return "'" + name + "', "
                + (isPerLabel(name)
                        ? "a parameter with a value for each label"
                        : estimated
                                ? "an estimated parameter"
                                : declaration.statement().role());
    }

    private boolean isPerLabel(String name) {
        Declaration declaration = declarations.get(name);
        return declaration != null
                && declaration.statement() instanceof Statement.Param param
                && !param.per().isEmpty();
    }

    /** A value for one label is left to {@link Labelling}, since only the data say which labels there are. */
    void checkOverrides() {
        List<String> settable = declarations.keySet().stream()
                .filter(name -> isA(symbol(name), Statement.Param.class) || isA(symbol(name), Statement.Input.class))
                .toList();
        for (String name : overrides.keySet()) {
            if (!settable.contains(name)
                    && settable.stream().noneMatch(each -> isPerLabel(each) && Labelling.isOfLabel(name, each))) {
                throw new InputException(
                        declarations.containsKey(name)
                                ? "cannot set " + describe(symbol(name)) + " of " + source.name()
                                        + ": only parameters and inputs can be set."
                                : source.name() + " has no parameter or input '" + name + "' to set."
                                        + Spelling.suggestion(name, settable));
            }
        }
    }
}
