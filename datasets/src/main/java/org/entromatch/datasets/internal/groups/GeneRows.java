package org.entromatch.datasets.internal.groups;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.table.Numerals;
import org.entromatch.forward.internal.network.CountObservables;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.jspecify.annotations.Nullable;

/** Takes the rows of a matrix of genes by cells, whose values measure one observable, from a reader of one of its forms. */
abstract class GeneRows {
    final Path source;
    final String observable;
    final List<String> description = new ArrayList<>();

    /** The cells' names, which are empty where the file has none. */
    List<String> cells = List.of();

    private final boolean isCount;
    private final Set<String> labels = new HashSet<>();

    /** One gene's values, as they are written. A cell that is given none has zero. */
    interface Gene {
        void put(int cell, String value);

        void end();
    }

    GeneRows(Path source, Network model, Observable measured) {
        this.source = source;
        observable = measured.name();
        isCount = CountObservables.isCount(measured, model);
    }

    /** The label is one that no other gene has. */
    abstract Gene gene(String label);

    abstract void failed(String label, String reason);

    /** Reads a table, or the features of one type in 10x's form; with null, its genes. */
    final void read(@Nullable String featureType) {
        if (TenXFiles.areNamedBy(source)) {
            TenXFiles files = TenXFiles.find(source);
            MatrixMarket.read(files, Features.read(files.features(), featureType), this);
        } else if (featureType == null) {
            MatrixTable.read(source, this);
        } else {
            throw new InputException(
                    "`featureType()` chooses among 10x's features, but " + source + " is a table, which has no types.");
        }
        if (labels.isEmpty()) {
            throw new InputException(
                    source
                            + " has no row with a label and then numbers. A matrix has a row for each gene and a column for each cell.");
        }
    }

    /** Whether it matters which cell is which. */
    abstract boolean matchesCells();

    final Gene begin(String label) {
        return gene(unique(label));
    }

    /** A gene that cannot be read, which does not stop the others. */
    final void fail(String label, String reason) {
        failed(unique(label), reason);
    }

    /** Tells the user of a choice that the reader made. */
    final void describe(String sentence) {
        description.add(sentence);
    }

    /** As a field of a CSV. It stops the whole matrix, since the genes of a normalised one whose values happen to be whole are wrong too. */
    final String field(String gene, String written) {
        double value = Numerals.parse(written);
        if (isCount && Double.isFinite(value) && (value < 0 || value != Math.rint(value))) {
            throw new InputException(source + ": '" + gene + "' has the value " + Numbers.exact(value) + ", but "
                    + observable + " is a count. If the matrix is normalised, give the raw counts instead."
                    + " Values that are no counts need a model that observes them with normal error.");
        }
        return '"' + written.replace("\"", "\"\"").replace('\n', ' ') + '"';
    }

    final InputException overfull(String gene) {
        return new InputException(source + " has more entries for " + gene + " than there are cells");
    }

    private String unique(String label) {
        String name = label.isEmpty() ? "row " + (labels.size() + 1) : label;
        String unique = name;
        for (int copy = 2; !labels.add(unique); copy++) {
            unique = name + " #" + copy;
        }
        return unique;
    }
}
