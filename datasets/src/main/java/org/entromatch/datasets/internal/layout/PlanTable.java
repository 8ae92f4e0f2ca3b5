package org.entromatch.datasets.internal.layout;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Exhaustion;
import org.entromatch.common.internal.Limits;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Grids;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.forward.internal.network.Network;

/**
 * A table of times, inputs and conditions without measurements. It becomes data in which each row stands as often as its
 * {@code cells} say, with a placeholder for each observable.
 */
public final class PlanTable {
    public static final String CELLS = "cells";

    private static final int MAX_TITLE_ROWS = 100;

    private final Grid grid;
    private final int header;
    private final List<String> names;

    private PlanTable(Grid grid) {
        this.grid = grid;
        header = IntStream.range(0, grid.rows())
                .limit(MAX_TITLE_ROWS)
                .filter(row -> !grid.isComment(row)
                        && IntStream.range(0, grid.width(row))
                                .anyMatch(column -> Headers.timeRank(grid.cell(row, column)) <= Headers.PLAIN_TIME))
                .findFirst()
                .orElse(0);
        names = IntStream.range(0, grid.rows() == 0 ? 0 : grid.width(header))
                .mapToObj(column -> grid.cell(header, column))
                .toList();
    }

    /** Reads a plan, or else data, whose design is then copied. */
    public static Reading read(List<Path> files, Network model, Hints hints) {
        if (files.size() != 1 || hints.wide() != null || !hints.columns().isEmpty()) {
            return DataReader.read(files, model, hints);
        }
        Path file = files.get(0);
        List<Grid> grids = Exhaustion.whileReading(file, () -> Grids.read(file, hints.sheet()));
        var table = new PlanTable(grids.get(0));
        Schema schema = Schema.of(model, true);
        return Exhaustion.whileReading(
                file,
                () -> grids.size() == 1 && table.isPlan(schema)
                        ? table.read(model, schema, hints)
                        : DataReader.read(file.toString(), grids, model, hints));
    }

    private static boolean isKnown(String name, Schema schema) {
        return name.isEmpty()
                || Headers.timeRank(name) != Headers.NOT_TIME
                || List.of(CELLS, "cell", "condition").contains(Headers.squashed(name))
                || schema.given().stream().anyMatch(input -> Fields.distance(input.column(), name) != Headers.NOT_TIME);
    }

    private boolean isPlan(Schema schema) {
        return names.stream().anyMatch(name -> Headers.timeRank(name) <= Headers.PLAIN_TIME)
                && names.stream().noneMatch(Numerals::isNumber)
                && names.stream()
                        .filter(name -> !isKnown(name, schema))
                        .noneMatch(name -> Headers.means(Headers.VALUE, name)
                                || Headers.squashed(name).equals("dv")
                                || schema.observables().stream().anyMatch(observable -> Headers.squashed(name)
                                        .contains(Headers.squashed(observable))));
    }

    private Reading read(Network model, Schema schema, Hints hints) {
        List<String> inputs = schema.given().stream()
                .filter(input -> input.kind() != Network.Input.Kind.DURATION)
                .map(Network.Input::column)
                .toList();
        names.stream()
                .filter(name -> !isKnown(name, schema) && hasNumbers(names.indexOf(name)))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException(
                            grid.place(header) + ": the model has no input or observable " + Notes.quoted(name)
                                    + ". A plan has the columns time, cells, condition and cell"
                                    + (inputs.isEmpty()
                                            ? ", and this model has no inputs."
                                            : ", and the inputs " + Notes.list(inputs) + ".")
                                    + " In data, name the column of an observable with `column(NAME=HEADER)`.");
                });
        List<String> plain = names.stream().map(Headers::squashed).toList();
        int cells = plain.indexOf(CELLS);
        int label = plain.indexOf("cell");
        boolean tracked = hints.design() == null ? label >= 0 : hints.design() == Design.TRACKED;
        List<Map.Entry<Integer, List<String>>> rows = new ArrayList<>();
        rows.add(Map.entry(
                grid.line(header), row(header, "cell", schema.observables(), List.of(cells, label), tracked)));
        for (int row = header + 1; row < grid.rows(); row++) {
            int count = grid.isBlank(row) || grid.isComment(row) ? -1 : cells < 0 ? 1 : count(row, cells, rows.size());
            for (int copy = count == 0 && !tracked ? 0 : 1; copy <= count; copy++) {
                String own = (label < 0 ? "" : grid.cell(row, label) + (cells < 0 ? "" : "-"))
                        + (label >= 0 && cells < 0 ? "" : copy);
                rows.add(Map.entry(
                        grid.line(row),
                        row(
                                row,
                                own,
                                Collections.nCopies(schema.observables().size(), count == 0 ? "NA" : "1"),
                                List.of(cells, label),
                                tracked)));
            }
        }
        if (rows.size() == 1) {
            throw new InputException(
                    grid.source() + " has no candidate. Give it a row for each time that could be measured.");
        }
        return DataReader.read(
                grid.rearranged(rows),
                model,
                hints.under(tracked ? Design.TRACKED : hints.design() == null ? Design.SNAPSHOT : hints.design()));
    }

    /** A column without any holds remarks, and cannot be a misspelt input. */
    private boolean hasNumbers(int column) {
        return IntStream.range(header + 1, grid.rows()).anyMatch(row -> Numerals.isNumber(grid.cell(row, column)));
    }

    private int count(int row, int column, int before) {
        double count = Numerals.parse(grid.cell(row, column));
        if (!(count >= 0 && count == Math.rint(count) && before + count <= Limits.TABLE_CELLS / (names.size() + 2.0))) {
            throw new InputException(grid.place(row) + ": " + Notes.quoted(grid.cell(row, column))
                    + " is no number of cells that could be measured");
        }
        return (int) count;
    }

    private List<String> row(int row, String label, List<String> values, List<Integer> dropped, boolean tracked) {
        if (!grid.filled(row, names.size(), Integer.MAX_VALUE).isEmpty()) {
            throw new InputException(grid.place(row) + " has more cells than the header");
        }
        return Stream.of(
                        IntStream.range(0, names.size())
                                .filter(column -> !dropped.contains(column))
                                .mapToObj(column -> grid.cell(row, column)),
                        Stream.of(label).filter(each -> tracked),
                        values.stream())
                .flatMap(each -> each)
                .toList();
    }
}
