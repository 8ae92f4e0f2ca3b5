package org.entromatch.export.internal.figure;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.List;

/** Draws one panel into its cell of a figure: the frame, ticks and titles, and a chart inside them. */
final class PanelLayout {
    private static final int TICK = 4;
    private static final int COLOUR_BAR = 64;
    private static final int COLOUR_STEPS = 48;

    private final Panel panel;
    private final int cellWidth;
    private final Scale x;
    private final Scale y;
    private final int top;
    private final int height;
    private final List<Tick> yTicks;

    PanelLayout(Panel panel, int cellWidth, int cellHeight, boolean roomForTitle) {
        this.panel = panel;
        this.cellWidth = cellWidth;
        Tiles tiles = panel.tiles;
        x = tiles != null
                ? Scale.around(panel.x, tiles.x())
                : Scale.of(panel.x, panel.marks.stream().map(Mark::x).toList());
        y = (tiles != null
                        ? Scale.around(panel.y, tiles.y())
                        : Scale.of(panel.y, panel.marks.stream().map(Mark::y).toList()))
                .vertical();
        top = roomForTitle ? 24 : 8;
        height = cellHeight - top - (panel.isBlank() ? 0 : panel.x.title().isEmpty() ? 24 : 42);
        yTicks = Tick.along(y, height, false).stream()
                .map(tick -> new Tick(tick.value(), Ink.Text.fitted(tick.label(), Theme.SMALL, 0.4 * cellWidth)))
                .toList();
    }

    /** The room that the vertical axis needs. */
    int leftMargin() {
        double labels = yTicks.stream()
                .mapToDouble(tick -> Ink.Text.width(tick.label(), Theme.SMALL) + TICK + 4)
                .max()
                .orElse(0);
        return (int) labels + (panel.y.title().isEmpty() ? 6 : 22);
    }

    void draw(List<Ink> inks, int cellLeft, int cellTop, int leftMargin) {
        Tiles tiles = panel.tiles;
        boolean colourBar = tiles != null && tiles.classes().isEmpty();
        int width = cellWidth - leftMargin - (colourBar ? COLOUR_BAR : 16);
        Rectangle2D area = new Rectangle2D.Double(cellLeft + leftMargin, cellTop + top, width, height);
        if (!panel.isBlank()) {
            axes(inks, area, cellLeft);
        }
        inks.add(text(
                panel.title, area.getX(), area.getY() - 7, 0, Ink.Text.Style.BOLD, 0.9 * (cellWidth - leftMargin)));
        if (tiles != null) {
            heatMap(inks, tiles, area);
        }
        List<Mark> shapes = panel.marks.stream()
                .filter(mark -> mark.shape() != Mark.Shape.LABEL)
                .toList();
        if (!shapes.isEmpty()) {
            inks.add(new Ink.Clipped(area, Charts.plot(shapes, x, y, width, height)));
        }
        for (Mark mark : panel.marks) {
            if (mark.shape() == Mark.Shape.LABEL) {
                double size = mark.pen().size();
                inks.add(new Ink.Text(
                        Ink.Text.fitted(mark.pen().label(), size, width),
                        across(area, mark.x()[0]),
                        up(area, y, mark.y()[0]) + 0.35 * size,
                        0.5,
                        Ink.Text.Style.PLAIN,
                        mark.pen()));
            }
        }
    }

    private void axes(List<Ink> inks, Rectangle2D area, int cellLeft) {
        List<Tick> xTicks = Tick.along(x, area.getWidth(), true);
        for (Tick tick : xTicks) {
            double at = across(area, tick.value());
            String label = panel.x.categories().isEmpty()
                    ? tick.label()
                    : Ink.Text.fitted(tick.label(), Theme.SMALL, area.getWidth() / xTicks.size() - 4);
            double half = Ink.Text.width(label, Theme.SMALL) / 2;
            inks.add(rule(at, area.getY(), at, area.getMaxY(), Theme.GRID));
            inks.add(rule(at, area.getMaxY(), at, area.getMaxY() + TICK, Theme.FRAME));
            inks.add(small(
                    label,
                    Math.max(cellLeft + half, Math.min(at, cellLeft + cellWidth - half)),
                    area.getMaxY() + 16,
                    0.5));
        }
        for (Tick tick : yTicks) {
            double at = up(area, y, tick.value());
            inks.add(rule(area.getX(), at, area.getMaxX(), at, Theme.GRID));
            inks.add(rule(area.getX() - TICK, at, area.getX(), at, Theme.FRAME));
            inks.add(small(tick.label(), area.getX() - TICK - 3, at + 4, 1));
        }
        inks.add(rule(area.getX(), area.getY(), area.getX(), area.getMaxY(), Theme.FRAME));
        inks.add(rule(area.getX(), area.getMaxY(), area.getMaxX(), area.getMaxY(), Theme.FRAME));
        String xTitle = panel.x.title();
        inks.add(text(xTitle, area.getCenterX(), area.getMaxY() + 33, 0.5, Ink.Text.Style.PLAIN, area.getWidth() + 20));
        inks.add(text(
                panel.y.title(),
                area.getX() - leftMargin() + 14,
                area.getCenterY(),
                0.5,
                Ink.Text.Style.UPWARDS,
                area.getHeight() + 20));
    }

    private void heatMap(List<Ink> inks, Tiles tiles, Rectangle2D area) {
        int width = (int) area.getWidth();
        if (!tiles.classes().isEmpty()) {
            List<Integer> colours = tiles.classes().stream().map(Pen::rgb).toList();
            inks.add(new Ink.Clipped(
                    area,
                    Charts.heatMap(
                            tiles.values(),
                            tiles.x().length,
                            colours,
                            Math.max(1, colours.size() - 1),
                            width,
                            height)));
            return;
        }
        Scale range = Scale.of(Axis.suiting("", tiles.values()), List.of(tiles.values()));
        double[] shares = Curves.map(tiles.values(), range::share);
        inks.add(new Ink.Clipped(area, Charts.heatMap(shares, tiles.x().length, Tiles.SCALE, 1, width, height)));
        Rectangle2D bar = new Rectangle2D.Double(area.getMaxX() + 6, area.getY(), 9, height);
        // XChart leaves a plot under 30 pixels wide empty, so a wider one is clipped.
        inks.add(new Ink.Clipped(
                bar, Charts.heatMap(Curves.even(0, 1, COLOUR_STEPS), 1, Tiles.SCALE, 1, COLOUR_BAR, height)));
        for (Tick tick : Tick.along(range, height, false)) {
            inks.add(small(tick.label(), bar.getMaxX() + 3, up(bar, range, tick.value()) + 4, 0));
        }
    }

    private double across(Rectangle2D area, double value) {
        return area.getX() + area.getWidth() * x.share(value);
    }

    private static double up(Rectangle2D area, Scale scale, double value) {
        return area.getMaxY() - area.getHeight() * scale.share(value);
    }

    private static Ink rule(double x0, double y0, double x1, double y1, Pen pen) {
        return new Ink.Stroke(new Line2D.Double(x0, y0, x1, y1), pen);
    }

    private static Ink small(String text, double atX, double atY, double anchor) {
        return new Ink.Text(text, atX, atY, anchor, Ink.Text.Style.PLAIN, Theme.TEXT.sized(Theme.SMALL));
    }

    private static Ink text(String text, double atX, double atY, double anchor, Ink.Text.Style style, double room) {
        return new Ink.Text(
                Ink.Text.fitted(text, Theme.NORMAL, room), atX, atY, anchor, style, Theme.TEXT.sized(Theme.NORMAL));
    }
}
