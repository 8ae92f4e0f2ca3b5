package org.entromatch.datasets.internal.groups;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.entromatch.common.InputException;

/** Reads 10x's folder: a sparse matrix of genes by cells, and a list of the genes. */
final class MatrixMarket {
    private final Path file;
    private final List<String> genes = new ArrayList<>();
    private final List<Map<String, Integer>> counts = new ArrayList<>();
    private int cells = -1;
    private long entriesLeft;

    private MatrixMarket(Path file) {
        this.file = file;
    }

    /** The visitor gets each gene, and how many cells have each value. */
    static void read(Path source, BiConsumer<String, Map<String, Integer>> visitor) {
        boolean isFolder = Files.isDirectory(source);
        Path folder = isFolder ? source : source.toAbsolutePath().resolveSibling("");
        var matrix = new MatrixMarket(isFolder ? find(folder, "matrix.mtx") : source);
        TextRows.read(
                find(folder, "features.tsv", "genes.tsv"),
                (line, names) -> matrix.genes.add(names.get(Math.min(1, names.size() - 1))));
        TextRows.read(matrix.file, matrix::take);
        if (matrix.entriesLeft != 0 || matrix.cells < 0) {
            throw new InputException(
                    matrix.file + " does not hold as many entries as its header says. It may be cut short.");
        }
        for (int gene = 0; gene < matrix.genes.size(); gene++) {
            Map<String, Integer> own = matrix.counts.get(gene);
            int zeros = matrix.cells
                    - own.values().stream().mapToInt(count -> count).sum();
            if (zeros < 0) {
                throw new InputException(
                        matrix.file + " has more entries for " + matrix.genes.get(gene) + " than there are cells");
            }
            own.merge("0", zeros, Integer::sum);
            visitor.accept(matrix.genes.get(gene), own);
        }
    }

    private static Path find(Path folder, String... names) {
        return Arrays.stream(names)
                .flatMap(name -> Stream.of(folder.resolve(name), folder.resolve(name + ".gz")))
                .filter(Files::isRegularFile)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        folder + " has no " + String.join(" or ", names) + ", which 10x's form of a matrix needs"));
    }

    private void take(long line, List<String> row) {
        String text = String.join(" ", row).strip();
        if (text.isEmpty() || text.startsWith("%")) {
            return;
        }
        String[] entry = text.split(" ", -1);
        try {
            int gene = Integer.parseInt(entry[0]);
            if (entry.length != 3 || gene < 1 || gene > genes.size() || (cells < 0 && gene != genes.size())) {
                throw new InputException(
                        file + ", line " + line + ": expected three numbers, of which the first fits the "
                                + genes.size() + " genes that are listed. Genes must be rows.");
            }
            if (cells < 0) {
                cells = Integer.parseInt(entry[1]);
                entriesLeft = Long.parseLong(entry[2]);
                genes.forEach(each -> counts.add(new HashMap<>()));
            } else {
                counts.get(gene - 1).merge(entry[2], 1, Integer::sum);
                entriesLeft--;
            }
        } catch (NumberFormatException notWhole) {
            throw new InputException(
                    file + ", line " + line + ": a row, a column or a size is not a whole number", notWhole);
        }
    }
}
