package org.entromatch.datasets.internal.groups;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.entromatch.common.InputException;

/** Reads the entries of a sparse matrix of genes by cells. */
final class MatrixMarket {
    private final Path file;
    private final Features features;

    /** Each wanted row, counted from 1. */
    private final Map<Integer, GeneRows.Gene> wanted = new LinkedHashMap<>();

    private int cells = -1;
    private long entriesLeft;

    private MatrixMarket(Path file, Features features, GeneRows genes) {
        this.file = file;
        this.features = features;
        for (int row = 0; row < features.rows().size(); row++) {
            if (features.isWanted(features.rows().get(row))) {
                wanted.put(row + 1, genes.begin(features.rows().get(row).name()));
            }
        }
    }

    static void read(TenXFiles files, Features features, GeneRows genes) {
        Path file = files.matrix();
        var matrix = new MatrixMarket(file, features, genes);
        TextRows.read(file, matrix::take);
        if (matrix.entriesLeft != 0 || matrix.cells < 0) {
            throw new InputException(file + " does not hold as many entries as its header says. It may be cut short.");
        }
        genes.describe("Matrix: " + matrix.cells + (matrix.cells == 1 ? " cell in " : " cells in ") + file.getFileName()
                + ", with the names in " + features.file().getFileName() + "." + features.passedOver());
        genes.cells = genes.matchesCells() ? files.barcodes(matrix.cells) : Collections.nCopies(matrix.cells, "");
        matrix.wanted.values().forEach(GeneRows.Gene::end);
    }

    private void take(long line, List<String> row) {
        String text = String.join(" ", row).strip();
        if (text.regionMatches(true, 0, "%%MatrixMarket", 0, "%%MatrixMarket".length())) {
            requireEveryEntry(line, text.toLowerCase(Locale.ROOT));
        }
        if (text.isEmpty() || text.startsWith("%")) {
            return;
        }
        String[] entry = text.split(" ", -1);
        if (entry.length != 3) {
            throw error(line, "expected three numbers");
        }
        try {
            int gene = Integer.parseInt(entry[0]);
            int cell = Integer.parseInt(entry[1]);
            if (cells < 0) {
                takeSizes(line, gene, cell, Long.parseLong(entry[2]));
            } else {
                takeEntry(line, gene, cell, entry[2]);
            }
        } catch (NumberFormatException notWhole) {
            throw new InputException(
                    file + ", line " + line + ": a row, a column or a size is not a whole number", notWhole);
        }
    }

    /** A symmetric matrix lists only half of its entries, and the rest would pass for zeros. */
    private void requireEveryEntry(long line, String banner) {
        if (!banner.contains("coordinate") || banner.matches(".*(symmetric|hermitian|pattern|complex).*")) {
            throw error(line, "only a general matrix of numbers in coordinate form is read, as 10x writes it");
        }
    }

    private void takeSizes(long line, int rows, int columns, long entries) {
        int listed = features.rows().size();
        if (rows != listed) {
            throw error(
                    line,
                    "the matrix has " + rows + " rows, but " + features.file() + " lists " + listed + " features. "
                            + (columns == listed
                                    ? "Genes must be rows, so transpose it."
                                    : "That list has a line for each row, and no header."));
        }
        cells = columns;
        entriesLeft = entries;
    }

    private void takeEntry(long line, int gene, int cell, String value) {
        if (gene < 1 || gene > features.rows().size() || cell < 1 || cell > cells) {
            throw error(
                    line,
                    "the entry lies outside the " + features.rows().size() + " rows and " + cells
                            + " columns, which count from 1");
        }
        GeneRows.Gene own = wanted.get(gene);
        if (own != null) {
            own.put(cell - 1, value);
        }
        entriesLeft--;
    }

    private InputException error(long line, String cause) {
        return new InputException(file + ", line " + line + ": " + cause);
    }
}
