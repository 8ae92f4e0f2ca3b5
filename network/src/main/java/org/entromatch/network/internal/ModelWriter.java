package org.entromatch.network.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;

/** Writes the best network as a model file, and the data in that model's terms. */
final class ModelWriter {
    private static final String HEADER =
            """
            # The edges with a probability above a half, from entromatch network. Fit it to the data.csv beside it.
            # x_ is a gene's level, scaled so that a high one is 1, and p_ is its protein. The inputs hold the
            # knock-outs, and the perturbations as they were estimated.
            """;

    /** A column of the data that the model reads. */
    private record Input(String name, double[] byRow) {}

    private final GenePanel panel;
    private final List<Equation> equations;
    private final Design design;
    private final Identifiers names = new Identifiers();
    private final List<String> observables;
    private final List<Input> inputs = new ArrayList<>();
    private final StringBuilder text = new StringBuilder(HEADER);

    ModelWriter(GenePanel panel, List<Equation> equations, Design design) {
        this.panel = panel;
        this.equations = equations;
        this.design = design;
        observables = panel.genes().stream().map(names::of).toList();
        line("start at " + Numbers.exact(Arrays.stream(panel.time()).min().orElseThrow()));
        equations.forEach(this::declare);
        equations.forEach(this::regulate);
    }

    String text() {
        return text.toString();
    }

    /** An input holds from its row to the next, so a row is added where the perturbation switches between two. */
    TimeCourses data(TimeCourses original) {
        List<Experiment> series = IntStream.range(0, panel.series())
                .mapToObj(index -> series(original.experiments().get(index), index))
                .toList();
        return new TimeCourses(
                design, observables, inputs.stream().map(Input::name).toList(), series);
    }

    private Experiment series(Experiment original, int index) {
        record Row(int inPanel, int measured) {}
        List<Row> rows = new ArrayList<>();
        int next = 0;
        for (int row = panel.start()[index]; row < panel.start()[index + 1]; row++) {
            if (original.times()[next] > panel.time()[row]) {
                rows.add(new Row(row, -1));
            }
            while (next < original.times().length && original.times()[next] == panel.time()[row]) {
                rows.add(new Row(row, next++));
            }
        }
        double[][] values = new double[observables.size()][];
        Arrays.setAll(values, gene -> rows.stream()
                .mapToDouble(
                        row -> row.measured < 0 || panel.profiles().get(gene).absent()[row.inPanel]
                                ? Double.NaN
                                : original.values()[gene][row.measured])
                .toArray());
        return new Experiment(
                original.cell(),
                original.condition(),
                rows.stream().mapToDouble(row -> panel.time()[row.inPanel]).toArray(),
                values,
                inputs.stream()
                        .map(input -> rows.stream()
                                .mapToDouble(row -> input.byRow[row.inPanel])
                                .toArray())
                        .toArray(double[][]::new),
                original.spreads().isEmpty()
                        ? List.of()
                        : rows.stream()
                                .map(row -> original.spreads().get(Math.max(0, row.measured)))
                                .toList());
    }

    private void declare(Equation equation) {
        int gene = equation.target().gene();
        GeneProfile profile = panel.profiles().get(gene);
        Kinetics kinetics = equation.target().kinetics();
        // The search explains a snapshot's means alone. Here the spread between its cells needs a source too.
        double spread = Arrays.stream(profile.spread()).average().orElse(0);
        double decay = kinetics.decay() / panel.timeUnit();
        line("");
        positive(name("decay", gene), decay);
        positive(name("noise", gene), Math.sqrt(2 * decay * (kinetics.stationaryVariance() + spread / 2)));
        positive(name("error", gene), Math.sqrt(Math.exp(kinetics.logMeasurement()) + spread / 2));
        String start = " ~ normal(" + number(profile.startMean()) + ", "
                + number(Math.sqrt(profile.startVariance() + spread / 2)) + ")";
        line("state " + name("x", gene) + start);
        if (hasProtein(gene)) {
            positive(name("lag", gene), equation.lag() * panel.timeUnit());
            line("state " + name("p", gene) + " = " + name("x", gene));
            line("d(%s) = (%s - %s)/%s*dt"
                    .formatted(name("p", gene), name("x", gene), name("p", gene), name("lag", gene)));
        }
        input(name("present", gene), 1, (series, row) -> profile.absent()[row] ? 0 : 1);
        input(
                name("regulated", gene),
                1,
                (series, row) ->
                        isPushed(series, row) && equation.target().pushes().get(series) == Push.OVERRIDE ? 0 : 1);
        input(
                name("push", gene),
                0,
                (series, row) -> isPushed(series, row) ? equation.weights().amounts()[series] : 0);
    }

    private void regulate(Equation equation) {
        TargetGene target = equation.target();
        int gene = target.gene();
        line("");
        String steady = timesInput(name("regulated", gene), steadyLevel(equation))
                + (isInput(name("push", gene)) ? " + " + name("push", gene) : "");
        line("let " + name("steady", gene) + " = " + steady);
        String level = name("x", gene);
        line("let %s = (max(%s, 0) + %s)/%s"
                .formatted(name("size", gene), level, number(Kinetics.FLOOR), number(Kinetics.TYPICAL)));
        line("d(%s) = %s*(%s - %s)*dt + %s*%s^%s*dW(%s)"
                .formatted(
                        level,
                        name("decay", gene),
                        timesInput(name("present", gene), name("steady", gene)),
                        level,
                        name("noise", gene),
                        name("size", gene),
                        number(target.kinetics().processPower() / 2),
                        name("w", gene)));
        GeneProfile profile = panel.profiles().get(gene);
        String scale = number(profile.scale());
        line("observe %s ~ normal(%s*%s%s, %s*%s*%s^%s)"
                .formatted(
                        observables.get(gene),
                        scale,
                        level,
                        profile.offset() == 0 ? "" : " - " + number(-profile.offset()),
                        scale,
                        name("error", gene),
                        name("size", gene),
                        number(target.kinetics().measurementPower() / 2)));
    }

    /** Declares the weights and responses, and returns their sum. */
    private String steadyLevel(Equation equation) {
        TargetGene target = equation.target();
        double[] weights = equation.weights().terms();
        String gene = panel.genes().get(target.gene());
        List<String> terms = new ArrayList<>(List.of(weight(names.of("basal", gene), weights[0])));
        for (int j = 0; j < target.links().size(); j++) {
            Link link = target.links().get(j);
            String regulator = panel.genes().get(link.regulator());
            String threshold = names.of("K", regulator, gene);
            String response = names.of("h", regulator, gene);
            positive(threshold, link.shape().threshold());
            String active = "max(" + name(hasProtein(link.regulator()) ? "p" : "x", link.regulator()) + ", 0)";
            line("let %s = 1/2 - 1/(1 + (%s/%s)^%d)"
                    .formatted(
                            response,
                            timesInput(name("present", link.regulator()), active),
                            threshold,
                            link.shape().coefficient()));
            terms.add(weight(names.of("w", regulator, gene), weights[1 + j]) + "*" + response);
            for (int k = 0; k < j; k++) {
                String other = panel.genes().get(target.links().get(k).regulator());
                terms.add(weight(names.of("w", other, regulator, gene), weights[target.pairTerm(j, k)]) + "*"
                        + names.of("h", other, gene) + "*" + response);
            }
        }
        return String.join(" + ", terms);
    }

    private boolean hasProtein(int gene) {
        return equations.get(gene).lag() > 0
                && equations.stream().anyMatch(other -> other.target().indexOf(gene) >= 0);
    }

    /** Whether the step that leaves a row is perturbed. */
    private boolean isPushed(int series, int row) {
        return row + 1 < panel.start()[series + 1] && panel.perturbed()[row + 1];
    }

    /** Declares an input, unless it never leaves its usual value. */
    private void input(String name, double usual, ToDoubleBiFunction<Integer, Integer> bySeriesAndRow) {
        double[] values = new double[panel.rows()];
        for (int series = 0; series < panel.series(); series++) {
            for (int row = panel.start()[series]; row < panel.start()[series + 1]; row++) {
                values[row] = bySeriesAndRow.applyAsDouble(series, row);
            }
        }
        if (Arrays.stream(values).anyMatch(value -> value != usual)) {
            inputs.add(new Input(name, values));
            line("input " + name + " = " + number(usual));
        }
    }

    private boolean isInput(String name) {
        return inputs.stream().anyMatch(input -> input.name.equals(name));
    }

    private String timesInput(String input, String expression) {
        if (!isInput(input)) {
            return expression;
        }
        return input + "*" + (expression.contains("+") ? "(" + expression + ")" : expression);
    }

    private String weight(String name, double value) {
        line("param " + name + " = " + number(value) + " ~ normal(0, 1)");
        return name;
    }

    private void positive(String name, double value) {
        line("param " + name + " = " + number(value) + " ~ lognormal(log(" + Numbers.rounded(value, 1) + "), 1)");
    }

    private String name(String role, int gene) {
        return names.of(role, panel.genes().get(gene));
    }

    private static String number(double value) {
        return Numbers.rounded(value, 4);
    }

    private void line(String line) {
        text.append(line).append('\n');
    }
}
