package org.entromatch.export.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.entromatch.common.internal.Thinning;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.WorkingScale;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.result.Forecast;

/** Measurements that are listed one by one, beside the fit. */
final class CurveFigures {
    private static final int MAX_PANELS = 24;

    private record Measurement(double time, double value) {}

    private record Curve(String experiment, String name, Observable observable, List<Measurement> measurements) {
        boolean isLogarithmic() {
            return observable.scale() == WorkingScale.LOG;
        }
    }

    /** The curves that have a fit, and that fit by experiment and name. */
    private final List<Curve> curves;

    private final Map<List<String>, List<Forecast>> fitted;

    CurveFigures(Run run) {
        fitted = run.analysis().fitted().stream()
                .collect(Collectors.groupingBy(row -> List.of(row.condition(), row.variable())));
        curves = run.data().experiments().stream()
                .flatMap(each -> each.curves(run.data().observables()).stream()
                        .map(curve -> new Curve(
                                each.condition(),
                                curve.name(),
                                run.problem().network().observables().get(curve.observable()),
                                Arrays.stream(curve.rows())
                                        .mapToObj(row -> new Measurement(
                                                each.times()[row], each.values()[curve.observable()][row]))
                                        .toList())))
                .filter(curve -> !fitOf(curve).isEmpty())
                .toList();
    }

    private List<Forecast> fitOf(Curve curve) {
        return fitted.getOrDefault(List.of(curve.experiment(), curve.name()), List.of());
    }

    Figure courses() {
        List<Curve> timed = curves.stream()
                .filter(curve ->
                        finite(curve).stream().map(Measurement::time).distinct().count() > 1)
                .toList();
        List<Panel> panels =
                Thinning.evenly(timed, MAX_PANELS).stream().map(this::course).toList();
        return Figure.of(
                "fit",
                "Data and fitted model",
                "Each observable that an experiment measures at several times. The pale band should hold nine in ten measurements. The darker one is what remains uncertain about the mean."
                        + Rows.selection(panels.size(), timed.size(), "panels"),
                panels);
    }

    private static List<Measurement> finite(Curve curve) {
        return curve.measurements().stream()
                .filter(row -> Double.isFinite(row.time()))
                .toList();
    }

    private Panel course(Curve curve) {
        List<Measurement> rows = finite(curve);
        double first = curve.isLogarithmic() ? rows.get(0).time() : Double.NEGATIVE_INFINITY;
        double last = rows.get(rows.size() - 1).time();
        // A course that rises from zero would stretch a logarithmic axis without end, so it begins with the data.
        List<Forecast> course = fitOf(curve).stream()
                .filter(row -> row.time() >= first && row.time() <= last)
                .toList();
        return FitFigure.bands(curve.experiment(), Axis.linearOrLog(curve.name(), curve.isLogarithmic()), course)
                .points(
                        Rows.numbers(rows, Measurement::time),
                        Rows.numbers(rows, Measurement::value),
                        FitFigure.dots(rows.size()).named("data"));
    }

    Figure agreement() {
        List<List<Curve>> observables = Rows.grouped(curves, CurveFigures::observable);
        List<Panel> panels =
                observables.stream().limit(MAX_PANELS).map(this::agreement).toList();
        return Figure.of(
                "predictive",
                "Measured against fitted",
                "Each observable's measurements from all experiments, steady states included. A good fit scatters them evenly about the line."
                        + Rows.selection(panels.size(), observables.size(), "observables"),
                panels);
    }

    private static String observable(Curve curve) {
        return curve.observable().name();
    }

    private Panel agreement(List<Curve> same) {
        double[] measured = same.stream()
                .flatMap(curve -> curve.measurements().stream())
                .mapToDouble(Measurement::value)
                .toArray();
        double[] expected = same.stream()
                .flatMapToDouble(curve -> curve.measurements().stream().mapToDouble(row -> meanAt(curve, row.time())))
                .toArray();
        var range = DoubleStream.concat(Arrays.stream(measured), Arrays.stream(expected))
                .filter(Double::isFinite)
                .summaryStatistics();
        boolean logarithmic = same.get(0).isLogarithmic();
        return new Panel(
                        observable(same.get(0)),
                        Axis.linearOrLog("fitted", logarithmic),
                        Axis.linearOrLog("measured", logarithmic))
                .segment(range.getMin(), range.getMin(), range.getMax(), range.getMax(), Pen.BLUE.named("equal"))
                .points(expected, measured, FitFigure.dots(measured.length).named("data"));
    }

    private double meanAt(Curve curve, double time) {
        return fitOf(curve).stream()
                .filter(row -> row.time() == time)
                .mapToDouble(Forecast::mean)
                .findFirst()
                .orElse(Double.NaN);
    }
}
