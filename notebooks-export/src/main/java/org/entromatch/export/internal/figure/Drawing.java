package org.entromatch.export.internal.figure;

import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A figure laid out, ready for any file format. */
record Drawing(int width, int height, List<Ink> inks) {
    private static final int LEGEND_LINE = 20;
    private static final int SWATCH = 22;

    static Drawing of(Figure figure) {
        List<Ink> inks = new ArrayList<>();
        int top = legend(figure, inks);
        int columns = figure.columns();
        int cellWidth = Figure.WIDTH / columns;
        boolean titled = figure.panels().stream().anyMatch(panel -> !panel.title.isEmpty());
        List<PanelLayout> layouts = figure.panels().stream()
                .map(panel -> new PanelLayout(panel, cellWidth, figure.rowHeight(), titled))
                .toList();
        int[] margins = new int[columns];
        for (int i = 0; i < layouts.size(); i++) {
            margins[i % columns] = Math.max(margins[i % columns], layouts.get(i).leftMargin());
        }
        for (int i = 0; i < layouts.size(); i++) {
            layouts.get(i)
                    .draw(inks, i % columns * cellWidth, top + i / columns * figure.rowHeight(), margins[i % columns]);
        }
        inks.removeIf(ink -> ink instanceof Ink.Text text && text.text().isBlank());
        return new Drawing(
                Figure.WIDTH, top + Math.max(1, (layouts.size() + columns - 1) / columns) * figure.rowHeight(), inks);
    }

    /** Draws one entry for each named pen, and returns the height that they took. */
    private static int legend(Figure figure, List<Ink> inks) {
        Map<String, Mark> entries = new LinkedHashMap<>();
        for (Panel panel : figure.panels()) {
            Tiles tiles = panel.tiles;
            if (tiles != null) {
                Arrays.stream(tiles.values())
                        .filter(Double::isFinite)
                        .distinct()
                        .sorted()
                        .filter(value -> !tiles.classes().isEmpty())
                        .mapToObj(value -> tiles.classes().get((int) value))
                        .forEach(pen ->
                                entries.putIfAbsent(pen.label(), new Mark(Mark.Shape.AREA, tiles.x(), tiles.y(), pen)));
            }
            panel.marks.stream()
                    .filter(mark -> mark.shape() != Mark.Shape.LABEL)
                    .forEach(mark -> entries.putIfAbsent(mark.pen().label(), mark));
        }
        entries.remove("");
        double left = 12;
        int middle = LEGEND_LINE / 2 + 2;
        for (Mark mark : entries.values()) {
            Pen pen = mark.pen();
            String label = Ink.Text.fitted(pen.label(), Theme.NORMAL, Figure.WIDTH / 2.0);
            double width = SWATCH + 6 + Ink.Text.width(label, Theme.NORMAL);
            if (left + width > Figure.WIDTH) {
                left = 12;
                middle += LEGEND_LINE;
            }
            inks.add(
                    switch (mark.shape()) {
                        case AREA -> new Ink.Fill(new Rectangle2D.Double(left, middle - 6, SWATCH, 12), pen);
                        case POINTS ->
                            new Ink.Fill(new Ellipse2D.Double(left + SWATCH - 10, middle - 3.5, 7, 7), pen.faded(1));
                        default ->
                            new Ink.Stroke(
                                    new Line2D.Double(left, middle, left + SWATCH, middle),
                                    pen.sized(Math.max(1.6, pen.size())));
                    });
            inks.add(new Ink.Text(
                    label, left + SWATCH + 6, middle + 4.5, 0, Ink.Text.Style.PLAIN, Theme.TEXT.sized(Theme.NORMAL)));
            left += width + 18;
        }
        return entries.isEmpty() ? 0 : middle + LEGEND_LINE / 2 + 2;
    }
}
