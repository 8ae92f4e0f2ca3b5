package org.entromatch.datasets.internal.course;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Labelling;
import org.entromatch.forward.internal.network.Network;

/**
 * Data as understood, in the model's terms.
 *
 * @param observables the model's observables, all of them and in its order
 * @param inputs likewise its inputs. The duration follows if a dose is infused, and in a problem's data any derived ones.
 * @param experiments one for each tracked cell, or one for each condition of other data
 * @param labels for each column that some parameter is {@code per}, its labels. An input holds an experiment's position
 *     among them.
 * @param tables the inputs that have times of their own. The rows hold their values too.
 */
public record TimeCourses(
        Design design,
        List<String> observables,
        List<String> inputs,
        List<Experiment> experiments,
        List<Labels> labels,
        List<InputTable> tables,
        List<Covariate> covariates) {
    public static final TimeCourses NONE = new TimeCourses(Design.SNAPSHOT, List.of(), List.of(), List.of());

    /** The labels of a column, and the index of the input that chooses among them. */
    public record Labels(String column, int input, List<String> names) {
        public String of(Experiment experiment) {
            return names.get((int) experiment.inputs()[input][0]);
        }
    }

    public TimeCourses(Design design, List<String> observables, List<String> inputs, List<Experiment> experiments) {
        this(design, observables, inputs, experiments, List.of());
    }

    public TimeCourses(
            Design design,
            List<String> observables,
            List<String> inputs,
            List<Experiment> experiments,
            List<Labels> labels) {
        this(design, observables, inputs, experiments, labels, List.of(), List.of());
    }

    public TimeCourses withTables(List<InputTable> others) {
        return new TimeCourses(design, observables, inputs, experiments, labels, others, covariates);
    }

    public TimeCourses with(List<Experiment> others) {
        return new TimeCourses(design, observables, inputs, others, labels, tables, covariates);
    }

    /** The same with only so many of the inputs. */
    public TimeCourses withFirstInputs(int count) {
        return count == inputs.size()
                ? this
                : new TimeCourses(
                        design,
                        observables,
                        List.copyOf(inputs.subList(0, count)),
                        experiments.stream()
                                .map(each -> each.withInputs(Arrays.copyOf(each.inputs(), count)))
                                .toList(),
                        labels,
                        tables,
                        covariates);
    }

    public boolean isCensored() {
        return experiments.stream().anyMatch(Experiment::isCensored);
    }

    /** The network with a value of each {@code per} parameter for each of these data's labels. */
    public Network labelled(Network network, Map<String, Double> values) {
        return labels.isEmpty()
                ? network
                : Labelling.of(
                        network,
                        labels.stream().collect(Collectors.toMap(Labels::column, Labels::names)),
                        experiments.stream()
                                .map(each -> labels.stream()
                                        .collect(Collectors.toMap(Labels::column, column -> column.of(each))))
                                .distinct()
                                .toList(),
                        values);
    }

    public Optional<Labels> labelsOf(int input) {
        return labels.stream().filter(each -> each.input() == input).findFirst();
    }

    /** That of the experiment which lasts longest, with one row for each time. */
    public Protocol longestProtocol() {
        Experiment longest = Collections.max(experiments, Comparator.comparingDouble(Experiment::lastTime));
        return design == Design.TRACKED ? longest.protocol() : longest.protocol(longest.firstRows());
    }

    public int rows() {
        return experiments.stream().mapToInt(each -> each.times().length).sum();
    }

    /** Whether measurements are listed one by one, each with inputs of its own, and not in rows of a cell's values. */
    public boolean isItemised() {
        return !experiments.isEmpty() && !experiments.get(0).items().isEmpty();
    }

    /** The items' values, in the order of their list. */
    public double[] itemValues() {
        double[] values = new double[rows()];
        for (Experiment each : experiments) {
            for (int row = 0; row < each.items().size(); row++) {
                Experiment.Item item = each.items().get(row);
                values[item.index()] = each.values()[item.observable()][row];
            }
        }
        return values;
    }

    /** Of each kind of experiment, the one that lasts longest. */
    public Map<String, Experiment> longest(Function<Experiment, String> kind) {
        Map<String, Experiment> longest = new LinkedHashMap<>();
        BinaryOperator<Experiment> later = BinaryOperator.maxBy(Comparator.comparingDouble(Experiment::lastTime));
        experiments.forEach(each -> longest.merge(kind.apply(each), each, later));
        return longest;
    }

    /** For each experiment, those of some ascending times that are not before its start. Every time must suit one. */
    public List<double[]> timesAfterStarts(Network network, double[] times) {
        double[] starts = experiments.stream()
                .mapToDouble(each -> each.protocol(new int[0]).start(network))
                .toArray();
        double first = Arrays.stream(starts).min().orElseThrow();
        if (times[0] < first) {
            throw new InputException("the time " + Numbers.exact(times[0])
                    + " lies before every experiment. The first starts at " + Numbers.exact(first) + ".");
        }
        return Arrays.stream(starts)
                .mapToObj(start ->
                        Arrays.stream(times).filter(time -> time >= start).toArray())
                .toList();
    }
}
