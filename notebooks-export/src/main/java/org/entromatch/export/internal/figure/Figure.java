package org.entromatch.export.internal.figure;

import java.util.ArrayList;
import java.util.List;

/**
 * Panels in a grid, under one legend. It is only a description, and loads no graphics class.
 *
 * @param name of its files, without an extension
 * @param caption what it shows and how to read it
 * @param rowHeight in pixels, of a figure {@link #WIDTH} wide
 */
public record Figure(String name, String title, String caption, int columns, int rowHeight, List<Panel> panels) {
    public static final int WIDTH = 900;

    private static final int TALLEST = 1100;

    /** With a grid that suits the number of panels. */
    public static Figure of(String name, String title, String caption, List<Panel> panels) {
        int count = panels.size();
        int columns = count <= 3 ? Math.max(1, count) : count == 4 ? 2 : count <= 9 ? 3 : count <= 24 ? 4 : 5;
        return new Figure(
                name, title, caption, columns, List.of(320, 260, 215, 180, 150).get(columns - 1), panels);
    }

    /** In a grid that keeps each two panels side by side. */
    public Figure inPairs() {
        return new Figure(
                name,
                title,
                caption,
                panels.size() > 8 ? 4 : 2,
                panels.size() > 8 ? 165 : panels.size() > 2 ? 200 : 250,
                panels);
    }

    /** Parts that each fit on a sheet of paper; none if there are no panels. */
    public List<Figure> pages() {
        int perPage = columns * Math.max(1, TALLEST / rowHeight);
        List<Figure> pages = new ArrayList<>();
        for (int first = 0; first < panels.size(); first += perPage) {
            pages.add(new Figure(
                    first == 0 ? name : name + "-" + (pages.size() + 1),
                    first == 0 ? title : title + ", continued",
                    caption,
                    columns,
                    rowHeight,
                    panels.subList(first, Math.min(panels.size(), first + perPage))));
        }
        return pages;
    }
}
