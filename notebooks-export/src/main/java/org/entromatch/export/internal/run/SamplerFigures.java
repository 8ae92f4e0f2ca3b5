package org.entromatch.export.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.entromatch.common.Estimate;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Curves;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Histogram;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.sample.mcmc.Diagnostics;

/** Whether the search and the chains agreed with themselves. */
final class SamplerFigures {
    private static final int MAX_PARAMETERS = 12;
    private static final int MAX_CHAINS = 8;
    private static final int TRACE_POINTS = 150;
    private static final int RANK_BINS = 10;
    private static final double SAME_OPTIMUM = 0.1;

    private SamplerFigures() {}

    static Figure traces(Run run, IntFunction<Axis> axes) {
        List<Estimate> estimates = run.estimates();
        List<Panel> panels = new ArrayList<>();
        IntStream.range(0, estimates.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -estimates.get(i).rhat()))
                .limit(MAX_PARAMETERS)
                .sorted()
                .forEach(i -> panels.addAll(panels(run.draws().column(i), axes.apply(i))));
        return Figure.of(
                        "traces",
                        "Traces and ranks",
                        "Chains that agree overlap in the traces, which are thinned, and their histograms of ranks are all flat."
                                + (estimates.size() > MAX_PARAMETERS
                                        ? " The " + MAX_PARAMETERS + " parameters with the highest R-hat are shown."
                                        : ""),
                        panels)
                .inPairs();
    }

    private static List<Panel> panels(double[][] chains, Axis axis) {
        int length = chains[0].length;
        double[] sorted = Diagnostics.sorted(chains);
        double[] numbers = Curves.thinned(Curves.of(length, k -> k + 1), TRACE_POINTS);
        double[] edges = Curves.even(0, 1, RANK_BINS + 1);
        Panel trace = new Panel("", Axis.wholeNumbers("draw"), axis);
        Panel ranks = new Panel(
                        "",
                        Axis.linear("rank of " + axis.title()).between(0, 1),
                        Axis.linear("relative share").between(0, Double.NaN))
                .horizontalRule(1, Pen.GREY.withDashes());
        for (int chain = 0; chain < Math.min(MAX_CHAINS, chains.length); chain++) {
            Pen pen = Pen.nth(chain).named("chain " + (chain + 1));
            trace.line(
                    numbers,
                    Curves.thinned(chains[chain], TRACE_POINTS),
                    pen.sized(0.7).faded(0.8));
            ranks.steps(
                    Histogram.of(
                            Curves.map(
                                    chains[chain],
                                    value -> (Math.abs(Arrays.binarySearch(sorted, value)) + 0.5) / sorted.length),
                            edges),
                    pen.sized(1.3));
        }
        return List.of(trace, ranks);
    }

    static Figure starts(Run run) {
        double[] heights = run.starts().stream()
                .mapToDouble(start -> -start.logPosterior())
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double[] deficits = Curves.map(heights, height -> 1 + height - heights[0]);
        double[] order = Curves.of(heights.length, k -> k + 1);
        double worst = Arrays.stream(deficits).max().orElse(1);
        int failed = run.starts().size() - heights.length;
        Panel panel = new Panel(
                        "",
                        Axis.wholeNumbers("starts, the best first")
                                .between(0.5, run.starts().size() + 0.5),
                        Axis.linearOrLog("1 + log posterior below best", true)
                                .between(Math.pow(Math.max(10, worst), -0.06), Math.pow(Math.max(10, worst), 1.06)))
                .line(order, deficits, Pen.GREY.sized(1));
        for (boolean best : List.of(true, false)) {
            List<Integer> picked = IntStream.range(0, deficits.length)
                    .filter(k -> (deficits[k] < 1 + SAME_OPTIMUM) == best)
                    .boxed()
                    .toList();
            panel.points(
                    Rows.numbers(picked, k -> order[k]),
                    Rows.numbers(picked, k -> deficits[k]),
                    (best ? Pen.BLUE.named("as high as the best") : Pen.VERMILION.named("lower")).sized(7));
        }
        return new Figure(
                "starts",
                "Where the starts ended",
                "A level stretch is an optimum that several starts found. One at the bottom suggests that the best is the global one."
                        + (failed > 0
                                ? " " + failed + " starts found no point at which the model could be solved."
                                : ""),
                1,
                250,
                heights.length == 0 ? List.of() : List.of(panel));
    }
}
