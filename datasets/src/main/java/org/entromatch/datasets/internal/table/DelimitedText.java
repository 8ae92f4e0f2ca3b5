package org.entromatch.datasets.internal.table;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.entromatch.common.InputException;

/** Splits text into cells, at whichever separator leaves whole numbers behind. */
final class DelimitedText {
    /** In order of trust: commas and spaces also occur inside numbers. */
    private static final String SEPARATORS = "\t;,| ";

    private static final int SAMPLE = 100_000;
    private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\"\\n])\"?[,;\\t]*\\n");
    private static final Pattern GLUED = Pattern.compile("(?=.*\\d)(?=.*[,;|\\s])[-+\\d.,;|:eE\\s]+");
    private static final Pattern WORD =
            Pattern.compile("\"[^\"]*\"|(?:(?:##?|%)\\h+)?(?:\\d{4}-\\d\\d-\\d\\d (?=\\d+:))?"
                    + "[^ \\t]+(?: (?:\\([^)]{0,200}\\)|\\[[^\\]]{0,200}\\])(?=\\s|$))?");
    private static final Pattern WIDE_GAP = Pattern.compile(" {2,}|\\h{0,200}\\t\\h*");

    private DelimitedText() {}

    static Grid read(String text, String source) {
        Matcher declared = DECLARED.matcher(text);
        char separator = declared.lookingAt() ? declared.group(1).charAt(0) : separator(text);
        Grid grid = split(text, source, separator, false);
        int header = headerOverRowNames(grid, text, separator);
        return header >= 0 ? grid.withBlankCorner(header) : separator == ' ' ? FixedWidth.orElse(grid, text) : grid;
    }

    /**
     * R writes row names with no header over them, so the header has one cell fewer than every row. Returns that
     * header, or -1. Bare numbers before a comma are not taken for names, since decimal commas look the same.
     */
    private static int headerOverRowNames(Grid grid, String text, char separator) {
        int[] rows = IntStream.range(0, grid.rows())
                .filter(row -> !grid.isBlank(row) && !grid.isComment(row))
                .toArray();
        if (rows.length < 2
                || Arrays.stream(rows).skip(1).anyMatch(row -> grid.width(row) != grid.width(rows[0]) + 1)
                || grid.filled(rows[0]).stream().anyMatch(Numerals::isNumber)
                || Arrays.stream(rows).skip(1).allMatch(row -> grid.cell(row, grid.width(row) - 1)
                        .isEmpty())) {
            return -1;
        }
        List<String> names =
                Arrays.stream(rows).skip(1).mapToObj(row -> grid.cell(row, 0)).toList();
        boolean quoted = text.lines()
                .skip(grid.line(rows[1]) - 1L)
                .findFirst()
                .orElse("")
                .startsWith("\"");
        boolean counted = (separator == ' ' || separator == '\t')
                && names.size() > 2
                && IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals(String.valueOf(i + 1)));
        return Set.copyOf(names).size() == names.size()
                        && (quoted || counted || names.stream().noneMatch(Numerals::isNumber))
                ? rows[0]
                : -1;
    }

    private static char separator(String text) {
        String sample = text.substring(0, Math.min(text.length(), SAMPLE));
        int[] scores = SEPARATORS
                .chars()
                .map(separator -> sample.indexOf(separator) < 0 ? 0 : score(split(sample, "", (char) separator, true)))
                .toArray();
        int best = Arrays.stream(scores).max().orElse(0);
        for (int i = 0; i < scores.length; i++) {
            // Spaces part whatever a tab does, and cut the words of a header too.
            if (i == 0
                    && scores[i] > 0
                    && 4 * scores[i] > best
                    && best == scores[scores.length - 1]
                    && sample.contains("\t\"")) {
                return SEPARATORS.charAt(i);
            }
            if (2 * scores[i] > best) {
                return SEPARATORS.charAt(i);
            }
        }
        return (char) SEPARATORS
                .chars()
                .filter(c -> sample.indexOf(c) >= 0)
                .findFirst()
                .orElse(',');
    }

    /** Counts the rows that fall cleanly into values. A row with only one may be a setting, and counts less. */
    private static int score(Grid grid) {
        int score = 0;
        for (int row = 0; row < grid.rows(); row++) {
            List<String> cells = grid.filled(row);
            Map<Boolean, List<String>> byValue = cells.stream().collect(Collectors.partitioningBy(TimeText::isTime));
            int values = byValue.getOrDefault(true, List.of()).size();
            long glued = byValue.getOrDefault(false, List.of()).stream()
                    .filter(cell -> GLUED.matcher(cell).matches())
                    .count();
            if (grid.width(row) > 1 && values > 0 && !grid.isComment(row)) {
                score += glued > 0 ? 1 : values == 1 ? 4 : 16;
            }
        }
        return score;
    }

    static Grid split(String text, String source, char separator, boolean trial) {
        if (separator == ' ') {
            return splitAtSpaces(text, source);
        }
        Grid grid = new Grid(source, "", separator == ';' ? Grid.Kind.SEMICOLONS : Grid.Kind.DELIMITED, text.length());
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(separator != '\t')
                .setTrailingData(true)
                .setLenientEof(trial)
                .get();
        RowFeed rows = new RowFeed(grid);
        int line = 1;
        try (CSVParser parser = CSVParser.parse(new StringReader(text), format)) {
            for (CSVRecord record : parser) {
                boolean quoted = text.startsWith("\"", (int) record.getCharacterPosition());
                int next = (int) parser.getCurrentLineNumber() + 1;
                if (!trial && next > line + 1) {
                    refuseSwallowedRows(record, separator, source + ", line " + line);
                }
                rows.add(line, Arrays.asList(record.values()), quoted);
                line = next;
            }
        } catch (IOException | UncheckedIOException failure) {
            throw new InputException(source + ", line " + line + ": a quotation mark is never closed", failure);
        }
        return rows.finish();
    }

    /** Two stray quotation marks would otherwise turn the rows between them into one note. */
    private static void refuseSwallowedRows(CSVRecord record, char separator, String place) {
        String between = Pattern.quote(String.valueOf(separator));
        boolean swallowed = record.stream()
                .flatMap(cell -> cell.lines().skip(1))
                .map(inner -> inner.split(between, -1))
                .anyMatch(cells -> cells.length == record.size()
                        && Arrays.stream(cells).filter(Numerals::isNumber).count() > 1);
        if (swallowed) {
            throw new InputException(place + ": a quotation mark is not closed before the next rows of numbers");
        }
    }

    private static Grid splitAtSpaces(String text, String source) {
        RowFeed rows = new RowFeed(new Grid(source, "", Grid.Kind.SPACES, text.length()));
        var lines = text.lines().map(String::strip).iterator();
        for (int number = 1; lines.hasNext(); number++) {
            String line = lines.next();
            int remark = line.indexOf(" # ");
            boolean remarked = remark > 0 && Character.isDigit(line.charAt(0));
            rows.add(number, words(remarked ? line.substring(0, remark) : line), line.startsWith("\""));
        }
        return rows.finish();
    }

    private static List<String> words(String line) {
        List<String> words = WORD.matcher(line)
                .results()
                .map(MatchResult::group)
                .map(word -> word.length() > 1 && word.startsWith("\"") && word.endsWith("\"")
                        ? word.substring(1, word.length() - 1)
                        : word)
                .toList();
        // An aligned header may have single spaces inside its names.
        if (line.indexOf('"') < 0 && words.stream().noneMatch(Numerals::isNumber)) {
            List<String> aligned = WIDE_GAP.splitAsStream(line.replaceFirst("^([#%])\\h+", "$1"))
                    .toList();
            return aligned.size() > 1 ? aligned : words;
        }
        return words;
    }
}
