package org.entromatch.export.internal.run;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.Thinning;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Curves;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.forward.internal.observation.WorkingScale;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Replicated;
import org.entromatch.inference.result.Forecast;

/** The data over the fitted course of each observable, under each condition. */
final class FitFigure {
    private static final int MAX_PANELS = 24;
    private static final int MAX_TRACKS = 20;
    private static final int MAX_TIMES = 200;
    private static final int MIN_FOR_RANGE = 10;
    private static final Pen RANGE = Pen.BLACK.faded(0.6).sized(1.2);

    private FitFigure() {}

    static Figure of(Run run) {
        List<List<Forecast>> courses = Rows.grouped(
                run.analysis().fitted().stream()
                        .filter(row -> row.kind().equals(Forecast.OBSERVABLE)
                                && run.data().observables().contains(row.variable()))
                        .toList(),
                row -> List.of(row.condition(), row.variable()));
        List<Panel> panels = courses.stream()
                .limit(MAX_PANELS)
                .map(course -> panel(run, course))
                .toList();
        return Figure.of(
                "fit",
                run.data().design() == Design.TRACKED ? "Data beside new time courses" : "Data and fitted model",
                "The pale band should hold nine in ten measurements. The darker one is what remains uncertain about the mean. "
                        + (run.outcome().likelihood().isGaussian()
                                ? "Both are the Gaussian approximation's, without any correction, but a range that would wrongly reach below zero comes from simulations"
                                : "Both come from simulations")
                        + (run.data().design() == Design.TRACKED
                                ? ", for a new time course that has not seen the data. A measured one may stay on one side for long, or come earlier or later."
                                : ".")
                        + Rows.selection(panels.size(), courses.size(), "panels"),
                panels);
    }

    /** Logarithmic for an observable whose error is multiplicative. */
    static Axis axis(Run run, String observable, String title) {
        return Axis.linearOrLog(
                title,
                run.model().network().observables().stream()
                        .anyMatch(each -> each.name().equals(observable) && each.scale() == WorkingScale.LOG));
    }

    static Panel bands(String title, Axis axis, List<Forecast> course) {
        return bands(title, axis, course, List.of());
    }

    /** The range is that of the simulated cells, if any are given. */
    private static Panel bands(String title, Axis axis, List<Forecast> course, List<Replicated> simulated) {
        double[] times = Rows.numbers(course, Forecast::time);
        boolean own = simulated.isEmpty();
        return new Panel(title, Axis.time(times), axis)
                .band(
                        own ? times : Rows.numbers(simulated, Replicated::time),
                        own ? Rows.numbers(course, Forecast::q5) : Rows.numbers(simulated, Replicated::cellQ5),
                        own ? Rows.numbers(course, Forecast::q95) : Rows.numbers(simulated, Replicated::cellQ95),
                        Pen.SKY.faded(0.3).named("model: 90 % range"))
                .band(
                        times,
                        Rows.numbers(course, Forecast::meanQ5),
                        Rows.numbers(course, Forecast::meanQ95),
                        Pen.BLUE.faded(0.35).named("90 % interval of its mean"))
                .line(times, Rows.numbers(course, Forecast::mean), Pen.BLUE.named("its mean"));
    }

    private static Panel panel(Run run, List<Forecast> course) {
        Forecast first = course.get(0);
        // A Gaussian knows no floor, and the simulations do.
        List<Replicated> simulated =
                run.outcome().likelihood().isGaussian() && course.stream().anyMatch(row -> row.q5() < 0)
                        ? run.analysis().comparisons().stream()
                                .filter(row -> row.condition().equals(first.condition())
                                        && row.observable().equals(first.variable()))
                                .toList()
                        : List.of();
        Panel panel = bands(
                first.condition(),
                axis(run, first.variable(), first.variable()),
                course,
                simulated.stream().allMatch(row -> row.cellQ5() >= 0) ? simulated : List.of());
        int observable = run.data().observables().indexOf(first.variable());
        List<Experiment> series = run.data().experiments().stream()
                .filter(each -> each.condition().equals(first.condition()))
                .toList();
        if (run.data().design() == Design.MOMENTS) {
            series.forEach(each -> moments(panel, each, observable));
        } else if (run.data().design() == Design.SNAPSHOT) {
            series.forEach(each ->
                    snapshots(panel, each, observable, run.problem().network().measuringInputs()));
        } else if (series.size() == 1) {
            panel.points(
                    series.get(0).times(),
                    series.get(0).values()[observable],
                    dots(series.get(0).times().length).named("data"));
        } else {
            Thinning.evenly(series, MAX_TRACKS).forEach(each -> track(panel, each, observable, series.size()));
        }
        DataMarks.limits(panel, series, observable);
        DataMarks.doses(panel, series, run.problem().network());
        return panel;
    }

    private static void track(Panel panel, Experiment cell, int observable, int cells) {
        double[] values = cell.values()[observable];
        List<Integer> rows = Thinning.evenly(
                IntStream.range(0, values.length)
                        .filter(row -> !Double.isNaN(values[row]))
                        .boxed()
                        .toList(),
                MAX_TIMES);
        panel.line(
                Rows.numbers(rows, row -> cell.times()[row]),
                Rows.numbers(rows, row -> values[row]),
                Pen.BLACK
                        .faded(0.45)
                        .sized(0.8)
                        .named(cells > MAX_TRACKS ? "data: " + MAX_TRACKS + " of " + cells : "data"));
    }

    private static void moments(Panel panel, Experiment series, int observable) {
        double[] means = series.values()[observable];
        double[] reach = Rows.numbers(
                series.spreads(), spread -> Quantiles.Z95 * Math.sqrt(spread.covariance()[observable][observable]));
        panel.whiskers(
                        series.times(),
                        Curves.of(means.length, i -> means[i] - reach[i]),
                        Curves.of(means.length, i -> means[i] + reach[i]),
                        RANGE.named("data: mean ± 1.645 sd"))
                .points(series.times(), means, dots(means.length).named("their mean"));
    }

    private static void snapshots(Panel panel, Experiment series, int observable, BitSet measuring) {
        int[] starts = series.firstRows(measuring);
        Pen dot = dots(starts.length);
        for (int k : Thinning.evenly(IntStream.range(0, starts.length).boxed().toList(), MAX_TIMES)) {
            int end = k + 1 < starts.length ? starts[k + 1] : series.times().length;
            double[] values = Arrays.stream(series.values()[observable], starts[k], end)
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            double time = series.times()[starts[k]];
            if (values.length < MIN_FOR_RANGE) {
                panel.points(
                        Curves.map(values, value -> time),
                        values,
                        dot.sized(4).faded(0.6).named("single cells"));
            } else {
                panel.segment(
                                time,
                                Quantiles.at(values, 0.05),
                                time,
                                Quantiles.at(values, 0.95),
                                RANGE.named("data: 90 % range"))
                        .point(time, Arrays.stream(values).average().orElseThrow(), dot.named("their mean"));
            }
        }
    }

    static Pen dots(int count) {
        return Pen.BLACK.sized(count > 40 ? 3 : 6);
    }
}
