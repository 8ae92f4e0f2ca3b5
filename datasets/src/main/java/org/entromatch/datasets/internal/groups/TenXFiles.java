package org.entromatch.datasets.internal.groups;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.InputException;

/**
 * The two files of one sample in 10x's form. GEO keeps many samples in one folder, and adds each one's name to those of
 * its files, as in {@code GSM1_wt_matrix.mtx.gz} and {@code GSM1_wt_features.tsv.gz}.
 */
record TenXFiles(Path matrix, Path features) {
    private static final Pattern MATRIX = Pattern.compile("(?i)[^.].*\\.mtx(\\.gz)?");
    private static final Pattern FEATURES =
            Pattern.compile("(?i)(?!\\.)(?!.*barcodes).*(features|genes).*\\.tsv(\\.gz)?");
    private static final Pattern SHARED_WORDS =
            Pattern.compile("(?i)\\.(mtx|tsv)(\\.gz)?$|matrix|features|genes|barcodes");
    private static final Pattern BARCODES = Pattern.compile("(?i)(?!\\.).*barcodes.*\\.tsv(\\.gz)?");
    private static final int MOST_NAMED = 8;

    /** Whether the path is a folder or a matrix in this form, and not a table. */
    static boolean areNamedBy(Path source) {
        return Files.isDirectory(source) || MATRIX.matcher(name(source)).matches();
    }

    static TenXFiles find(Path source) {
        if (!Files.exists(source)) {
            throw new InputException(source + ": no such file");
        }
        Path folder = Files.isDirectory(source) ? source : source.resolveSibling("");
        Map<String, Path> matrices = bySample(folder, MATRIX);
        Path matrix = Files.isDirectory(source) ? onlyMatrix(folder, matrices) : source;
        Map<String, Path> lists = bySample(folder, FEATURES);
        Path own = lists.getOrDefault(sample(matrix), lists.get(""));
        if (own != null) {
            return new TenXFiles(matrix, own);
        }
        // One list may serve a whole series, but another sample's list serves that sample alone.
        lists.keySet().removeAll(matrices.keySet());
        if (lists.size() != 1) {
            throw new InputException(
                    matrix + " needs the list of its genes beside it: features.tsv or genes.tsv, with the"
                            + " same prefix as the matrix."
                            + (lists.isEmpty() ? "" : " These have other prefixes: " + names(lists) + "."));
        }
        return new TenXFiles(matrix, lists.values().iterator().next());
    }

    /** The names of so many cells, which are empty if the sample has no list of them. */
    List<String> barcodes(int cells) {
        Map<String, Path> lists = bySample(matrix.resolveSibling(""), BARCODES);
        Path list = lists.getOrDefault(sample(matrix), lists.get(""));
        if (list == null) {
            return Collections.nCopies(cells, "");
        }
        List<String> names = new ArrayList<>();
        TextRows.readTabbed(
                list,
                (line, row) ->
                        row.stream().limit(1).filter(name -> !name.isEmpty()).forEach(names::add));
        if (names.size() != cells) {
            throw new InputException(list + " lists " + names.size() + " cells, but " + matrix + " has " + cells);
        }
        return names;
    }

    private static Path onlyMatrix(Path folder, Map<String, Path> matrices) {
        if (matrices.isEmpty()) {
            throw new InputException(folder + " has no matrix.mtx, which 10x's form of a matrix needs");
        }
        if (matrices.size() > 1 && !matrices.containsKey("")) {
            throw new InputException(folder + " holds " + matrices.size() + " matrices: " + names(matrices)
                    + ". Give one of these files in place of the folder.");
        }
        return matrices.getOrDefault("", matrices.values().iterator().next());
    }

    /** Of one sample's files, the first by name is kept: features before genes, and unpacked before gzipped. */
    private static Map<String, Path> bySample(Path folder, Pattern kind) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> kind.matcher(name(file)).matches() && Files.isRegularFile(file))
                    .sorted(Comparator.comparing(TenXFiles::name))
                    .collect(Collectors.toMap(TenXFiles::sample, file -> file, (first, later) -> first, TreeMap::new));
        } catch (IOException failure) {
            throw new InputException("the folder " + folder.toAbsolutePath() + " cannot be listed", failure);
        }
    }

    /** What a file's name has besides the words that all samples share. It is empty for 10x's own names. */
    private static String sample(Path file) {
        return SHARED_WORDS
                .matcher(name(file))
                .replaceAll("_")
                .replaceAll("[-_. ]+", " ")
                .strip();
    }

    private static String names(Map<String, Path> files) {
        List<String> first =
                files.values().stream().limit(MOST_NAMED).map(TenXFiles::name).toList();
        return String.join(", ", first) + (files.size() > MOST_NAMED ? " and more" : "");
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }
}
