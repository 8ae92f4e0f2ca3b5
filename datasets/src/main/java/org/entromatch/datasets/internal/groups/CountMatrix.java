package org.entromatch.datasets.internal.groups;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.forward.internal.network.CountObservables;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of a matrix of genes by cells into groups. Each is one snapshot of one observable. */
public final class CountMatrix implements GeneRows {
    private final Path source;
    private final String observable;
    private final boolean isCount;
    private final String time;
    private final List<Group> groups = new ArrayList<>();
    private final Set<String> labels = new HashSet<>();
    private final List<String> description = new ArrayList<>();

    private CountMatrix(Path source, Network model, double time) {
        Observable measured = model.observables().get(0);
        this.source = source;
        this.observable = measured.name();
        this.isCount = CountObservables.isCount(measured, model);
        this.time = Numbers.exact(time);
    }

    /**
     * Reads a table, or 10x's Matrix Market form.
     *
     * @param time when the cells were measured; NaN for the start of a model that starts steady
     * @param featureType the rows to take from 10x's form; null for the genes
     */
    public static CountMatrix read(
            Path source, Network model, String observable, double time, @Nullable String featureType) {
        List<String> observed =
                model.observables().stream().map(Observable::name).toList();
        if (!observed.equals(List.of(observable))) {
            throw new InputException("`matrix(" + observable + ")` needs a model that observes " + observable
                    + " alone, and this one observes " + (observed.isEmpty() ? "nothing" : String.join(", ", observed))
                    + ".");
        }
        if (Double.isNaN(time) && !model.steady()) {
            throw new InputException(
                    "a matrix has no times. Give the model 'start steady', or say when the cells were measured with `time()`.");
        }
        var matrix = new CountMatrix(source, model, Double.isNaN(time) ? model.startTime() : time);
        if (TenXFiles.areNamedBy(source)) {
            TenXFiles files = TenXFiles.find(source);
            MatrixMarket.read(files.matrix(), Features.read(files.features(), featureType), matrix);
        } else if (featureType == null) {
            MatrixTable.read(source, matrix);
        } else {
            throw new InputException(
                    "`featureType()` chooses among 10x's features, but " + source + " is a table, which has no types.");
        }
        if (matrix.groups.isEmpty()) {
            throw new InputException(
                    source
                            + " has no row with a label and then numbers. A matrix has a row for each gene and a column for each cell.");
        }
        return matrix;
    }

    public List<Group> groups() {
        return groups;
    }

    /** What was read and what was passed over, in sentences. */
    public List<String> description() {
        return description;
    }

    /** The cells are put in order of value, so that the result does not depend on theirs. */
    @Override
    public void add(String label, Map<String, Integer> cellsByValue) {
        List<String> values = cellsByValue.keySet().stream()
                .filter(value -> !Numerals.isMissing(value) && cellsByValue.getOrDefault(value, 0) > 0)
                .sorted(Comparator.<String>comparingDouble(Numerals::parse).thenComparing(Comparator.naturalOrder()))
                .toList();
        if (values.isEmpty()) {
            fail(label, "it holds no measured value");
            return;
        }
        String name = unique(label);
        var plain = new StringBuilder();
        new Csv(plain).row("time", observable);
        for (String value : values) {
            requirePossible(name, Numerals.parse(value));
            plain.append(
                    (time + ",\"" + value.replace("\"", "\"\"") + "\"\n").repeat(cellsByValue.getOrDefault(value, 0)));
        }
        groups.add(Group.of(name, plain, Design.SNAPSHOT, List.of()));
    }

    @Override
    public void fail(String label, String reason) {
        groups.add(Group.failed(unique(label), reason));
    }

    @Override
    public void describe(String sentence) {
        description.add(sentence);
    }

    /** It stops the whole matrix, since the genes of a normalised one whose values happen to be whole are wrong too. */
    private void requirePossible(String gene, double value) {
        if (isCount && Double.isFinite(value) && (value < 0 || value != Math.rint(value))) {
            throw new InputException(source + ": '" + gene + "' has the value " + Numbers.exact(value) + ", but "
                    + observable + " is a count. If the matrix is normalised, give the raw counts instead."
                    + " Values that are no counts need a model that observes them with normal error.");
        }
    }

    private String unique(String label) {
        String name = label.isEmpty() ? "row " + (groups.size() + 1) : label;
        String unique = name;
        for (int copy = 2; !labels.add(unique); copy++) {
            unique = name + " #" + copy;
        }
        return unique;
    }
}
