package org.entromatch.export.internal.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One plot of a figure, to which marks are added from the back to the front. */
public final class Panel {
    final String title;
    final Axis x;
    final Axis y;
    final List<Mark> marks = new ArrayList<>();

    @Nullable
    Tiles tiles;

    public Panel(String title, Axis x, Axis y) {
        this.title = title;
        this.x = x;
        this.y = y;
    }

    /** A gap in a figure's grid, or a canvas for a diagram. */
    public static Panel blank(double width, double height) {
        return new Panel(
                "", Axis.unmarked("").between(0, width), Axis.unmarked("").between(0, height));
    }

    /** A line, or a point where there is only one. */
    public Panel line(double[] xs, double[] ys, Pen pen) {
        return xs.length == 1 ? points(xs, ys, pen.sized(3 + 2 * pen.size())) : mark(Mark.Shape.LINE, xs, ys, pen);
    }

    public Panel segment(double x0, double y0, double x1, double y1, Pen pen) {
        return line(new double[] {x0, x1}, new double[] {y0, y1}, pen);
    }

    public Panel points(double[] xs, double[] ys, Pen pen) {
        return mark(Mark.Shape.POINTS, xs, ys, pen);
    }

    public Panel point(double atX, double atY, Pen pen) {
        return points(new double[] {atX}, new double[] {atY}, pen);
    }

    public Panel polygon(double[] xs, double[] ys, Pen pen) {
        return mark(Mark.Shape.AREA, xs, ys, pen);
    }

    /** The region between two curves, where both are known. */
    public Panel band(double[] xs, double[] low, double[] high, Pen pen) {
        int[] known = IntStream.range(0, xs.length)
                .filter(i -> !Double.isNaN(low[i]) && !Double.isNaN(high[i]))
                .toArray();
        int n = known.length;
        if (n == 1) {
            return segment(xs[known[0]], low[known[0]], xs[known[0]], high[known[0]], pen.sized(12));
        }
        return polygon(
                IntStream.range(0, 2 * n)
                        .mapToDouble(i -> xs[known[i < n ? i : 2 * n - 1 - i]])
                        .toArray(),
                IntStream.range(0, 2 * n)
                        .mapToDouble(i -> i < n ? low[known[i]] : high[known[2 * n - 1 - i]])
                        .toArray(),
                pen);
    }

    /** A vertical bar at each x. */
    public Panel whiskers(double[] xs, double[] low, double[] high, Pen pen) {
        return line(
                IntStream.range(0, 3 * xs.length).mapToDouble(i -> xs[i / 3]).toArray(),
                IntStream.range(0, 3 * xs.length)
                        .mapToDouble(i -> i % 3 == 2 ? Double.NaN : (i % 3 == 0 ? low : high)[i / 3])
                        .toArray(),
                pen);
    }

    public Panel bars(Histogram histogram, Pen pen) {
        return polygon(histogram.outlineX(), histogram.outlineY(), pen);
    }

    public Panel steps(Histogram histogram, Pen pen) {
        return line(histogram.outlineX(), histogram.outlineY(), pen);
    }

    public Panel verticalRule(double at, Pen pen) {
        return segment(at, Double.NEGATIVE_INFINITY, at, Double.POSITIVE_INFINITY, pen);
    }

    public Panel horizontalRule(double at, Pen pen) {
        return segment(Double.NEGATIVE_INFINITY, at, Double.POSITIVE_INFINITY, at, pen);
    }

    public Panel horizontalBand(double low, double high, Pen pen) {
        return band(
                new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY},
                new double[] {low, low},
                new double[] {high, high},
                pen);
    }

    public Panel verticalBand(double low, double high, Pen pen) {
        double edge = Double.POSITIVE_INFINITY;
        return band(new double[] {low, high}, new double[] {-edge, -edge}, new double[] {edge, edge}, pen);
    }

    /** Text centred on a point. The pen's size is the font's. */
    public Panel label(double atX, double atY, String text, Pen pen) {
        return mark(Mark.Shape.LABEL, new double[] {atX}, new double[] {atY}, pen.named(text));
    }

    public Panel heatMap(Tiles values) {
        tiles = values;
        return this;
    }

    private Panel mark(Mark.Shape shape, double[] xs, double[] ys, Pen pen) {
        if (xs.length > 0) {
            marks.add(new Mark(shape, xs, ys, pen));
        }
        return this;
    }

    boolean isBlank() {
        return x.kind() == Axis.Kind.UNMARKED && y.kind() == Axis.Kind.UNMARKED;
    }
}
