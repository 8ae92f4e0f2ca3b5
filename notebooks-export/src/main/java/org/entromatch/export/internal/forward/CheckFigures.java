package org.entromatch.export.internal.forward;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Curves;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Histogram;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.forward.Moments;
import org.entromatch.forward.internal.check.Approximation;
import org.entromatch.forward.internal.check.ClosureCheck;
import org.entromatch.forward.internal.check.Simulated;

/** The figures of approximations against simulation. */
public final class CheckFigures {
    private static final int MAX_STATES = 12;
    private static final int MAX_TIMES = 600;
    private static final int BINS = 40;
    private static final Pen SIMULATED = Pen.GREY.faded(0.45).named("simulated");

    private final ClosureCheck check;
    private final Simulated truth;
    private final double[] times;
    private final List<Integer> shown;
    private final String selection;

    private CheckFigures(ClosureCheck check) {
        this.check = check;
        truth = check.truth();
        times = Curves.thinned(truth.times(), MAX_TIMES);
        List<Integer> varying = IntStream.range(0, truth.names().size())
                .filter(truth::varies)
                .boxed()
                .toList();
        shown = varying.stream().limit(MAX_STATES).toList();
        selection = varying.size() > MAX_STATES
                ? " The first " + MAX_STATES + " of " + varying.size() + " states are shown."
                : "";
    }

    public static List<Figure> of(ClosureCheck check) {
        CheckFigures figures = new CheckFigures(check);
        return Stream.of(figures.paths(), figures.moments(), figures.histograms(), figures.distances())
                .filter(figure -> !figure.panels().isEmpty())
                .toList();
    }

    /** A method keeps its colour in every figure. */
    public static Pen pen(String method) {
        Pen pen =
                switch (method) {
                    case "em" -> Pen.BLUE;
                    case "lna" -> Pen.VERMILION.withDashes();
                    case "em-quadrature" -> Pen.PURPLE;
                    case "ode" -> Pen.ORANGE.withDashes();
                    default -> Pen.GREEN;
                };
        return pen.named(method);
    }

    private Figure paths() {
        List<Panel> panels = new ArrayList<>();
        for (int state : shown) {
            Panel panel =
                    new Panel("", Axis.linear("time"), Axis.linear(truth.names().get(state)));
            for (double[][] path : truth.examples()) {
                panel.line(
                        times,
                        course(path, state),
                        Pen.GREY.faded(0.7).sized(0.8).named("sample path"));
            }
            panels.add(panel.line(
                    times,
                    course(truth.mean(), state),
                    Pen.BLACK.sized(2).named("mean of " + truth.paths() + " paths")));
        }
        return Figure.of(
                "paths",
                "Sample paths",
                "A few paths of the stochastic simulation (" + truth.method() + "), at the times asked for."
                        + selection,
                panels);
    }

    private Figure moments() {
        List<Panel> panels = new ArrayList<>();
        for (int state : shown) {
            Panel mean = new Panel(
                    "",
                    Axis.linear("time"),
                    Axis.linear("mean of " + truth.names().get(state)));
            Panel sd = new Panel(
                    "",
                    Axis.linear("time"),
                    Axis.linear("sd of " + truth.names().get(state)).between(0, Double.NaN));
            mean.line(times, course(truth.mean(), state), SIMULATED.sized(5));
            sd.line(times, course(truth.sd(), state), SIMULATED.sized(5));
            for (Approximation each : check.approximations()) {
                Pen pen = pen(each.method().toString());
                mean.line(times, course(each.moments().mean(), state), pen);
                sd.line(
                        times,
                        Curves.thinned(
                                Curves.of(truth.times().length, time -> each.moments()
                                        .sd(time, state)),
                                MAX_TIMES),
                        pen);
            }
            panels.addAll(List.of(mean, sd));
        }
        return new Figure(
                "moments",
                "Mean and sd over time",
                "Where an approximation is good, its line runs inside the grey one." + selection,
                shown.size() > 3 ? 4 : 2,
                shown.size() > 1 ? 175 : 260,
                panels);
    }

    private Figure histograms() {
        int last = truth.times().length - 1;
        List<Panel> panels = new ArrayList<>();
        for (int state : shown) {
            double[] values = Curves.column(truth.last(), state);
            double[] edges = Histogram.edgesFor(values, BINS);
            Histogram histogram = Histogram.of(values, edges);
            double[] grid = Curves.even(edges[0], edges[edges.length - 1], 160);
            double peak = check.approximations().stream()
                    .mapToDouble(each -> 0.42 / each.moments().sd(last, state))
                    .max()
                    .orElse(0);
            double top = Math.min(3 * histogram.tallest(), Math.max(1.05 * histogram.tallest(), peak));
            Panel panel = new Panel(
                            "",
                            Axis.linear(truth.names().get(state)),
                            Axis.density().between(0, top))
                    .bars(histogram, SIMULATED);
            for (Approximation each : check.approximations()) {
                Moments moments = each.moments();
                panel.line(
                        grid,
                        Curves.map(
                                grid,
                                x -> Curves.normalDensity(x, moments.mean()[last][state], moments.sd(last, state))),
                        pen(each.method().toString()));
            }
            panels.add(panel);
        }
        return Figure.of(
                "histograms",
                "The states at time " + Numbers.rounded(truth.times()[last], 6),
                "The paths at the last time, under each method's Gaussian." + selection,
                panels);
    }

    private Figure distances() {
        List<Panel> panels = new ArrayList<>();
        for (Approximation each : check.approximations()) {
            if (each.freedom() > 0) {
                ChiSquaredDistribution expected = new ChiSquaredDistribution(null, each.freedom());
                double bulk = expected.inverseCumulativeProbability(0.999);
                double end = Math.min(6 * bulk, Math.max(bulk, Quantiles.at(each.distances(), 0.95)));
                double[] grid = Curves.even(end / 150, end, 150);
                long beyond = Math.round(100.0
                        * Arrays.stream(each.distances())
                                .filter(distance -> distance > end)
                                .count()
                        / truth.paths());
                String title = each.method() + ": KS distance "
                        + Numbers.rounded(each.agreement().ks(), 2)
                        + (beyond > 0 ? ", " + beyond + " % off scale" : "");
                panels.add(new Panel(
                                title,
                                Axis.linear("squared Mahalanobis distance").between(0, end),
                                Axis.density())
                        .bars(Histogram.of(each.distances(), Curves.even(0, end, BINS + 1)), SIMULATED)
                        .line(
                                grid,
                                Curves.map(grid, expected::density),
                                Pen.BLACK.named("χ² with " + each.freedom() + " degrees of freedom")));
            }
        }
        return Figure.of(
                "mahalanobis",
                "All states together",
                "How far the paths lie from each method's Gaussian at the last time. If they were drawn from it, the histogram would follow the χ² density; weight to the right of it means that the Gaussian is too narrow or misplaced.",
                panels);
    }

    private static double[] course(double[][] byTime, int state) {
        return Curves.thinned(Curves.column(byTime, state), MAX_TIMES);
    }
}
