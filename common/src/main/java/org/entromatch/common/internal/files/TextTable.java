package org.entromatch.common.internal.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Columns for a terminal: the first aligned left, the others right. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();

    public TextTable(List<String> header) {
        rows.add(header);
    }

    public void add(List<String> row) {
        rows.add(row);
    }

    /** The header, then the rows. */
    public List<List<String>> rows() {
        return List.copyOf(rows);
    }

    /** With a fixed number of decimals, or a dash for a number that does not exist. */
    public static String fixed(double value, int decimals) {
        // A number that rounds to zero has no sign.
        double shown = Math.abs(value) < 0.5 * Math.pow(10, -decimals) ? 0 : value;
        return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%." + decimals + "f", shown);
    }

    @Override
    public String toString() {
        int[] widths = new int[rows.get(0).size()];
        rows.forEach(
                row -> Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
        var text = new StringBuilder();
        for (List<String> row : rows) {
            for (int i = 0; i < widths.length; i++) {
                String padding = " ".repeat(widths[i] - row.get(i).length());
                text.append(i == 0 ? row.get(i) + padding : "  " + padding + row.get(i));
            }
            text.append('\n');
        }
        return text.toString();
    }
}
