package org.entromatch.datasets.internal.petab;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.entromatch.common.InputException;

/** A row of a PEtab table, by its columns' names. A column that the table lacks reads as empty. */
record TsvRow(Map<String, String> cells, String place) {
    private static final String NUMBER = "(?i)[+-]?((\\d++\\.?\\d*+|\\.\\d+)(e[+-]?\\d+)?|inf(inity)?)";

    /** Empty also where the cell says NaN, as tables written from data frames do. */
    String text(String column) {
        String cell = cells.getOrDefault(column, "");
        return cell.equalsIgnoreCase("nan") ? "" : cell;
    }

    String required(String column) {
        if (text(column).isEmpty()) {
            throw error("the column " + column + " needs a value.");
        }
        return text(column);
    }

    String id(String column) {
        if (!required(column).matches("[A-Za-z_]\\w*")) {
            throw error(column + " '" + text(column) + "' is not a valid id: use letters, digits and '_'.");
        }
        return text(column);
    }

    /** One of the allowed words; the first where the cell is empty. */
    String choice(String column, String... allowed) {
        String word = text(column).isEmpty() ? allowed[0] : text(column);
        return Stream.of(allowed)
                .filter(word::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() ->
                        error(column + " must be one of " + String.join(", ", allowed) + ", not '" + word + "'."));
    }

    List<String> list(String column) {
        return text(column).isEmpty()
                ? List.of()
                : Stream.of(text(column).split(";", -1)).map(String::strip).toList();
    }

    double number(String column) {
        return parse(column, required(column));
    }

    double number(String column, double unlessGiven) {
        return text(column).isEmpty() ? unlessGiven : number(column);
    }

    double parse(String column, String text) {
        if (!isNumber(text)) {
            throw error(
                    column + " '" + text + "' is not a number." + (text.contains(",") ? " Use a decimal point." : ""));
        }
        return Double.parseDouble(text.replaceAll("(?i)inf(inity)?", "Infinity"));
    }

    static boolean isNumber(String text) {
        return text.matches(NUMBER);
    }

    InputException error(String message) {
        return new InputException(place + ": " + message);
    }
}
