package org.entromatch.datasets.internal.layout;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.datasets.internal.course.Covariate;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.table.Numerals;

/** Warns where rows fall into groups that the model treats alike, since such a fit pools them. */
final class UnusedGroups {
    private static final Pattern GROUP = Pattern.compile(
            "(gene|strain|genotype|group|batch|site|line|cellline|celltype|type|sex|arm|cohort|study|plate|experiment|drug|dose|construct|clone|donor|region)(id|name|no|nr)?");

    /** In a table of doses, which has covariates as a rule, a column of codes has no more different numbers. */
    private static final int MOST_CODES = 4;

    private UnusedGroups() {}

    /** Warns of the columns that nothing has used, and keeps those that describe each tracked cell. */
    static void note(Table table, List<Field> fields, List<Row> rows, boolean ofDoses, Notes notes) {
        Collection<List<Row>> cells =
                fields.isEmpty() || rows.isEmpty() || rows.get(0).cell().isEmpty()
                        ? List.of()
                        : Grouping.byLabels(rows);
        for (Field field : fields) {
            warnOfColumn(table, field, rows, ofDoses, notes);
            List<Covariate> own = cells.stream()
                    .flatMap(cell -> cell.stream()
                            .map(row -> table.text(row.record(), field))
                            .filter(text -> !Numerals.isMissing(text))
                            .distinct()
                            .limit(2)
                            .map(text -> new Covariate(
                                    cell.get(0).condition(), cell.get(0).cell(), field.label(), text)))
                    .toList();
            if (own.stream()
                                    .map(each -> List.of(each.condition(), each.cell()))
                                    .distinct()
                                    .count()
                            == own.size()
                    && own.stream().map(Covariate::value).distinct().count() > 1) {
                notes.covariates.addAll(own);
            }
        }
    }

    private static void warnOfColumn(Table table, Field field, List<Row> rows, boolean ofDoses, Notes notes) {
        List<String> labels =
                rows.stream().map(row -> table.text(row.record(), field)).toList();
        Set<String> distinct = labels.stream()
                .filter(label -> !Numerals.isMissing(label))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        boolean named = Headers.means(GROUP, field.label());
        if (distinct.size() < 2
                || table.across()
                || Headers.isHousekeeping(field.label())
                || (!named && 2 * distinct.size() > rows.size())) {
            return;
        }
        // Other numbers are most often another measurement, unless they come in blocks or stay with each cell.
        boolean numbers = 2 * distinct.stream().filter(Numerals::isNumber).count() > distinct.size();
        long runs = IntStream.range(0, labels.size())
                .filter(i -> i == 0 || !labels.get(i).equals(labels.get(i - 1)))
                .count();
        boolean groups = named
                || !numbers
                || Headers.means(Headers.REPLICATE, field.label())
                || (!isCovariate(distinct.size(), rows, ofDoses)
                        && (runs == distinct.size()
                                || (!rows.get(0).cell().isEmpty() && follows(labels, rows, Row::cell))));
        boolean sparse = 2 * labels.stream().filter(Numerals::isMissing).count() > labels.size();
        if (groups
                && !sparse
                && (rows.get(0).condition().isEmpty() || !follows(labels, rows, Row::condition))
                && (named || !follows(labels, rows, Row::time))) {
            notes.warnings.add(table.grid().source() + ": the column " + Notes.quoted(field.label())
                    + sentence(distinct, field.label()));
        }
    }

    /** Whether a column has too many different numbers for them to be the codes of groups, as a weight has. */
    private static boolean isCovariate(int distinct, List<Row> rows, boolean ofDoses) {
        long cells = rows.stream().map(Row::cell).distinct().count();
        return ofDoses ? distinct > Math.min(MOST_CODES, cells / 2) : cells > 1 && distinct > cells / 2;
    }

    /** Conditions that no input and no label tells apart. */
    static void warnOfConditions(List<Experiment> experiments, Notes notes) {
        Set<String> conditions =
                experiments.stream().map(Experiment::condition).collect(Collectors.toCollection(LinkedHashSet::new));
        long treatments = experiments.stream()
                .map(each -> Arrays.stream(each.inputs())
                        .map(input -> IntStream.range(0, input.length)
                                .filter(row -> row == 0 || input[row] != input[row - 1])
                                .mapToObj(row -> List.of(row == 0 ? 0 : each.times()[row], input[row]))
                                .toList())
                        .toList())
                .distinct()
                .count();
        if (conditions.size() > 1 && treatments == 1) {
            notes.warnings.add("the condition" + sentence(conditions, "condition"));
        }
    }

    private static boolean follows(List<String> labels, List<Row> rows, Function<Row, Object> key) {
        Map<Object, String> seen = new HashMap<>();
        return IntStream.range(0, rows.size())
                .allMatch(i -> seen.computeIfAbsent(key.apply(rows.get(i)), first -> labels.get(i))
                        .equals(labels.get(i)));
    }

    private static String sentence(Set<String> labels, String column) {
        return " splits the rows into " + labels.size() + " groups (" + Notes.list(labels)
                + "), and nothing in the model uses it, so they are pooled. If they differ, write 'per "
                + (column.matches("\\p{L}\\w*") ? column : '"' + Notes.brief(column) + '"')
                + "' after a parameter's prior, or fit them as a batch, one group at a time.";
    }
}
