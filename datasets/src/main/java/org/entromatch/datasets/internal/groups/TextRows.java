package org.entromatch.datasets.internal.groups;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.datasets.internal.table.Grid;
import org.entromatch.datasets.internal.table.Grids;

/** Streams the rows of a table that may be gzipped, or too large to hold. */
final class TextRows {
    private static final int SAMPLE = 1 << 20;

    private TextRows() {}

    /** The visitor gets each row's line and its cells. */
    static void read(Path file, BiConsumer<Long, List<String>> visitor) {
        read(file, TextRows::separator, visitor);
    }

    /** For a format that has tabs, and whose cells may hold any other separator. */
    static void readTabbed(Path file, BiConsumer<Long, List<String>> visitor) {
        read(file, sample -> '\t', visitor);
    }

    private static void read(
            Path file, Function<String, Character> separatorOf, BiConsumer<Long, List<String>> visitor) {
        try (InputStream raw =
                        new BufferedInputStream(file.toString().equals("-") ? System.in : Files.newInputStream(file));
                InputStream in =
                        startsWith(raw, 0x1F, 0x8B) ? new BufferedInputStream(new GZIPInputStream(raw)) : raw) {
            if (startsWith(in, 0x89, 'H', 'D', 'F')) {
                throw new InputException(file + " is an HDF5 file, such as .h5ad, .h5 or .loom. Give a table or 10x's"
                        + " folder. In Python, entromatch.batch takes an .h5ad file or an AnnData.");
            }
            if (startsWith(in, 'P', 'K', 3, 4) || startsWith(in, 0xD0, 0xCF)) {
                Grid sheet = Grids.read(file, null).get(0);
                int width =
                        IntStream.range(0, sheet.rows()).map(sheet::width).max().orElse(0);
                IntStream.range(0, sheet.rows())
                        .forEach(row -> visitor.accept(
                                (long) sheet.line(row),
                                IntStream.range(0, width)
                                        .mapToObj(column -> sheet.cell(row, column))
                                        .toList()));
            } else {
                split(new BufferedReader(new InputStreamReader(in, charset(in))), separatorOf, visitor);
            }
        } catch (NoSuchFileException missing) {
            throw new InputException(file + ": no such file", missing);
        } catch (IOException | UncheckedIOException failure) {
            throw new InputException(
                    file + " cannot be read: "
                            + Objects.requireNonNullElse(failure.getCause(), failure)
                                    .getMessage(),
                    failure);
        }
    }

    private static boolean startsWith(InputStream in, int... prefix) throws IOException {
        in.mark(prefix.length);
        byte[] start = in.readNBytes(prefix.length);
        in.reset();
        return start.length == prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> start[i] == (byte) prefix[i]);
    }

    private static Charset charset(InputStream in) throws IOException {
        in.mark(SAMPLE);
        byte[] sample = in.readNBytes(SAMPLE);
        in.reset();
        return TextFiles.charsetOfSample(sample);
    }

    private static char separator(String sample) {
        String unquoted = sample.replaceAll("\"[^\"\\n]*\"", "");
        ToLongFunction<Character> uses =
                mark -> unquoted.chars().filter(c -> c == mark).count();
        long most = Stream.of('\t', ';', ',', ' ').mapToLong(uses).max().orElse(0);
        // Commas and spaces also occur inside cells.
        return Stream.of('\t', ';', ',', ' ')
                .filter(mark -> 3 * uses.applyAsLong(mark) > most)
                .findFirst()
                .orElse(',');
    }

    private static void split(
            BufferedReader text, Function<String, Character> separatorOf, BiConsumer<Long, List<String>> visitor)
            throws IOException {
        text.mark(1);
        if (text.read() != '\uFEFF') {
            text.reset();
        }
        text.mark(SAMPLE + 1);
        char[] start = new char[SAMPLE];
        String sample = new String(start, 0, Math.max(0, text.read(start)));
        text.reset();
        char separator = separatorOf.apply(sample);
        try (CSVParser parser = CSVParser.parse(
                text,
                CSVFormat.DEFAULT
                        .builder()
                        .setDelimiter(separator)
                        .setTrailingData(true)
                        .get())) {
            for (CSVRecord record : parser) {
                visitor.accept(
                        parser.getCurrentLineNumber(),
                        record.stream()
                                .map(String::strip)
                                .filter(cell -> separator != ' ' || !cell.isEmpty())
                                .toList());
            }
        }
    }
}
