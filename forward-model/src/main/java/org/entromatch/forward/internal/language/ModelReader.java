package org.entromatch.forward.internal.language;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Precedence;
import org.entromatch.forward.internal.network.Resets;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.ObservationModels;

/** Reads the model language into a network. */
public final class ModelReader {
    private static final Set<String> DATA_COLUMNS = Set.of("time", "cell", "condition");

    private final Source source;
    private final Map<String, Double> overrides;
    private final Budget budget;
    private final Differentials differentials;
    private final Scope scope;
    private final Evaluator evaluator;

    private final Map<String, Integer> stateIndexes = new LinkedHashMap<>();
    private final List<InitialValues.Written> initials = new ArrayList<>();
    private final List<Network.Parameter> parameters = new ArrayList<>();
    private final List<Network.Input> inputs = new ArrayList<>();
    private final List<Network.Definition> definitions = new ArrayList<>();
    private final Map<Integer, Expr> drifts = new HashMap<>();
    private final Map<String, Map<Integer, Expr>> noises = new TreeMap<>();
    private final List<Network.Reaction> reactions = new ArrayList<>();
    private final List<Event> events = new ArrayList<>();
    private final List<Observable> observables = new ArrayList<>();
    /** Where each thing that may be said only once was said. */
    private final Map<String, Integer> said = new HashMap<>();

    private final List<Network.Definition> reported = new ArrayList<>();
    private double size = 1;
    private final TimingReader timing;

    private ModelReader(Source source, Map<String, Double> overrides) {
        this.source = source;
        this.overrides = overrides;
        budget = new Budget(source);
        differentials = new Differentials(budget);
        scope = new Scope(source, overrides, budget);
        evaluator = scope.evaluator();
        timing = new TimingReader(source, scope);
    }

    /** The overrides replace the values of parameters and the defaults of inputs. */
    public static Network read(String text, String sourceName, Map<String, Double> overrides) {
        return new ModelReader(Source.of(sourceName, text), overrides).network();
    }

    private Network network() {
        List<Scope.Instance> instances = scope.expand(StatementParser.parse(source));
        each(instances, Statement.Step.class, (step, context) -> evaluator.allowSteps());
        each(instances, Statement.Include.class, (include, context) -> {
            throw source.error(
                    include.offset(), "'include' works only in a model that is read from a file, and outside loops.");
        });
        scope.checkOverrides();
        each(instances, Statement.Vary.class, this::hiddenState);
        int hidden = initials.size();
        each(instances, Statement.Declaring.class, this::declaration);
        definitions.addAll(scope.correlations());
        each(instances, Statement.Report.class, this::report);
        if (initials.size() == hidden && reported.isEmpty()) {
            throw new InputException(source.name() + (source.text().isBlank() ? " is empty, and" : "")
                    + " declares no state. A model needs one, as in 'state x = 1'.");
        }
        each(instances, Statement.Start.class, this::start);
        each(instances, Statement.Step.class, (step, context) -> {
            once("a 'step'", step.length().offset());
            timing.step(step, context);
        });
        each(instances, Statement.Size.class, this::size);
        each(instances, Statement.Equation.class, this::equation);
        each(instances, Statement.Reaction.class, this::reaction);
        each(instances, Statement.class, (statement, context) -> {
            if (statement instanceof Statement.Event event) {
                event(event, context);
            } else if (statement instanceof Statement.Every every) {
                events.add(timing.every(every, context, assignments(every.assignments(), context)));
            }
        });
        each(instances, Statement.Dose.class, this::dose);
        each(instances, Statement.Observe.class, this::observable);
        each(instances, Statement.Reset.class, this::reset);
        int named = initials.size();
        for (Delays.Stage stage : evaluator.delays().stages()) {
            drifts.put(initials.size(), stage.drift());
            addState(stage.name(), Law.exact(stage.initial()), stage.offset());
        }
        parameters.stream()
                .map(Network.Parameter::per)
                .filter(column -> !column.isEmpty())
                .distinct()
                .forEach(column -> inputs.add(Network.Input.ofLabels(column)));
        InitialValues values = new InitialValues(source, initials, timing.start(), budget);
        List<Network.State> states = IntStream.range(0, initials.size())
                .mapToObj(i -> new Network.State(
                        initials.get(i).name(),
                        values.of(i),
                        drifts.getOrDefault(i, Exprs.ZERO),
                        i < hidden || i >= named))
                .toList();
        return new Network(
                List.copyOf(parameters),
                List.copyOf(inputs),
                states,
                List.copyOf(reactions),
                noises.entrySet().stream()
                        .map(noise -> new Network.Noise(noise.getKey(), noise.getValue()))
                        .toList(),
                List.copyOf(events),
                List.copyOf(observables),
                List.copyOf(definitions),
                Stream.concat(
                                states.stream()
                                        .filter(state -> !state.hidden())
                                        .map(state -> new Network.Definition(state.name(), symbol(state.name()))),
                                reported.stream())
                        .toList(),
                timing.result(Stream.of(
                                events.stream().flatMap(event -> event.formulas().stream()),
                                observables.stream().flatMap(each -> each.law().arguments().stream()),
                                states.stream().flatMap(state -> state.initial().arguments().stream()))
                        .flatMap(each -> each)
                        .toList()));
    }

    private static <T> void each(List<Scope.Instance> instances, Class<T> kind, BiConsumer<T, Context> reader) {
        for (Scope.Instance instance : instances) {
            if (kind.isInstance(instance.statement())) {
                reader.accept(kind.cast(instance.statement()), instance.context());
            }
        }
    }

    private void once(String what, int offset) {
        Integer earlier = said.putIfAbsent(what, offset);
        if (earlier != null) {
            throw source.error(offset, "there is already " + what + ", on line " + source.lineOf(earlier) + ".");
        }
    }

    private void hiddenState(Statement.Vary vary, Context context) {
        String name = Scope.hiddenName(evaluator.spell(vary.name(), context));
        addState(
                name,
                Law.of(ObservationModels.NORMAL, Exprs.ZERO, Exprs.ONE),
                vary.name().offset());
    }

    private void addState(String name, Law initial, int offset) {
        if (initials.size() == Limits.STATES) {
            throw source.error(offset, "the model has more than " + Limits.STATES + " states.");
        }
        stateIndexes.put(name, initials.size());
        initials.add(new InitialValues.Written(name, initial, offset));
    }

    private void declaration(Statement.Declaring statement, Context context) {
        String name = evaluator.spell(statement.name(), context);
        int offset = statement.name().offset();
        Expr meaning = Objects.requireNonNull(scope.meaning(name, offset));
        Network.Parameter parameter = scope.resolvedParameter(name);
        if (parameter != null) {
            parameters.add(parameter);
        } else if (statement instanceof Statement.State state) {
            addState(name, scope.distributions().law(state.initial(), context), offset);
        } else if (statement instanceof Statement.Input input) {
            claimColumn(name, offset);
            double written = evaluator.number(input.value(), context, "an input's default");
            inputs.add(new Network.Input(
                    name,
                    overrides.getOrDefault(name, written),
                    input.linear() ? Network.Input.Kind.LINEAR : Network.Input.Kind.HELD,
                    false));
        } else {
            definitions.add(new Network.Definition(name, meaning));
        }
    }

    private void claimColumn(String name, int offset) {
        if (DATA_COLUMNS.contains(name)) {
            throw source.error(
                    offset, "in data, a column '" + name + "' has a meaning of its own. Choose another name.");
        }
        once("an observable or input '" + name + "'", offset);
    }

    private void start(Statement.Start start, Context context) {
        once(start.time() == null ? "a 'start steady'" : "a 'start at'", start.offset());
        timing.start(start, context);
        start.inputs().forEach(input -> actBeforeStart(input, context));
    }

    private void actBeforeStart(Term.Name term, Context context) {
        String name = evaluator.spell(term, context);
        List<String> names = inputs.stream().map(Network.Input::name).toList();
        if (!names.contains(name)) {
            throw source.error(
                    term.offset(),
                    "'" + name + "' is not an input. 'start steady with' names the inputs that act before the start."
                            + Spelling.suggestion(name, names));
        }
        inputs.replaceAll(input ->
                input.name().equals(name) ? new Network.Input(name, input.value(), input.kind(), true) : input);
    }

    private void size(Statement.Size statement, Context context) {
        once("a 'size'", statement.molecules().offset());
        size = evaluator.number(statement.molecules(), context, "the system size");
        if (size <= 0) {
            throw source.error(statement.molecules().offset(), "the system size must be positive.");
        }
    }

    private void report(Statement.Report report, Context context) {
        String name = evaluator.spell(report.name(), context);
        once("a report of '" + name + "'", report.name().offset());
        if (!stateIndexes.containsKey(name)) {
            reported.add(new Network.Definition(name, evaluator.evaluate(report.name(), context)));
        }
    }

    private int stateIndex(Term.Name term, Context context) {
        String name = evaluator.spell(term, context);
        Integer index = stateIndexes.get(name);
        if (index == null) {
            throw source.error(
                    term.offset(),
                    scope.known().contains(name)
                            ? "only a state can change, not " + scope.describe(symbol(name)) + "."
                            : "unknown state '" + name + "'." + Spelling.suggestion(name, stateIndexes.keySet()));
        }
        return index;
    }

    private void equation(Statement.Equation equation, Context context) {
        int state = stateIndex(equation.state(), context);
        once(
                "an equation for '" + initials.get(state).name() + "'",
                equation.state().offset());
        differentials
                .coefficients(
                        evaluator.evaluate(equation.change(), context.equation()),
                        equation.change().offset())
                .orElseThrow(() -> source.error(
                        equation.change().offset(),
                        "each term must have one factor dt or dW(label), as in '(a - b*x)*dt + s*dW(w)'."))
                .forEach((differential, coefficient) -> {
                    if (differential.equals(Differentials.DT)) {
                        drifts.put(state, coefficient);
                    } else if (!coefficient.is(0)) {
                        noises.computeIfAbsent(Differentials.label(differential), label -> new TreeMap<>())
                                .put(state, coefficient);
                    }
                });
    }

    private void reaction(Statement.Reaction reaction, Context context) {
        String name = "reaction " + (reactions.size() + 1);
        if (reaction.name() != null) {
            name = evaluator.spell(reaction.name(), context);
            // In a loop, one unindexed name serves the whole family.
            if (!Objects.equals(
                    said.get("a reaction '" + name + "'"), reaction.name().offset())) {
                once("a reaction '" + name + "'", reaction.name().offset());
            }
        }
        Map<Integer, Double> left = counts(reaction.left(), context);
        Map<Boolean, List<Statement.Participant>> products = reaction.right().stream()
                .collect(Collectors.partitioningBy(product -> !reaction.netRate()
                        && product.count() instanceof Term.Call call
                        && call.function().equals("geometric")));
        Map<Integer, Double> right = counts(products.getOrDefault(false, List.of()), context);
        List<Network.Burst> bursts = products.getOrDefault(true, List.of()).stream()
                .map(product -> new Network.Burst(
                        stateIndex(product.state(), context),
                        scope.distributions().burst((Term.Call) product.count(), context),
                        1 / size))
                .toList();
        Expr rate = evaluator.evaluate(reaction.rate(), context);
        if (!reaction.netRate() && Evaluator.isNegative(evaluator.fold(rate))) {
            throw source.error(reaction.rate().offset(), "a reaction's rate cannot be negative.");
        }
        reactions.add(Network.Reaction.of(name, left, right, rate, size, reaction.netRate())
                .with(bursts));
    }

    private Map<Integer, Double> counts(List<Statement.Participant> side, Context context) {
        Map<Integer, Double> counts = new TreeMap<>();
        for (Statement.Participant participant : side) {
            double count = evaluator.number(participant.count(), context, "a reaction's coefficient");
            if (count < 0) {
                throw source.error(participant.count().offset(), "a reaction's coefficient cannot be negative.");
            }
            counts.merge(stateIndex(participant.state(), context), count, Double::sum);
        }

        return counts;
    }

    private void event(Statement.Event event, Context context) {
        Expr moment = evaluator.evaluate(event.moment(), context);
        scope.forbid(
                moment,
                symbol -> !event.conditional()
                        && (scope.isA(symbol, Statement.State.class)
                                || evaluator.delays().isStage(symbol)
                                || symbol.equals(Exprs.TIME)),
                event.moment(),
                "the time of an event");
        Expr known = evaluator.fold(moment);
        if (!event.conditional() && known.isConstant() && known.value() < timing.start()) {
            throw source.error(
                    event.moment().offset(),
                    "this event comes before the start, at " + Numbers.exact(timing.start()) + ".");
        }
        events.add(Event.when(
                event.conditional() ? moment : Exprs.lessEqual(moment, Exprs.TIME),
                event.firesAtStart(),
                assignments(event.assignments(), context),
                new Precedence(
                        event.priority()
                                .map(term -> evaluator.evaluate(term, context))
                                .orElse(Exprs.ZERO),
                        event.persistent(),
                        event.usesTriggerValues())));
    }

    private void dose(Statement.Dose dose, Context context) {
        String name = evaluator.spell(dose.column(), context);
        int offset = dose.column().offset();
        if (scope.known().contains(name) || name.equals("t") || name.equals("dt")) {
            throw source.error(
                    offset,
                    "'on' names a column of the data, and '" + name
                            + "' has another meaning in this model. Rename one of them.");
        }
        var input = new Network.Input(name, 0, Network.Input.Kind.DOSE, false);
        if (!inputs.contains(input)) {
            claimColumn(name, offset);
            inputs.add(input);
        }
        events.add(Event.on(name, assignments(dose.assignments(), context.on(name))));
    }

    private void reset(Statement.Reset reset, Context context) {
        String after = reset.afterEachRow() ? Resets.EACH_ROW : "";
        if (reset.observable() != null) {
            after = evaluator.spell(reset.observable(), context);
            List<String> names = observables.stream().map(Observable::name).toList();
            if (!names.contains(after)) {
                throw source.error(
                        reset.observable().offset(),
                        "'" + after + "' is not an observable. A reset comes after one, or 'after each row'."
                                + Spelling.suggestion(after, names));
            }
        }
        events.add(Event.reset(
                reset.states().stream().map(state -> stateIndex(state, context)).toList(), after));
    }

    private Map<Integer, Law> assignments(List<Statement.Assignment> written, Context context) {
        Map<Integer, Law> assignments = new TreeMap<>();
        for (Statement.Assignment assignment : written) {
            if (assignments.put(
                            stateIndex(assignment.state(), context),
                            scope.distributions().draw(assignment.value(), context))
                    != null) {
                throw source.error(assignment.state().offset(), "the event assigns this state twice.");
            }
        }
        return assignments;
    }

    private void observable(Statement.Observe observe, Context context) {
        String name = evaluator.spell(observe.name(), context);
        claimColumn(name, observe.name().offset());
        Law law = scope.distributions().law(observe.measurement(), context);
        observables.add(new Observable(name, law));
    }
}
