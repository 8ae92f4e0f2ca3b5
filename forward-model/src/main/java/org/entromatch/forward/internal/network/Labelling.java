package org.entromatch.forward.internal.network;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.prior.Prior;

/**
 * Gives each {@code per} parameter a value for every label that the data have. An experiment's label is an input, which
 * chooses among those values. The choice depends on no state, so it is made once for an experiment and costs its solve
 * nothing.
 */
public final class Labelling {
    private final Network network;
    private final Map<String, List<String>> labels;
    private final List<Map<String, String>> combinations;
    private final Map<Expr, Network.Parameter> divided = new HashMap<>();

    private Labelling(Network network, List<Map<String, String>> combinations, Map<String, List<String>> labels) {
        this.network = network;
        this.labels = labels;
        this.combinations = combinations;
        network.parameters().stream()
                .filter(each -> !each.per().isEmpty())
                .forEach(each -> divided.put(symbol(each.name()), each));
    }

    /**
     * The network with a parameter {@code k[LABEL]} for each label.
     *
     * @param labels by column, in the order that their input counts them
     * @param combinations for each experiment, its label by column
     * @param values other values for such parameters, among other things
     */
    public static Network of(
            Network network,
            Map<String, List<String>> labels,
            List<Map<String, String>> combinations,
            Map<String, Double> values) {
        var labelling = new Labelling(network, combinations, labels);
        return labelling.divided.isEmpty() ? network : labelling.expanded(values);
    }

    /** The network, as if these parameters had been declared {@code per} a column. */
    public static Network per(Network network, String column, Collection<String> names) {
        List<Network.Parameter> parameters = network.parameters().stream()
                .map(old -> names.contains(old.name())
                        ? new Network.Parameter(old.name(), old.value(), old.prior(), column)
                        : old)
                .toList();
        List<Network.Input> inputs = Stream.concat(network.inputs().stream(), Stream.of(Network.Input.ofLabels(column)))
                .distinct()
                .toList();
        return network.declaring(parameters, network.definitions())
                .with(inputs, network.events(), network.observables());
    }

    public static String name(String parameter, String label) {
        return parameter + "[" + label + "]";
    }

    /** Whether a name has the form {@code k[LABEL]} for a parameter with a value for each label. */
    public static boolean isOfLabel(String name, String parameter) {
        return name.startsWith(parameter + "[") && name.endsWith("]");
    }

    private Network expanded(Map<String, Double> values) {
        List<Network.Parameter> parameters = new ArrayList<>();
        Map<Expr, Expr> choices = new HashMap<>();
        for (Network.Parameter each : network.parameters()) {
            if (each.per().isEmpty()) {
                parameters.add(each);
                continue;
            }
            List<Expr> options = new ArrayList<>();
            for (String label : labelsOf(each.per())) {
                String name = name(each.name(), label);
                Prior prior = Objects.requireNonNull(each.prior())
                        .map(argument -> under(argument, each.per(), label).orElseThrow(() -> unnested(each, label)));
                parameters.add(new Network.Parameter(name, values.getOrDefault(name, each.value()), prior));
                options.add(symbol(name));
            }
            choices.put(
                    symbol(each.name()),
                    chosen(symbol(Network.Input.ofLabels(each.per()).name()), options, 0));
        }
        requireKnown(values.keySet(), parameters);
        Network chosen = network.map(value -> Graphs.substitute(value, choices));
        return chosen.declaring(
                parameters,
                Stream.concat(
                                chosen.definitions().stream(),
                                network.definitions().stream().flatMap(this::byLabel))
                        .toList());
    }

    private List<String> labelsOf(String column) {
        return labels.getOrDefault(column, List.of());
    }

    private static Expr chosen(Expr position, List<Expr> options, int first) {
        int half = options.size() / 2;
        return half == 0
                ? options.get(0)
                : ifElse(
                        less(position, constant(first + half - 0.5)),
                        chosen(position, options.subList(0, half), first),
                        chosen(position, options.subList(half, options.size()), first + half));
    }

    /** The value in the experiments with one label; empty if they differ in the label of another parameter in it. */
    private Optional<Expr> under(Expr value, String column, String label) {
        Map<Expr, Expr> own = new HashMap<>();
        for (Expr symbol : Graphs.symbols(value)) {
            Network.Parameter parameter = divided.get(symbol);
            if (parameter != null) {
                List<String> found = parameter.per().equals(column)
                        ? List.of(label)
                        : combinations.stream()
                                .filter(each -> label.equals(each.get(column)))
                                .map(each -> each.getOrDefault(parameter.per(), ""))
                                .distinct()
                                .toList();
                if (found.size() != 1) {
                    return Optional.empty();
                }
                own.put(symbol, symbol(name(parameter.name(), found.get(0))));
            }
        }
        return Optional.of(Graphs.substitute(value, own));
    }

    /** A named expression of parameters alone follows their labels, so that it can be reported for each. */
    private Stream<Network.Definition> byLabel(Network.Definition definition) {
        Set<Expr> symbols = Graphs.symbols(definition.value());
        Optional<String> finest = symbols.stream()
                .map(divided::get)
                .filter(Objects::nonNull)
                .map(Network.Parameter::per)
                .max(Comparator.comparingInt(column -> labelsOf(column).size()));
        if (finest.isEmpty()
                || !network.parameters().stream()
                        .map(each -> symbol(each.name()))
                        .toList()
                        .containsAll(symbols)) {
            return Stream.empty();
        }
        return labelsOf(finest.get()).stream()
                .flatMap(label -> under(definition.value(), finest.get(), label)
                        .map(value -> new Network.Definition(name(definition.name(), label), value))
                        .stream());
    }

    private static InputException unnested(Network.Parameter parameter, String label) {
        return new InputException("the prior of " + name(parameter.name(), label)
                + " uses a parameter that is per another column, in which the rows of this " + parameter.per()
                + " have several labels. Give each " + parameter.per() + " a label that no other group uses.");
    }

    private void requireKnown(Set<String> names, List<Network.Parameter> parameters) {
        Set<String> known = parameters.stream().map(Network.Parameter::name).collect(Collectors.toSet());
        for (String name : names) {
            for (Network.Parameter each : divided.values()) {
                if (isOfLabel(name, each.name()) && !known.contains(name)) {
                    throw new InputException("cannot set " + name + ": "
                            + unknown(
                                    each.per(),
                                    name.substring(each.name().length() + 1, name.length() - 1),
                                    labelsOf(each.per())));
                }
            }
        }
    }

    /** The end of a message about a label that the data lack. */
    public static String unknown(String column, String label, List<String> labels) {
        return "the data have no " + column + " '" + label + "'. Their labels are "
                + labels.stream().limit(20).map(each -> "'" + each + "'").collect(Collectors.joining(", "))
                + (labels.size() > 20 ? " and more." : ".");
    }
}
