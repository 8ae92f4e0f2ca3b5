package org.entromatch.datasets.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.InputTable;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Infusions;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Pumps;
import org.entromatch.forward.internal.network.Resets;
import org.entromatch.forward.internal.observation.Observable;

/**
 * A network and its data, with the inputs that follow from the data's rows: the pumps of infusions, the gates of resets that skip rows, and the choice of a course in a table of inputs. As inputs they reach every method, and data that need none pay nothing.
 */
public record DerivedInputs(Network network, TimeCourses data) {
    /** Any that the data have already are derived anew. */
    static DerivedInputs of(Network network, TimeCourses data) {
        int given = (int) data.inputs().stream()
                .filter(name -> !Network.Input.isDerived(name))
                .count();
        var derived = new DerivedInputs(network, data.withFirstInputs(given));
        derived = areInfused(network, derived.data) ? derived.withPumps() : derived;
        for (Event event : network.events()) {
            derived = event.cue() == Event.Cue.RESET ? derived.withGate(event) : derived;
        }
        for (InputTable table : data.tables()) {
            derived = derived.withTable(table);
        }
        return derived;
    }

    private DerivedInputs withTable(InputTable table) {
        List<Network.Input> inputs = new ArrayList<>(network.inputs());
        int index = data.inputs().indexOf(table.input());
        Network.Input plain = inputs.get(index);
        inputs.set(
                index,
                new Network.Input(
                        plain.name(),
                        plain.value(),
                        plain.kind(),
                        plain.beforeStart(),
                        table.parts().stream().map(InputTable.Part::knots).toList()));
        inputs.add(plain.chooser());
        return adding(network.with(List.copyOf(inputs), network.events(), network.observables()), each -> {
            double[] chosen = new double[each.times().length];
            Arrays.fill(chosen, table.partOf(each));
            return Stream.of(chosen);
        });
    }

    /** Whether data, as read, have a network's inputs and then the duration of its doses. */
    public static boolean areInfused(Network network, TimeCourses data) {
        int count = network.inputs().size();
        return doses(network).length > 0
                && data.inputs().size() == count + 1
                && data.inputs().get(count).equals(Infusions.duration(network).name());
    }

    private static int[] doses(Network network) {
        return IntStream.range(0, network.inputs().size())
                .filter(i -> network.inputs().get(i).kind() == Network.Input.Kind.DOSE)
                .toArray();
    }

    private DerivedInputs withPumps() {
        var unset = new Pumps(Infusions.into(network, 0).inputs());
        int count = data.experiments().stream()
                .mapToInt(each -> unset.needed(each.times(), each.protocol().inputs()))
                .max()
                .orElse(0);
        Network infused = Infusions.into(network, count);
        var pumps = new Pumps(infused.inputs());
        int size = infused.inputs().size();
        return adding(infused, each -> {
            double[][] rows = Arrays.stream(each.protocol().inputs())
                    .map(row -> Arrays.copyOf(row, size))
                    .toArray(double[][]::new);
            pumps.set(each.times(), rows);
            return IntStream.range(data.inputs().size(), size)
                    .mapToObj(
                            i -> Arrays.stream(rows).mapToDouble(row -> row[i]).toArray());
        });
    }

    private DerivedInputs withGate(Event reset) {
        int observable =
                network.observables().stream().map(Observable::name).toList().indexOf(reset.column());
        int[] doses = doses(network);
        Function<Experiment, double[]> gate = each -> {
            boolean[] open = each.atSomeRow(row ->
                    observable < 0 ? each.countsAsRow(row, doses) : !Double.isNaN(each.values()[observable][row]));
            return IntStream.range(0, open.length)
                    .mapToDouble(row -> open[row] ? 1 : 0)
                    .toArray();
        };
        if (network.inputs().contains(Resets.gate(reset))
                || data.experiments().stream()
                        .flatMapToDouble(each -> Arrays.stream(gate.apply(each)))
                        .allMatch(open -> open == 1)) {
            return this;
        }
        List<Network.Input> inputs = new ArrayList<>(network.inputs());
        inputs.add(Resets.gate(reset));
        return adding(
                network.with(List.copyOf(inputs), network.events(), network.observables()),
                each -> Stream.of(gate.apply(each)));
    }

    /** The function gives an experiment's columns of the inputs that it lacks. */
    private DerivedInputs adding(Network extended, Function<Experiment, Stream<double[]>> columns) {
        return new DerivedInputs(
                extended,
                new TimeCourses(
                        data.design(),
                        data.observables(),
                        extended.inputs().stream().map(Network.Input::name).toList(),
                        data.experiments().stream()
                                .map(each ->
                                        each.withInputs(Stream.concat(Arrays.stream(each.inputs()), columns.apply(each))
                                                .toArray(double[][]::new)))
                                .toList(),
                        data.labels(),
                        data.tables(),
                        data.covariates()));
    }
}
