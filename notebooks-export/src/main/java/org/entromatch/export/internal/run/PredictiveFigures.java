package org.entromatch.export.internal.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.entromatch.common.Design;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.Thinning;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Curves;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Histogram;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Analysis;
import org.entromatch.inference.internal.run.findings.Autocorrelation;
import org.entromatch.inference.internal.run.findings.Bin;
import org.entromatch.inference.internal.run.findings.Innovation;
import org.entromatch.inference.internal.run.findings.Replicated;
import org.entromatch.inference.internal.run.findings.Smoothed;

/** The data beside stochastic simulations from posterior draws, and what the filter says of tracked cells. */
final class PredictiveFigures {
    private static final int MAX_PANELS = 12;
    private static final int MAX_CELLS = 3;
    private static final int MAX_POINTS = 500;
    private static final Pen BAND = Pen.SKY.faded(0.4).named("simulated: 90 % range");
    private static final Pen MEDIAN = Pen.BLUE.named("their median");

    private PredictiveFigures() {}

    static Figure moments(Run run) {
        List<List<Replicated>> groups =
                Rows.grouped(run.analysis().comparisons(), row -> List.of(row.condition(), row.observable()));
        List<Panel> panels = new ArrayList<>();
        boolean spreads = run.analysis().comparisons().stream().anyMatch(row -> row.n() > 1);
        for (List<Replicated> rows : Thinning.evenly(groups, MAX_PANELS)) {
            String name = rows.get(0).observable();
            String title = rows.get(0).condition();
            Axis time = Axis.time(Rows.numbers(rows, Replicated::time));
            panels.add(beside(
                    new Panel(title, time, FitFigure.axis(run, name, spreads ? "mean of " + name : name)),
                    rows,
                    Replicated::mean,
                    List.of(Replicated::meanQ5, Replicated::meanQ50, Replicated::meanQ95)));
            if (spreads) {
                panels.add(beside(
                        new Panel(title, time, Axis.linear("sd of " + name).between(0, Double.NaN)),
                        rows,
                        Replicated::sd,
                        List.of(Replicated::sdQ5, Replicated::sdQ50, Replicated::sdQ95)));
            }
        }
        Figure figure = Figure.of(
                "predictive",
                "Data and simulated experiments",
                "The experiment was simulated many times from posterior draws, with no Gaussian approximation. "
                        + (run.data().design() == Design.TRACKED
                                        && run.data().experiments().size() == 1
                                ? "The simulations have not seen the data, so one time course may leave the band for long. Its innovations are the test."
                                : "If the model fits, about nine points in ten lie in the band.")
                        + Rows.selection(MAX_PANELS, groups.size(), "pairs of condition and observable"),
                panels);
        return spreads ? figure.inPairs() : figure;
    }

    private static Panel beside(
            Panel panel,
            List<Replicated> rows,
            ToDoubleFunction<Replicated> data,
            List<ToDoubleFunction<Replicated>> quantiles) {
        double[] times = Rows.numbers(rows, Replicated::time);
        return panel.band(times, Rows.numbers(rows, quantiles.get(0)), Rows.numbers(rows, quantiles.get(2)), BAND)
                .line(times, Rows.numbers(rows, quantiles.get(1)), MEDIAN)
                .points(
                        times,
                        Rows.numbers(rows, data),
                        FitFigure.dots(times.length).named("data"));
    }

    static Figure histograms(Analysis analysis, boolean ofMoments) {
        List<List<Bin>> groups =
                Rows.grouped(analysis.histograms(), bin -> List.of(bin.condition(), bin.observable(), bin.time()));
        List<Panel> panels = new ArrayList<>();
        for (List<Bin> bins : Thinning.evenly(groups, MAX_PANELS)) {
            Bin first = bins.get(0);
            double[] edges = Curves.of(
                    bins.size() + 1, i -> i == 0 ? first.low() : bins.get(i - 1).high());
            String title = (first.condition().isEmpty() ? "" : first.condition() + ", ") + "time "
                    + Numbers.rounded(first.time(), 5);
            boolean evenInLog =
                    edges[0] > 0 && edges[bins.size()] - edges[bins.size() - 1] > 1.5 * (edges[1] - edges[0]);
            ToDoubleFunction<Bin> width = bin -> evenInLog ? 1 : bin.high() - bin.low();
            panels.add(new Panel(
                            title,
                            Axis.linearOrLog(first.observable(), evenInLog),
                            Axis.linear(evenInLog ? "share of cells" : "share per unit")
                                    .between(0, Double.NaN))
                    .bars(
                            new Histogram(edges, Rows.numbers(bins, bin -> bin.observed() / width.applyAsDouble(bin))),
                            Pen.GREY.faded(0.5).named("data"))
                    .steps(
                            new Histogram(edges, Rows.numbers(bins, bin -> bin.simulated() / width.applyAsDouble(bin))),
                            Pen.BLUE.named("simulated")));
        }
        return Figure.of(
                "distributions",
                "Distributions over cells",
                (ofMoments
                                ? "The fit uses only means and covariances, so the shapes are a test that it has not seen."
                                : "The predicted distribution over each time's histogram. The fit has used these shapes.")
                        + Rows.selection(panels.size(), groups.size(), "histograms"),
                panels);
    }

    static Figure innovations(Analysis analysis) {
        List<List<Innovation>> groups = Rows.grouped(analysis.innovations(), Innovation::observable);
        List<Panel> panels = new ArrayList<>();
        for (List<Innovation> all : Thinning.evenly(groups, MAX_PANELS / 2)) {
            String name = all.get(0).observable();
            List<Innovation> rows = Thinning.evenly(all, MAX_POINTS);
            double reach = Math.max(
                    3,
                    1.05
                            * rows.stream()
                                    .mapToDouble(row -> Math.abs(row.value()))
                                    .max()
                                    .orElse(0));
            panels.add(new Panel(
                            name,
                            Axis.linear("time"),
                            Axis.linear("innovation / sd").between(-reach, reach))
                    .horizontalBand(
                            -Quantiles.Z95, Quantiles.Z95, Pen.SKY.faded(0.4).named("expected: 90 % range"))
                    .points(
                            Rows.numbers(rows, Innovation::time),
                            Rows.numbers(rows, Innovation::value),
                            FitFigure.dots(rows.size())
                                    .faded(rows.size() > 100 ? 0.5 : 1)
                                    .named("data")));
            List<Autocorrelation> lags = analysis.autocorrelations().stream()
                    .filter(row -> row.observable().equals(name))
                    .toList();
            double[] steps = Rows.numbers(lags, Autocorrelation::lag);
            panels.add(
                    lags.isEmpty()
                            ? Panel.blank(1, 1)
                            : new Panel(
                                            name,
                                            Axis.wholeNumbers("lag, in measurements")
                                                    .between(0.5, lags.size() + 0.5),
                                            Axis.linear("autocorrelation"))
                                    .whiskers(
                                            steps,
                                            Rows.numbers(lags, Autocorrelation::q5),
                                            Rows.numbers(lags, Autocorrelation::q95),
                                            Pen.SKY.faded(0.4).sized(12))
                                    .horizontalRule(0, Pen.GREY.sized(1))
                                    .points(steps, Rows.numbers(lags, Autocorrelation::value), FitFigure.dots(0)));
        }
        return Figure.of(
                        "innovations",
                        "Innovations",
                        "Each measurement less its prediction from the earlier ones of its time course, or less its own curve where long tracks differ only in their effects. If the model fits they show no trend, and one says nothing about the next."
                                + Rows.selection(MAX_PANELS / 2, groups.size(), "observables"),
                        panels)
                .inPairs();
    }

    static Figure hiddenStates(Run run) {
        List<List<Smoothed>> cells =
                Rows.grouped(run.analysis().smoothed(), row -> List.of(row.condition(), row.cell()));
        List<Panel> panels = new ArrayList<>();
        int states = 0;
        // The cells that were followed between their rows have the most.
        List<List<Smoothed>> detailed = cells.stream()
                .sorted(Comparator.comparingInt(cell -> -cell.size()))
                .limit(2L * MAX_CELLS)
                .sorted(Comparator.comparingInt(cells::indexOf))
                .toList();
        for (List<Smoothed> cell : Thinning.evenly(detailed, MAX_CELLS)) {
            List<List<Smoothed>> variables = Rows.grouped(cell, Smoothed::variable);
            states = variables.size();
            for (List<Smoothed> rows : variables.subList(
                    0, panels.size() + states <= MAX_PANELS ? states : panels.isEmpty() ? MAX_PANELS : 0)) {
                double[] times = Rows.numbers(rows, Smoothed::time);
                panels.add(new Panel(
                                cells.size() == 1 ? "" : TrackFigures.title(rows.get(0)),
                                Axis.linear("time"),
                                Axis.linear(rows.get(0).variable()))
                        .band(
                                times,
                                Rows.numbers(rows, Smoothed::q5),
                                Rows.numbers(rows, Smoothed::q95),
                                Pen.GREEN.faded(0.3).named("90 % band"))
                        .line(times, Rows.numbers(rows, Smoothed::mean), Pen.GREEN.named("smoothed mean")));
                DataMarks.ofState(panels.get(panels.size() - 1), run, rows.get(0));
            }
        }
        Figure figure = Figure.of(
                "states",
                "States between and behind the measurements",
                "Each state given all measurements of its time course, earlier and later. analysis/smoothed.csv has all the numbers.",
                panels);
        if (states > 2 && states <= 5 && panels.size() > states) {
            // A row for each cell.
            return new Figure(figure.name(), figure.title(), figure.caption(), states, figure.rowHeight(), panels);
        }
        return states == 2 ? figure.inPairs() : figure;
    }
}
