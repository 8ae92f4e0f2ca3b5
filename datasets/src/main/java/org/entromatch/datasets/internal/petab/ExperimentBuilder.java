package org.entromatch.datasets.internal.petab;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Timing;
import org.entromatch.forward.internal.observation.Observable;

/**
 * Turns a problem's stages and measurements into experiments. Their inputs are numbers, as a table's are: two for each
 * input of the shared model, and then two for each placeholder of the row's observable.
 */
final class ExperimentBuilder {
    private static final String PLACEHOLDER = "#placeholder";

    /** What fills one placeholder, in each of an observable's measurements. */
    private record Filling(Choices choices, List<Expr> values) {}

    private final Network shared;
    private final List<Choices> conditions = new ArrayList<>();
    private final Map<Expr, Expr> chosen = new HashMap<>();
    private final List<Network.Input> inputs = new ArrayList<>();
    private final List<Event> events;
    private final Map<String, Observable> observables = new LinkedHashMap<>();

    /** By the measurement's index: the inputs that follow those of the conditions. */
    private final double[][] placeholders;

    private final List<Experiment> experiments = new ArrayList<>();

    /** The stages are by the experiment's name, and the function gives that name for a measurement. */
    ExperimentBuilder(
            SharedModel model,
            ObservableTable table,
            Map<String, List<Stage>> stages,
            List<ObservableTable.Measurement> measurements,
            Function<TsvRow, String> nameOf) {
        shared = model.network();
        events = new ArrayList<>(shared.events());
        for (Network.Input input : shared.inputs()) {
            int index = conditions.size();
            conditions.add(new Choices(
                    input.name(),
                    stages.values().stream()
                            .flatMap(List::stream)
                            .map(stage -> stage.inputs().get(index))
                            .toList()));
            chosen.put(symbol(input.name()), conditions.get(index).formula());
            inputs.addAll(Choices.inputs(input.name()));
        }
        placeholders = new double[measurements.size()][];
        measurements.stream()
                .collect(Collectors.groupingBy(
                        ObservableTable.Measurement::observable, LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(same -> addObservable(same, table, model));
        int widest = Arrays.stream(placeholders)
                .mapToInt(row -> row.length / 2)
                .max()
                .orElse(0);
        IntStream.range(0, widest).forEach(i -> inputs.addAll(Choices.inputs(PLACEHOLDER + i)));
        Map<String, List<ObservableTable.Measurement>> byName = measurements.stream()
                .sorted(Comparator.comparingDouble(ObservableTable.Measurement::time))
                .collect(Collectors.groupingBy(each -> nameOf.apply(each.row())));
        stages.forEach((name, own) -> addExperiment(name, own, Objects.requireNonNull(byName.get(name))));
    }

    /** The shared model with the observables, and with these outputs. */
    Network network(List<Network.Definition> outputs) {
        return new Network(
                        shared.parameters(),
                        inputs,
                        shared.states(),
                        shared.reactions(),
                        shared.noises(),
                        events,
                        List.copyOf(observables.values()),
                        List.of(),
                        outputs,
                        Timing.continuous(0, false))
                .map(value -> Graphs.substitute(value, chosen));
    }

    TimeCourses data() {
        return new TimeCourses(
                Design.SNAPSHOT,
                List.copyOf(observables.keySet()),
                inputs.stream().map(Network.Input::name).toList(),
                experiments);
    }

    private void addObservable(List<ObservableTable.Measurement> same, ObservableTable table, SharedModel model) {
        List<Filling> fillings = new ArrayList<>();
        Observable observable = table.observable(same, model, values -> {
            var choices = new Choices(PLACEHOLDER + fillings.size(), values);
            fillings.add(new Filling(choices, values));
            return choices.formula();
        });
        observables.put(observable.name(), observable);
        for (int row = 0; row < same.size(); row++) {
            double[] own = new double[2 * fillings.size()];
            for (int i = 0; i < fillings.size(); i++) {
                fillings.get(i).choices().select(fillings.get(i).values().get(row), own, 2 * i);
            }
            placeholders[same.get(row).index()] = own;
        }
    }

    private void addExperiment(String name, List<Stage> stages, List<ObservableTable.Measurement> rows) {
        double[] times =
                rows.stream().mapToDouble(ObservableTable.Measurement::time).toArray();
        boolean endsAtRest = times[times.length - 1] == Double.POSITIVE_INFINITY;
        List<Protocol.Period> periods = IntStream.range(0, stages.size())
                .mapToObj(i -> period(stages.get(i), endsAtRest && i == stages.size() - 1))
                .toList();
        var treatment = new Protocol(times, new double[0][], periods);
        if (times[0] < treatment.start(shared)) {
            throw new InputException(rows.get(0).row().place() + ": this time lies before the experiment's start at "
                    + Numbers.exact(treatment.start(shared)) + ".");
        }
        double[][] held = treatment.inputsOfPeriods(times);
        List<String> names = List.copyOf(observables.keySet());
        double[] unmeasured =
                DoubleStream.generate(() -> Double.NaN).limit(times.length).toArray();
        double[][] values = new double[names.size()][];
        double[][] given = new double[inputs.size()][times.length];
        List<Experiment.Item> items = new ArrayList<>();
        for (int row = 0; row < times.length; row++) {
            ObservableTable.Measurement measurement = rows.get(row);
            int observable = names.indexOf(measurement.observable());
            values[observable] = values[observable] == null ? unmeasured.clone() : values[observable];
            values[observable][row] = measurement.value();
            double[] own = placeholders[measurement.index()];
            for (int i = 0; i < 2 * conditions.size() + own.length; i++) {
                given[i][row] = i < 2 * conditions.size() ? held[row][i] : own[i - 2 * conditions.size()];
            }
            items.add(new Experiment.Item(
                    measurement.index(),
                    measurement.row().place(),
                    observable,
                    String.join(";", measurement.row().list("observableParameters"))));
        }
        Arrays.setAll(values, i -> values[i] == null ? unmeasured : values[i]);
        experiments.add(
                new Experiment("", name, times, values, given, List.of(), periods, items, Experiment.UNCENSORED));
    }

    private Protocol.Period period(Stage stage, boolean endsAtRest) {
        double[] numbers = new double[inputs.size()];
        for (int i = 0; i < conditions.size(); i++) {
            conditions.get(i).select(stage.inputs().get(i), numbers, 2 * i);
        }
        int event = Protocol.Period.NO_EVENT;
        if (!stage.assignments().isEmpty()) {
            Event prescribed = Event.prescribed(stage.assignments());
            if (!events.contains(prescribed)) {
                events.add(prescribed);
            }
            event = events.indexOf(prescribed);
        }
        return new Protocol.Period(
                stage.time(), numbers, event, (endsAtRest || !Double.isFinite(stage.time())) && timeMatters(stage));
    }

    /** Time often drops out under a stage's inputs, as when a timed dose is zero. */
    private boolean timeMatters(Stage stage) {
        return !shared.events().isEmpty()
                || Graphs.topological(Graphs.substitute(shared.rates(), stage.byInput(shared)))
                        .contains(Exprs.TIME);
    }
}
