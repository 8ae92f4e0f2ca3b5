package org.entromatch.datasets.internal.petab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Spelling;

/** Reads and writes PEtab's tab-separated tables. */
final class Tsv {
    private static final CSVFormat FORMAT = CSVFormat.TDF
            .builder()
            .setIgnoreSurroundingSpaces(false)
            .setIgnoreEmptyLines(false)
            .get();

    private Tsv() {}

    static List<TsvRow> read(List<Manifest.File> files, String... requiredColumns) {
        List<TsvRow> rows = new ArrayList<>();
        long spanned = 0;
        for (Manifest.File file : files) {
            try (CSVParser parser = CSVParser.parse(file.text(), FORMAT)) {
                List<String> header = List.of();
                for (CSVRecord record : parser) {
                    List<String> cells = record.stream()
                            .map(cell -> cell.replace('\u00a0', ' ').strip())
                            .toList();
                    String place = file.name() + ":" + parser.getCurrentLineNumber();
                    if (cells.stream().anyMatch(cell -> cell.length() > Limits.CELL_CHARACTERS)) {
                        throw new InputException(place + ": a cell is longer than the limit of "
                                + Limits.CELL_CHARACTERS + " characters.");
                    }
                    if (cells.stream().allMatch(String::isEmpty)) {
                        continue;
                    }
                    if (header.isEmpty()) {
                        spanned += cells.size() * file.text().lines().count();
                        if (spanned > Limits.PETAB_CELLS) {
                            throw new InputException(place + ": the table spans more than the limit of "
                                    + Limits.PETAB_CELLS + " cells.");
                        }
                        header = checked(cells, place, requiredColumns);
                    } else {
                        rows.add(row(header, cells, place));
                    }
                }
            } catch (IOException | UncheckedIOException problem) {
                throw new InputException(
                        file.name() + " is not a tab-separated table: check its quotation marks. "
                                + problem.getMessage(),
                        problem);
            }
        }
        return rows;
    }

    private static List<String> checked(List<String> header, String place, String... requiredColumns) {
        for (String column : requiredColumns) {
            if (!header.contains(column)) {
                throw new InputException(place + ": the header lacks the column " + column + "."
                        + (header.size() == 1
                                ? " Columns must be separated by tabs."
                                : Spelling.suggestion(column, header).replace("Did you mean", "Is it")));
            }
        }
        Set<String> seen = new HashSet<>();
        for (String column : header) {
            if (!column.isEmpty() && !seen.add(column)) {
                throw new InputException(place + ": the column " + column + " occurs twice.");
            }
        }
        return header;
    }

    private static TsvRow row(List<String> header, List<String> cells, String place) {
        Map<String, String> named = new LinkedHashMap<>();
        for (int i = 0; i < Math.max(header.size(), cells.size()); i++) {
            String cell = i < cells.size() ? cells.get(i) : "";
            if (i >= header.size() && !cell.isEmpty()) {
                throw new InputException(place + ": this row has more cells than the header.");
            }
            if (i < header.size() && !header.get(i).isEmpty()) {
                named.put(header.get(i), cell);
            }
        }
        return new TsvRow(named, place);
    }

    /** The rows, with one column renamed and refilled by the row's index. It is added if they lack it. */
    static String write(List<TsvRow> rows, String column, String newName, IntFunction<String> newCell) {
        List<String> columns = Stream.concat(
                        rows.stream().flatMap(row -> row.cells().keySet().stream()), Stream.of(column))
                .distinct()
                .toList();
        StringBuilder text =
                new StringBuilder(line(columns.stream().map(name -> name.equals(column) ? newName : name)));
        for (int i = 0; i < rows.size(); i++) {
            Map<String, String> cells = new HashMap<>(rows.get(i).cells());
            cells.put(column, newCell.apply(i));
            text.append(line(columns.stream().map(name -> cells.getOrDefault(name, ""))));
        }
        return text.toString();
    }

    private static String line(Stream<String> cells) {
        return cells.map(cell -> cell.matches("[^\t\n\"]*") ? cell : '"' + cell.replace("\"", "\"\"") + '"')
                .collect(Collectors.joining("\t", "", "\n"));
    }
}
