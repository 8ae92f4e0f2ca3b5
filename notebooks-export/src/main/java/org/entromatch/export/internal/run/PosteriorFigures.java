package org.entromatch.export.internal.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.entromatch.common.Estimate;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Curves;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Histogram;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.run.Run;

/** Marginals over their priors, and pairs. A parameter whose prior is stated for its logarithm gets a log axis. */
final class PosteriorFigures {
    private static final int MAX_IN_TRIANGLE = 5;
    private static final int MAX_PAIRS = 12;
    private static final int POINTS = 400;

    private final Run run;
    private final List<String> names;
    private final Priors priors;
    private final List<double[]> draws;

    PosteriorFigures(Run run) {
        this.run = run;
        names = run.names();
        priors = Priors.of(run.problem().network().estimated());
        draws = run.draws().pooled();
    }

    Figure marginals() {
        return Figure.of(
                "marginals",
                "Posteriors over their priors",
                "Both are densities on the axis's own scale. A prior that lies flat on the axis is much wider than the posterior; one that follows the histogram means that the data say little."
                        + (priors.isHierarchical()
                                ? " A prior with estimated arguments has no one curve, and is not drawn."
                                : ""),
                IntStream.range(0, names.size()).mapToObj(this::marginal).toList());
    }

    private Panel marginal(int i) {
        ParameterPrior prior = priors.each().get(i);
        boolean log = prior.isLogScale();
        DoubleUnaryOperator back = log ? Math::exp : value -> value;
        double[] values = Rows.numbers(draws, draw -> log ? Math.log(draw[i]) : draw[i]);
        double[] edges = Histogram.edgesFor(values, (int) Math.max(8, Math.min(36, 0.7 * Math.sqrt(values.length))));
        Histogram histogram = Histogram.of(values, edges);
        double margin = 0.2 * (edges[edges.length - 1] - edges[0]);
        double[] grid = Curves.map(Curves.even(edges[0] - margin, edges[edges.length - 1] + margin, 80), back);
        Estimate estimate = run.estimates().get(i);
        Panel panel = new Panel(
                        "",
                        axis(i).between(grid[0], grid[grid.length - 1]),
                        Axis.density().between(-0.02 * histogram.tallest(), 1.15 * histogram.tallest()))
                .verticalBand(estimate.q5(), estimate.q95(), Pen.SKY.faded(0.18).named("90 % interval"))
                .bars(
                        new Histogram(Curves.map(edges, back), histogram.heights()),
                        Pen.BLUE.faded(0.75).named("posterior"));
        return priors.isPooled(i)
                ? panel
                : panel.line(
                        grid,
                        Curves.map(grid, x -> Math.exp(prior.logDensity(x)) * (log ? x : 1)),
                        Pen.VERMILION.withDashes().named("prior"));
    }

    Figure pairs() {
        int n = names.size();
        List<Panel> panels = new ArrayList<>();
        String caption = "A slanted cloud means that two parameters trade off; r is their rank correlation.";
        if (n > MAX_IN_TRIANGLE) {
            IntStream.range(0, n * n)
                    .filter(k -> k / n > k % n)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> -Math.abs(correlation(k / n, k % n))))
                    .limit(MAX_PAIRS)
                    .forEach(k -> panels.add(pair(k % n, k / n)));
            return Figure.of(
                    "pairs",
                    "The most correlated pairs",
                    caption + Rows.selection(MAX_PAIRS, n * (n - 1) / 2, "pairs"),
                    panels);
        }
        for (int row = 1; row < n; row++) {
            for (int column = 0; column < (n <= 3 ? row : n - 1); column++) {
                panels.add(column < row ? pair(column, row) : Panel.blank(1, 1));
            }
        }
        return new Figure(
                "pairs",
                "Pairs of parameters",
                caption,
                n == 3 ? 3 : Math.max(1, n - 1),
                n <= 3 ? 280 : n == 4 ? 230 : 195,
                panels);
    }

    private Panel pair(int across, int up) {
        double r = correlation(across, up);
        List<double[]> shown = Thinning.evenly(draws, POINTS);
        List<double[]> divergent = Thinning.evenly(
                run.draws().chains().stream()
                        .flatMap(chain -> IntStream.range(0, chain.draws().size())
                                .filter(k -> chain.statistics().get(k).divergent())
                                .mapToObj(chain.draws()::get))
                        .toList(),
                POINTS / 4);
        return new Panel(Double.isNaN(r) ? "" : "r = " + TextTable.fixed(r, 2), axis(across), axis(up))
                .points(
                        Rows.numbers(shown, draw -> draw[across]),
                        Rows.numbers(shown, draw -> draw[up]),
                        Pen.BLUE.faded(0.4).sized(names.size() > 3 ? 3 : 4).named("posterior draw"))
                .points(
                        Rows.numbers(divergent, draw -> draw[across]),
                        Rows.numbers(divergent, draw -> draw[up]),
                        Pen.VERMILION.sized(5).named("divergent"));
    }

    private double correlation(int a, int b) {
        double[][] table = run.analysis().findings().correlations();
        return a < table.length && b < table[a].length && b < table.length ? table[a][b] : Double.NaN;
    }

    Axis axis(int parameter) {
        return Axis.linearOrLog(
                names.get(parameter), priors.each().get(parameter).isLogScale());
    }
}
