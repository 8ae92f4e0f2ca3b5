package org.entromatch.datasets.internal.groups;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.entromatch.common.InputException;
import org.jspecify.annotations.Nullable;

/**
 * 10x's list of a matrix's rows. Beside the genes it may hold antibodies, guides, peaks and the like.
 *
 * @param wanted the type whose rows are to be fitted; null for all
 */
record Features(Path file, List<Feature> rows, @Nullable String wanted) {
    private static final String GENES = "Gene Expression";

    /** Other tools put a biotype or a position in the third column, so it is a type only where one of these occurs. */
    private static final List<String> TYPES = List.of(
            GENES,
            "Antibody Capture",
            "Antigen Capture",
            "CRISPR Guide Capture",
            "Multiplexing Capture",
            "Protein Expression",
            "Peaks",
            "Custom");

    /** The type is empty in the lists of Cell Ranger 2, which hold only genes. */
    record Feature(String name, String type) {}

    /** Without a chosen type, the genes are wanted. */
    static Features read(Path file, @Nullable String chosen) {
        List<Feature> rows = new ArrayList<>();
        TextRows.readTabbed(file, (line, cells) -> {
            if (cells.stream().limit(2).anyMatch(cell -> cell.contains(GENES))) {
                throw new InputException(
                        file + ", line " + line + ": expected an id, a name and a type in that order, parted by tabs");
            }
            if (!cells.stream().allMatch(String::isEmpty)) {
                String name = cells.size() > 1 && !cells.get(1).isEmpty() ? cells.get(1) : cells.get(0);
                rows.add(new Feature(name, cells.size() > 2 ? cells.get(2) : ""));
            }
        });
        boolean typed = rows.stream().map(Feature::type).distinct().anyMatch(type -> TYPES.stream()
                .anyMatch(known -> same(known, type)));
        var features = new Features(file, rows, chosen == null && typed ? GENES : chosen);
        if (features.wanted() != null && rows.stream().noneMatch(features::isWanted)) {
            throw new InputException(file + " has no feature of the type '" + features.wanted() + "', but "
                    + features.tally(row -> true) + ". `featureType()` says which type to fit.");
        }
        return features;
    }

    boolean isWanted(Feature row) {
        return wanted == null || same(wanted, row.type());
    }

    /** A sentence on the rows that are not wanted, after a space; or nothing if there are none. */
    String passedOver() {
        String others = tally(row -> !isWanted(row));
        return others.isEmpty()
                ? ""
                : " These features are passed over: " + others + ". `featureType()` chooses another type.";
    }

    private String tally(Predicate<Feature> counted) {
        return rows.stream()
                .filter(counted)
                .collect(Collectors.groupingBy(Feature::type, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(type ->
                        type.getValue() + (type.getKey().isEmpty() ? " without a type" : " of '" + type.getKey() + "'"))
                .collect(Collectors.joining(", "));
    }

    private static boolean same(String type, String other) {
        return letters(type).equals(letters(other));
    }

    private static String letters(String type) {
        return type.toLowerCase(Locale.ROOT).replaceAll("[\\h_.-]", "");
    }
}
