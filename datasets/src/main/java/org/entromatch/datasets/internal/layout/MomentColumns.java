package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.course.Experiment;
import org.jspecify.annotations.Nullable;

/** The count, means and spreads of summarised data. */
final class MomentColumns {
    private static final List<String> MEAN = List.of("mean", "avg", "average");
    private static final List<String> SD = List.of("sd", "std", "stdev", "stddev");
    private static final List<String> VARIANCE = List.of("var", "variance");
    private static final List<String> STANDARD_ERROR = List.of("sem", "se");
    private static final List<String> COUNT = List.of("count", "n", "size");
    private static final double ROUNDING = 1.01;

    private final Table table;
    private final Fields fields;
    private final NumberColumns numbers;
    private final List<String> observables;
    private final Field countField;
    private final double[] counts;
    private final double[][] means;
    private final double[] @Nullable [][] covariances;

    /** Whether the table summarises this observable. */
    static boolean summarise(Fields fields, String name, boolean alone) {
        return has(fields, name, MEAN, alone)
                && (fields.isMapped(name + ".mean")
                        || !fields.hasPlainly(name)
                        || (fields.prefersMoments()
                                && Stream.of(SD, VARIANCE).anyMatch(words -> has(fields, name, words, false))));
    }

    MomentColumns(Table table, Fields fields, NumberColumns numbers, Schema schema, Notes notes) {
        this.table = table;
        this.fields = fields;
        this.numbers = numbers;
        observables = schema.observables();
        List<Field> own = observables.stream()
                .map(name -> fields.takeAny(name + ".n", spellings(fields.header(name), COUNT, false)))
                .filter(Objects::nonNull)
                .toList();
        Field count = own.isEmpty() || fields.isMapped("n") ? fields.takeCount() : own.get(0);
        if (count == null) {
            throw new InputException(
                    table.grid().source()
                            + " has means but no column n, the number of cells behind each. Add it, or name it with `column(n=HEADER)`.");
        }
        countField = count;
        counts = numbers.read(count);
        for (Field other : fields.isMapped("n") ? List.<Field>of() : own) {
            int record = Arrays.mismatch(counts, numbers.read(other));
            if (record >= 0) {
                throw table.error(
                        record,
                        other,
                        "the observables of one row must have the same number of cells. Choose one count with `column(n=HEADER)`.");
            }
        }
        int size = observables.size();
        means = new double[size][];
        covariances = new double[size][size][];
        for (int i = 0; i < size; i++) {
            readObservable(i, schema);
        }
        List<String> independent = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                if (!readCovariance(j, i)) {
                    independent.add(observables.get(j) + "." + observables.get(i) + ".cov");
                }
            }
        }
        if (!independent.isEmpty()) {
            notes.warnings.add(table.grid().source() + " gives no " + Notes.list(independent)
                    + ", so those observables are treated as independent");
        }
    }

    private void readObservable(int i, Schema schema) {
        String name = observables.get(i);
        Field mean = take(name, MEAN);
        if (mean == null) {
            throw new InputException(table.grid().source() + " holds moments, but no column " + name + ".mean");
        }
        if (schema.positive().contains(name)) {
            throw new InputException(table.grid().source() + ": " + name
                    + " is lognormal, so its likelihood needs the moments of log " + name + ", which those of " + name
                    + " do not determine. Give each cell's value, or observe it with normal error.");
        }
        means[i] = numbers.read(mean);
        for (List<String> kind : List.of(VARIANCE, SD, STANDARD_ERROR)) {
            Field spread = take(name, kind);
            if (spread != null) {
                covariances[i][i] = variances(spread, kind, means[i]);
                return;
            }
        }
        throw new InputException(
                table.grid().source() + " has " + name + ".mean, but neither " + name + ".sd nor " + name + ".var");
    }

    private double[] variances(Field field, List<String> kind, double[] mean) {
        double[] values = numbers.read(field);
        for (int record = 0; record < values.length; record++) {
            double value = Double.isNaN(values[record]) && counts[record] == 1 ? 0 : values[record];
            if (Double.isNaN(mean[record])) {
                value = Double.NaN;
            } else if (!(value >= 0)) {
                throw table.error(
                        record,
                        field,
                        "a mean needs a spread of zero or more beside it, not "
                                + Notes.quoted(table.text(record, field)));
            }
            values[record] = kind.equals(VARIANCE) ? value : value * value * (kind.equals(SD) ? 1 : counts[record]);
        }
        return values;
    }

    private boolean readCovariance(int i, int j) {
        String name = observables.get(i) + "." + observables.get(j) + ".cov";
        String a = fields.header(observables.get(i));
        String b = fields.header(observables.get(j));
        Field field = fields.isMapped(name)
                ? fields.require(name)
                : fields.takeAny(
                        name,
                        List.of(
                                a + "." + b + ".cov",
                                b + "." + a + ".cov",
                                "cov." + a + "." + b,
                                "cov." + b + "." + a));
        if (field == null) {
            return false;
        }
        double[] values = numbers.read(field);
        for (int record = 0; record < values.length; record++) {
            if (Math.abs(values[record]) > ROUNDING * Math.sqrt(entry(i, i, record) * entry(j, j, record))) {
                throw table.error(
                        record, field, "a covariance cannot exceed the product of the two standard deviations");
            }
        }
        covariances[i][j] = values;
        covariances[j][i] = values;
        return true;
    }

    double[][] means() {
        return means;
    }

    Experiment.Spread spread(int record) {
        if (!(counts[record] >= 1) || counts[record] != Math.rint(counts[record])) {
            throw table.error(
                    record,
                    countField,
                    "n must be a whole number of cells, not " + Notes.quoted(table.text(record, countField)));
        }
        double[][] covariance = new double[means.length][means.length];
        for (int i = 0; i < means.length; i++) {
            for (int j = 0; j < means.length; j++) {
                covariance[i][j] = entry(i, j, record);
            }
        }
        return new Experiment.Spread(counts[record], covariance);
    }

    private double entry(int i, int j, int record) {
        double[] column = covariances[i][j];
        return column == null ? Double.NaN : column[record];
    }

    private @Nullable Field take(String name, List<String> words) {
        String full = name + "." + words.get(0);
        return fields.isMapped(full)
                ? fields.require(full)
                : fields.takeAny(full, spellings(fields.header(name), words, observables.size() == 1));
    }

    private static boolean has(Fields fields, String name, List<String> words, boolean alone) {
        String full = name + "." + words.get(0);
        return fields.isMapped(full) || fields.has(full, spellings(fields.header(name), words, alone));
    }

    /** A model's only observable may go unnamed. */
    private static List<String> spellings(String header, List<String> words, boolean alone) {
        return words.stream()
                .flatMap(word -> Stream.of(header + "." + word, word + "." + header, word)
                        .limit(alone ? 3 : 2))
                .toList();
    }
}
