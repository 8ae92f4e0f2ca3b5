package org.entromatch.common.internal.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;

/**
 * The writer of result tables. Numbers read back exactly, lines end in {@code \n}, and text that a spreadsheet would run
 * as a formula gets a leading apostrophe.
 */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\\t\\r].*", Pattern.DOTALL);
    private static final Pattern SIGNED_NUMBER = Pattern.compile("[+-](inf|[0-9.]+([eE][+-]?[0-9]+)?)");

    private final Appendable out;

    public Csv(Appendable out) {
        this.out = out;
    }

    /** Writes a whole file, in UTF-8. */
    public static void write(Path file, Consumer<Csv> rows) {
        try (var writer = Files.newBufferedWriter(file, StandardCharsets.UTF_8)) {
            rows.accept(new Csv(writer));
        } catch (IOException | UncheckedIOException failure) {
            throw new InputException(file + " cannot be written: " + failure.getMessage(), failure);
        }
    }

    /** Writes one line. A list or a {@code double[]} among the cells is spread over several. */
    public Csv row(Object... cells) {
        List<String> texts = new ArrayList<>();
        for (Object cell : cells) {
            collect(cell, texts);
        }
        try {
            out.append(String.join(",", texts)).append('\n');
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return this;
    }

    /** The text behind a cell that this class wrote. */
    public static String unguarded(String cell) {
        return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
    }

    private static void collect(Object cell, List<String> texts) {
        if (cell instanceof Iterable<?> several) {
            several.forEach(each -> collect(each, texts));
        } else if (cell instanceof double[] numbers) {
            Arrays.stream(numbers).forEach(number -> texts.add(Numbers.exact(number)));
        } else if (cell instanceof Double number) {
            texts.add(Numbers.exact(number));
        } else if (cell instanceof Number whole) {
            texts.add(whole.toString());
        } else {
            texts.add(quoted(guarded(cell.toString())));
        }
    }

    private static String guarded(String text) {
        boolean runs =
                FORMULA.matcher(text).matches() && !SIGNED_NUMBER.matcher(text).matches();
        return runs ? "'" + text : text;
    }

    /** Semicolons and tabs are quoted too, since a spreadsheet may split at them. */
    private static String quoted(String text) {
        boolean plain = text.chars().noneMatch(c -> ",;\"\t\n\r#".indexOf(c) >= 0) && text.equals(text.strip());
        return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
    }
}
