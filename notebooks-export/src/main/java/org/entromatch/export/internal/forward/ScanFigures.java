package org.entromatch.export.internal.forward;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.entromatch.common.internal.Numbers;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.export.internal.figure.Tiles;
import org.entromatch.forward.internal.scan.GridAxis;
import org.entromatch.forward.internal.scan.PhaseDiagram;
import org.entromatch.forward.stability.Regime;
import org.entromatch.forward.stability.ScanPoint;

/** The figures of a phase diagram: heat maps over two parameters, and curves over one. */
public final class ScanFigures {
    private static final int MAX_STATES = 8;
    private static final List<Pen> REGIMES =
            Arrays.stream(Regime.values()).map(ScanFigures::pen).toList();

    private ScanFigures() {}

    public static List<Figure> of(PhaseDiagram diagram) {
        Panel regimes = heatMap(diagram, "", point -> REGIMES.indexOf(pen(point.regime())), REGIMES);
        boolean plane = diagram.axes().size() == 2;
        for (int k = 0; k < diagram.checks().size(); k++) {
            double[] at = diagram.points().get(diagram.checks().get(k).point()).values();
            double y = plane ? at[1] : 0;
            regimes.point(at[0], y, Pen.BLACK.sized(17).named("checked against simulation"))
                    .label(at[0], y, String.valueOf(k + 1), Pen.WHITE.sized(11));
        }
        List<Panel> moments = new ArrayList<>();
        for (int each = 0; each < Math.min(MAX_STATES, diagram.names().size()); each++) {
            int state = each;
            moments.add(quantity(diagram, "mean of " + diagram.names().get(state), point -> point.mean()[state]));
            moments.add(quantity(diagram, "sd of " + diagram.names().get(state), point -> point.sd()[state]));
        }
        String selection = diagram.names().size() > MAX_STATES
                ? " The first " + MAX_STATES + " states are shown; scan.csv has all."
                : "";
        return List.of(
                new Figure(
                        "regimes",
                        "Stability class",
                        "The class of the drift's fixed points. Numbers mark the points that were checked against simulation.",
                        1,
                        plane ? 480 : 130,
                        List.of(regimes)),
                new Figure(
                        "moments",
                        "Mean and sd at time " + Numbers.rounded(diagram.time(), 6),
                        "From the model's own initial state. A gap is a point whose equations could not be solved."
                                + selection,
                        2,
                        plane ? 280 : 200,
                        moments));
    }

    private static Pen pen(Regime regime) {
        Pen pen =
                switch (regime) {
                    case STABLE -> Pen.SKY;
                    case DAMPED -> Pen.BLUE;
                    case OSCILLATING -> Pen.ORANGE;
                    case MULTISTABLE -> Pen.VERMILION;
                    case MARGINAL -> Pen.YELLOW;
                    case UNSTABLE -> Pen.PURPLE;
                    case NONE -> Pen.GREY;
                };
        return pen.named(regime == Regime.NONE ? "no fixed point" : regime.toString());
    }

    private static Panel quantity(PhaseDiagram diagram, String title, ToDoubleFunction<ScanPoint> value) {
        if (diagram.axes().size() == 2) {
            return heatMap(diagram, title, value, List.of());
        }
        GridAxis grid = diagram.axes().get(0);
        double[] values = diagram.points().stream().mapToDouble(value).toArray();
        return new Panel("", axis(grid), Axis.suiting(title, values)).line(grid.values(), values, Pen.BLUE);
    }

    private static Panel heatMap(
            PhaseDiagram diagram, String title, ToDoubleFunction<ScanPoint> value, List<Pen> classes) {
        List<GridAxis> axes = diagram.axes();
        boolean plane = axes.size() == 2;
        return new Panel(title, axis(axes.get(0)), plane ? axis(axes.get(1)) : Axis.unmarked(""))
                .heatMap(new Tiles(
                        axes.get(0).values(),
                        plane ? axes.get(1).values() : new double[1],
                        diagram.points().stream().mapToDouble(value).toArray(),
                        classes));
    }

    private static Axis axis(GridAxis grid) {
        return Axis.linearOrLog(grid.name(), grid.logarithmic());
    }
}
