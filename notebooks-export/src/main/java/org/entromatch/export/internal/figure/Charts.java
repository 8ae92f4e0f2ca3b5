package org.entromatch.export.internal.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Circle;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Has XChart paint the inside of a panel. Data reach it as shares of the axes, so no range or name can upset it. */
final class Charts {
    private static final Color CLEAR = new Color(0, true);

    private Charts() {}

    static List<Ink> plot(List<Mark> marks, Scale x, Scale y, int width, int height) {
        XYChart chart = new XYChart(width, height);
        bare(chart.getStyler());
        chart.getStyler().setXAxisMin(0.0).setXAxisMax(1.0).setYAxisMin(0.0).setYAxisMax(1.0);
        for (int k = 0; k < marks.size(); k++) {
            Mark mark = marks.get(k);
            Pen pen = mark.pen();
            double[] xs = Curves.map(mark.x(), x::share);
            double[] ys = Curves.of(xs.length, i -> Double.isNaN(xs[i]) ? Double.NaN : y.share(mark.y()[i]));
            XYSeries series =
                    chart.addSeries("series " + k, Curves.map(xs, share -> Double.isNaN(share) ? 0 : share), ys);
            series.setXYSeriesRenderStyle(
                    mark.shape() == Mark.Shape.AREA
                            ? XYSeries.XYSeriesRenderStyle.PolygonArea
                            : XYSeries.XYSeriesRenderStyle.Line);
            series.setMarker(
                            mark.shape() == Mark.Shape.POINTS
                                    ? new Dot((int) Math.round(pen.size()))
                                    : SeriesMarkers.NONE)
                    .setMarkerColor(colour(pen));
            series.setLineStyle(mark.shape() == Mark.Shape.LINE ? stroke(pen) : SeriesLines.NONE)
                    .setLineColor(colour(pen))
                    .setFillColor(colour(pen));
        }
        Recorder recorder = new Recorder();
        chart.paint(recorder, width, height);
        return recorder.inks();
    }

    /** Zero gets the first colour, and the high value the last. */
    static List<Ink> heatMap(double[] values, int columns, List<Integer> colours, double high, int width, int height) {
        List<Number[]> cells = IntStream.range(0, values.length)
                .filter(i -> Double.isFinite(values[i]))
                .mapToObj(i -> new Number[] {i % columns, i / columns, values[i] / high})
                .toList();
        if (cells.isEmpty()) {
            return List.of();
        }
        HeatMapChart chart = new HeatMapChart(width, height);
        bare(chart.getStyler());
        chart.getStyler().setRangeColors(colours.stream().map(Color::new).toArray(Color[]::new));
        chart.getStyler().setMin(0).setMax(1).setDrawBorder(true);
        chart.addSeries(
                "tiles",
                IntStream.range(0, columns).boxed().toList(),
                IntStream.range(0, values.length / columns).boxed().toList(),
                cells);
        Recorder recorder = new Recorder();
        chart.paint(recorder, width, height);
        return recorder.inks();
    }

    /** Axes and legends are left to {@link PanelLayout}, which aligns them across panels. */
    private static void bare(AxesChartStyler style) {
        style.setChartBackgroundColor(CLEAR).setPlotBackgroundColor(CLEAR).setChartPadding(0);
        style.setLegendVisible(false)
                .setChartTitleVisible(false)
                .setPlotBorderVisible(false)
                .setPlotContentSize(1);
        style.setAxisTitlesVisible(false)
                .setAxisTicksVisible(false)
                .setAxisTicksLineVisible(false)
                .setAxisTicksMarksVisible(false);
        style.setPlotGridLinesVisible(false).setPlotTicksMarksVisible(false).setPlotMargin(0);
        style.setXAxisTickLabelsFormattingFunction(value -> "").setYAxisTickLabelsFormattingFunction(value -> "");
    }

    static Color colour(Pen pen) {
        return new Color(pen.rgb() | (int) Math.round(255 * pen.opacity()) << 24, true);
    }

    static BasicStroke stroke(Pen pen) {
        return new BasicStroke(
                (float) pen.size(),
                BasicStroke.CAP_BUTT,
                BasicStroke.JOIN_BEVEL,
                1,
                pen.dashed() ? new float[] {Theme.DASH, Theme.GAP} : null,
                0);
    }

    /** XChart has one marker size for a whole chart. */
    private static final class Dot extends Circle {
        private final int diameter;

        Dot(int diameter) {
            this.diameter = diameter;
        }

        @Override
        public void paint(Graphics2D graphics, double x, double y, int markerSize) {
            super.paint(graphics, x, y, diameter);
        }
    }
}
