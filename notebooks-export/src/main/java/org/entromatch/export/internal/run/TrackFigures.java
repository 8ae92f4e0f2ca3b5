package org.entromatch.export.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.entromatch.common.Design;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.datasets.internal.course.Covariate;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Samples;
import org.entromatch.inference.internal.run.findings.Smoothed;

/** Tracked data, one time course or subject at a time: each one's fit, its own values, and the percentiles over all. */
final class TrackFigures {
    private static final int MAX_PANELS = 60;
    private static final int MAX_OF_COVARIATES = 24;
    private static final int MAX_GROUPS = 8;
    private static final int MAX_BINS = 10;

    /** Percentiles need about so many time courses, and so many values in a bin. */
    private static final int FEWEST = 8;

    private static final double[] LEVELS = {0.1, 0.5, 0.9};

    private final Run run;
    private final Network network;

    /** By time course, and then by variable. */
    private final List<Map<String, List<Smoothed>>> courses;

    TrackFigures(Run run) {
        this.run = run;
        network = run.problem().network();
        courses = Rows.grouped(run.analysis().smoothed(), row -> List.of(row.condition(), row.cell())).stream()
                .<Map<String, List<Smoothed>>>map(rows -> rows.stream()
                        .collect(Collectors.groupingBy(Smoothed::variable, LinkedHashMap::new, Collectors.toList())))
                .toList();
    }

    static String title(Smoothed row) {
        return (row.cell() + " " + row.condition()).strip();
    }

    Figure fits() {
        List<Map<String, List<Smoothed>>> detailed = Thinning.evenly(courses, Smoothed.inDetail(courses.size()));
        int wanted = Math.min(
                detailed.size(), Math.max(1, MAX_PANELS / network.observables().size()));
        List<Panel> panels = new ArrayList<>();
        for (Map<String, List<Smoothed>> course : Thinning.evenly(detailed, wanted)) {
            for (Observable observable : network.observables()) {
                List<Smoothed> rows = course.getOrDefault(
                        Smoothed.expected(observable.name()),
                        course.getOrDefault(observable.law().typical().name(), List.of()));
                if (!rows.isEmpty()) {
                    double[] times = Rows.numbers(rows, Smoothed::time);
                    var panel = new Panel(
                                    courses.size() == 1 ? "" : title(rows.get(0)),
                                    Axis.linear("time"),
                                    Axis.linear(observable.name()))
                            .band(
                                    times,
                                    Rows.numbers(rows, Smoothed::q5),
                                    Rows.numbers(rows, Smoothed::q95),
                                    Pen.SKY.faded(0.45).named("90 % band"))
                            .line(times, Rows.numbers(rows, Smoothed::mean), Pen.BLUE.named("fit, given the data"));
                    DataMarks.ofState(panel, run, rows.get(0));
                    panels.add(panel);
                }
            }
        }
        return Figure.of(
                "individual",
                courses.size() == 1 ? "Data and fit" : "The fit of each time course",
                "What would have been measured without error, given all measurements of that time course. The data scatter about it by their error."
                        + Rows.selection(wanted, courses.size(), "time courses"),
                panels);
    }

    Figure covariates() {
        Map<List<String>, Map<String, List<Smoothed>>> byLabels = new HashMap<>();
        courses.forEach(course -> course.values().stream()
                .limit(1)
                .forEach(rows -> byLabels.put(
                        List.of(rows.get(0).condition(), rows.get(0).cell()), course)));
        List<String> varying = network.definitions().stream()
                .map(Network.Definition::name)
                .filter(name -> !courses.isEmpty()
                        && courses.get(0).containsKey(name)
                        && network.outputs().stream()
                                .noneMatch(output -> output.name().equals(name)))
                .toList();
        List<Panel> panels = new ArrayList<>();
        for (List<Covariate> column : Rows.grouped(run.analysis().covariates(), Covariate::covariate)) {
            List<Covariate> known = column.stream()
                    .filter(each -> byLabels.containsKey(List.of(each.condition(), each.cell())))
                    .toList();
            for (String name : known.isEmpty() ? List.<String>of() : varying) {
                against(name, known, Rows.numbers(known, each -> byLabels.getOrDefault(
                                        List.of(each.condition(), each.cell()), Map.of())
                                .getOrDefault(name, List.of())
                                .get(0)
                                .mean()))
                        .ifPresent(panels::add);
            }
        }
        return Figure.of(
                "covariates",
                "Own values against unused columns",
                "Each point is one time course's estimate of a value that varies. A trend suggests putting that column into the model. Sparse data pull the estimates together, and can hide one."
                        + Rows.selection(MAX_OF_COVARIATES, panels.size(), "pairs"),
                panels.subList(0, Math.min(panels.size(), MAX_OF_COVARIATES)));
    }

    private static Optional<Panel> against(String name, List<Covariate> column, double[] values) {
        String header = column.get(0).covariate();
        double[] numbers = Rows.numbers(column, each -> Numerals.parse(each.value()));
        Pen dots = Pen.BLACK.faded(0.6).sized(5);
        if (Arrays.stream(numbers).allMatch(Double::isFinite)) {
            var line = new SimpleRegression();
            IntStream.range(0, numbers.length).forEach(i -> line.addData(numbers[i], values[i]));
            double low = StatUtils.min(numbers);
            double high = StatUtils.max(numbers);
            return Optional.of(
                    new Panel("r = " + TextTable.fixed(line.getR(), 2), Axis.linear(header), Axis.linear(name))
                            .points(numbers, values, dots)
                            .segment(low, line.predict(low), high, line.predict(high), Pen.BLUE));
        }
        List<String> groups = column.stream().map(Covariate::value).distinct().toList();
        return groups.size() > MAX_GROUPS
                ? Optional.empty()
                : Optional.of(new Panel(header, Axis.linear(name), Axis.named(groups))
                        .points(values, Rows.numbers(column, each -> groups.indexOf(each.value())), dots));
    }

    Figure percentiles() {
        boolean many = run.data().design() == Design.TRACKED
                && run.data().experiments().size() >= FEWEST
                && !run.analysis().samples().predictive().isEmpty();
        List<Panel> panels = !many
                ? List.of()
                : Rows.grouped(run.analysis().samples().observed(), Samples.Observed::observable).stream()
                        .limit(MAX_GROUPS)
                        .map(this::percentiles)
                        .toList();
        return Figure.of(
                "percentiles",
                "Visual predictive check",
                "The 10th, 50th and 90th percentiles of the measurements in bins of time. Each band holds that percentile in nine of ten simulated repeats of the study, with its own doses and times.",
                panels);
    }

    private Panel percentiles(List<Samples.Observed> all) {
        String name = all.get(0).observable();
        List<Map<Integer, Double>> repeats = Rows.grouped(
                        run.analysis().samples().predictive().stream()
                                .filter(row -> row.observable().equals(name))
                                .toList(),
                        row -> List.of(row.chain(), row.draw()))
                .stream()
                .map(rows -> rows.stream().collect(Collectors.toMap(Samples.Predicted::row, Samples.Predicted::value)))
                .toList();
        List<Samples.Observed> observed = all.stream()
                .filter(row -> !repeats.isEmpty() && repeats.get(0).containsKey(row.row()))
                .sorted(Comparator.comparingDouble(Samples.Observed::time))
                .toList();
        double[] sorted = Rows.numbers(observed, Samples.Observed::time);
        int count = Math.max(1, Math.min(MAX_BINS, sorted.length / FEWEST));
        // Rows of one time stay together.
        List<List<Samples.Observed>> bins = Rows.grouped(observed, row -> IntStream.range(1, count)
                .filter(k -> sorted[k * sorted.length / count] <= row.time())
                .count());
        double[] times = Rows.numbers(bins, bin -> bin.get(bin.size() / 2).time());
        var panel = new Panel("", Axis.linear("time"), FitFigure.axis(run, name, name));
        for (double level : LEVELS) {
            List<Quantiles> bands = bins.stream()
                    .map(bin -> Quantiles.of(Rows.numbers(
                            repeats,
                            repeat -> percentile(bin, row -> repeat.getOrDefault(row.row(), Double.NaN), level))))
                    .toList();
            panel.band(
                    times,
                    Rows.numbers(bands, Quantiles::q5),
                    Rows.numbers(bands, Quantiles::q95),
                    level == 0.5
                            ? Pen.ORANGE.faded(0.35).named("simulated median")
                            : Pen.SKY.faded(0.35).named("simulated outer percentiles"));
        }
        for (double level : LEVELS) {
            panel.line(
                    times,
                    Rows.numbers(bins, bin -> percentile(bin, Samples.Observed::value, level)),
                    level == 0.5
                            ? Pen.BLACK.named("data: median")
                            : Pen.BLACK.withDashes().named("data: outer percentiles"));
        }
        return panel;
    }

    private static double percentile(
            List<Samples.Observed> bin, ToDoubleFunction<Samples.Observed> value, double level) {
        return Quantiles.at(bin.stream().mapToDouble(value).sorted().toArray(), level);
    }
}
