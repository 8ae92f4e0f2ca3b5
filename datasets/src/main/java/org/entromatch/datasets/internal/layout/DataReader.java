package org.entromatch.datasets.internal.layout;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Exhaustion;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Grids;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** Reads files as time courses: bytes to cells, cells to tables, tables to rows, and rows to series. */
public final class DataReader {
    private static final Set<String> ROLES = Set.of("time", "cell", "condition", "observable", "value", "n");

    private record Part(String source, Design design, List<Row> rows) {}

    private final Hints hints;
    private final Notes notes = new Notes();
    private final List<Part> parts = new ArrayList<>();
    private final Set<String> supplied = new HashSet<>();
    private final Map<String, InputException> absences = new HashMap<>();
    private final Set<String> conditions = new HashSet<>();
    private final LabelColumns labels;
    private final @Nullable TabledInputs tabled;
    private Schema schema;

    private DataReader(@Nullable Network model, Hints hints, boolean strict) {
        this.hints = hints;
        schema = model == null ? Schema.of(namedBy(hints)) : Schema.of(model, strict);
        labels = new LabelColumns(schema);
        if (model != null) {
            checkNames(schema, hints);
        }
        tabled = hints.inputs() == null ? null : new TabledInputs(hints.inputs(), schema, hints);
    }

    /** Several files are read as conditions. Without a model, every series of the first table is an observable. */
    public static Reading read(List<Path> files, @Nullable Network model, Hints hints) {
        return read(files, new DataReader(model, hints, true), hints);
    }

    /** Reads a run folder's copy of its data. */
    public static Reading readCopy(Path file, @Nullable Path inputs, Network model, Design design) {
        var hints = new Hints(Map.of(), null, null, null, null, null, null, null, design, inputs);
        return read(List.of(file), new DataReader(model, hints, false), hints);
    }

    /** A table of inputs as if they were observables, with what its reader noted. */
    static Reading readInputs(Path file, Hints hints, Notes noted) {
        var reader = new DataReader(null, hints, true);
        Reading reading = read(List.of(file), reader, hints);
        noted.origin = reader.notes.origin;
        noted.unit = reader.notes.unit;
        return reading;
    }

    private static Reading read(List<Path> files, DataReader reader, Hints hints) {
        if (files.isEmpty()) {
            throw new InputException("no data file is named");
        }
        return Exhaustion.whileReading(files.stream().map(Path::toString).collect(Collectors.joining(", ")), () -> {
            for (Path file : files) {
                reader.add(
                        file.toString(),
                        Grids.read(file, hints.sheet()),
                        files.size() > 1 ? String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "") : "");
            }
            return reader.finish(files);
        });
    }

    /** The same for cells that are in memory. */
    public static Reading read(Grid grid, @Nullable Network model, Hints hints) {
        return read(grid.source(), List.of(grid), model, hints);
    }

    static Reading read(String source, List<Grid> grids, @Nullable Network model, Hints hints) {
        var reader = new DataReader(model, hints, true);
        reader.add(source, grids, "");
        return reader.finish(List.of());
    }

    private static List<String> namedBy(Hints hints) {
        return hints.wide() != null
                ? List.of(hints.wide())
                : hints.columns().keySet().stream()
                        .filter(name -> !ROLES.contains(name) && !name.endsWith(".cov"))
                        .map(DataReader::withoutMoment)
                        .distinct()
                        .toList();
    }

    private static String withoutMoment(String name) {
        return name.replaceFirst("\\.(mean|sd|var|sem)$", "");
    }

    private static void checkNames(Schema schema, Hints hints) {
        if (schema.observables().isEmpty()) {
            throw new InputException(
                    "the model observes nothing. Say what the data measure, with a line such as 'observe y = x'.");
        }
        String known = ". The model observes " + Notes.list(schema.observables()) + ".";
        if (hints.wide() != null && !schema.observables().contains(hints.wide())) {
            throw new InputException("`wide(" + hints.wide() + ")` names no observable" + known);
        }
        for (String name : hints.columns().keySet()) {
            if (!ROLES.contains(name)
                    && !schema.names().contains(withoutMoment(name))
                    && !name.endsWith(".cov")
                    && schema.given().stream().noneMatch(input -> input.column().equals(name))) {
                throw new InputException("`column(" + name
                        + "=...)` names neither time, cell, condition, an observable nor an input" + known);
            }
        }
    }

    /** The stem names a file that is one of several, and is otherwise empty. */
    private void add(String source, List<Grid> grids, String stem) {
        List<Table> tables = TableChoice.of(source, grids, hints, schema).stream()
                .map(table -> WrittenOnce.filled(new DoseColumns(table, schema, hints).unmarked()))
                .toList();
        for (Table table : tables) {
            if (table.notes().fault != null) {
                throw new InputException(table.notes().fault);
            }
            if (schema.observables().isEmpty()) {
                schema = Schema.of(observables(table));
            }
            notes.add(table.notes());
            notes.warnings.addAll(table.grid().warnings());
            if (hints.table() != null
                    && tables.size() == 1
                    && !TableChoice.name(table).isEmpty()) {
                notes.remarks.add("table " + hints.table() + " is " + Notes.quoted(TableChoice.name(table)));
            }
            RowReader reader = new RowReader(table, schema, hints, labels, notes);
            List<Row> rows = reader.read();
            for (String name : schema.observables()) {
                if (!reader.supplied().contains(name)) {
                    absences.putIfAbsent(name, reader.missing(name));
                    notes.remarks.add(table.grid().source() + " lacks " + name);
                }
            }
            if (schema.observables().stream().noneMatch(reader.supplied()::contains)) {
                throw reader.missing(schema.observables().get(0));
            }
            if (rows.stream()
                    .flatMapToDouble(row -> Arrays.stream(row.values()))
                    .allMatch(Double::isNaN)) {
                throw new InputException(table.grid().source() + " holds no measured value");
            }
            supplied.addAll(reader.supplied());
            warnOfDefaults(table, reader.supplied());

            String name = (stem + " " + (tables.size() > 1 ? TableChoice.name(table) : "")).strip();
            parts.add(new Part(
                    table.grid().source(),
                    (table.notes().timeless || table.notes().rowsAreCells)
                                    && rows.get(0).spread() == null
                            ? Design.SNAPSHOT
                            : Grouping.design(rows, schema),
                    labels.completed(
                            !stem.isEmpty() || tables.size() > 1 ? asCondition(rows, name) : rows,
                            table.grid().source())));
        }
    }

    /** The observables of a table that is read without a model. */
    private List<String> observables(Table table) {
        var columns = new DoseColumns(table, schema, hints);
        var doses = new DoseTable(table, schema, columns, new NumberColumns(table, hints, true, new Notes()));
        return columns.get(DoseColumns.Name.DV)
                .map(new Endpoints(table, schema, columns, doses)::labels)
                .filter(labels -> !labels.isEmpty())
                .orElseGet(() -> new Fields(table, hints, Set.of(), notes).observables());
    }

    private void warnOfDefaults(Table table, Set<String> given) {
        for (int i = 0; i < schema.inputs().size(); i++) {
            String input = schema.inputs().get(i);
            if (!given.contains(input)
                    && (tabled == null || !tabled.gives(input))
                    && (schema.given().get(i).isSettable() || schema.is(i, Network.Input.Kind.DOSE))) {
                notes.warnings.add(table.grid().source()
                        + (schema.is(i, Network.Input.Kind.DOSE)
                                ? " has no column " + input + ", so no dose is given"
                                : " has no column for the input " + input + ", which stays at "
                                        + Numbers.exact(schema.given().get(i).value()))
                        + ". Name one with `column(" + input + "=HEADER)`.");
            }
        }
    }

    private List<Row> asCondition(List<Row> rows, String name) {
        String unique = !name.isEmpty() && conditions.add(name) ? name : (name + " " + (parts.size() + 1)).strip();
        Map<String, String> names = new HashMap<>();
        return rows.stream()
                .map(row -> row.labelled(
                        row.cell(),
                        names.computeIfAbsent(row.condition(), own -> own.isEmpty() ? unique : unique + "/" + own)))
                .toList();
    }

    private Reading finish(List<Path> files) {
        for (String name : schema.observables()) {
            if (!supplied.contains(name)) {
                throw Objects.requireNonNull(absences.get(name));
            }
        }
        if (files.stream()
                        .map(file -> file.toAbsolutePath().normalize())
                        .distinct()
                        .count()
                < files.size()) {
            throw new InputException("a data file is named twice, which would count its cells twice");
        }
        Design design = design();
        List<Experiment> series = new ArrayList<>();
        for (Part part : parts) {
            boolean unlabelled = design == Design.TRACKED
                    && parts.size() > 1
                    && part.rows().get(0).cell().isEmpty();
            List<Row> rows = unlabelled
                    ? part.rows().stream()
                            .map(row -> row.labelled("1", row.condition()))
                            .toList()
                    : part.rows();
            series.addAll(Grouping.series(rows, design, schema.under(design), notes));
        }
        for (int i = 0; i < schema.observables().size(); i++) {
            int observable = i;
            if (series.stream()
                    .flatMapToDouble(each -> Arrays.stream(each.values()[observable]))
                    .allMatch(Double::isNaN)) {
                notes.warnings.add(
                        "the data hold no value of " + schema.observables().get(i));
            }
        }
        if (schema.strict()) {
            UnclearResets.refuse(series, schema, parts.get(0).source());
        }
        List<TimeCourses.Labels> labelled = labels.renumber(series);
        // Series side by side, each with times of its own, are conditions only in form.
        if (schema.hasModel() && (hints.wide() == null || series.size() > parts.size())) {
            UnusedGroups.warnOfConditions(series, notes);
        }
        var courses = new TimeCourses(
                design,
                schema.observables(),
                schema.inputs(),
                List.copyOf(series),
                labelled,
                List.of(),
                design == Design.TRACKED && parts.size() == 1 ? List.copyOf(notes.covariates) : List.of());
        boolean idleDuration = schema.takesDoses()
                && series.stream()
                        .flatMapToDouble(each -> Arrays.stream(each.inputs()[schema.duration()]))
                        .allMatch(duration -> duration == 0);
        courses = tabled == null ? courses : tabled.addedTo(courses, supplied, notes);
        return Reading.of(
                idleDuration ? courses.withFirstInputs(schema.duration()) : courses,
                notes,
                schema.indexes(Network.Input.Kind.DOSE));
    }

    private Design design() {
        Map<Design, String> found = new TreeMap<>();
        parts.forEach(part -> found.putIfAbsent(part.design(), part.source()));
        Design asked = hints.design();
        if (found.containsKey(Design.TRACKED) && found.size() > 1 && asked == null) {
            throw new InputException("the files differ in design: "
                    + found.entrySet().stream()
                            .map(each -> each.getValue() + " reads as " + each.getKey())
                            .collect(Collectors.joining(", and "))
                    + ". One fit has one design; `likelihood(snapshot)` takes every row for another cell.");
        }
        if (found.containsKey(Design.MOMENTS) && asked == Design.TRACKED) {
            throw new InputException(
                    found.get(Design.MOMENTS) + " holds moments, which follow no single cell, so it cannot be tracked");
        }
        Design design = found.containsKey(Design.MOMENTS)
                ? Design.MOMENTS
                : asked != null ? asked : parts.get(0).design();
        if (design == Design.MOMENTS
                && parts.stream().flatMap(part -> part.rows().stream()).anyMatch(row -> !row.limits()
                        .isEmpty())) {
            throw new InputException(
                    "some values are censored, so the data have no mean and variance. Use `likelihood(snapshot)`.");
        }
        if (design == Design.MOMENTS && !schema.positive().isEmpty()) {
            throw new InputException(
                    Notes.list(new TreeSet<>(schema.positive())) + " is lognormal, so its likelihood needs the moments"
                            + " of its logarithm, which its own do not determine. Use `likelihood(snapshot)` on each cell's value.");
        }
        return design;
    }
}
