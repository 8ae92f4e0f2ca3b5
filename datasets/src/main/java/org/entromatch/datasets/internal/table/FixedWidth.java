package org.entromatch.datasets.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Text whose columns are aligned, so that a cell may hold spaces or nothing. */
final class FixedWidth {
    private static final Pattern RULE = Pattern.compile("[-=+_ ]+");

    private FixedWidth() {}

    /** The cells between spaces, unless those do not line up with their header and the columns' places do. */
    static Grid orElse(Grid words, String text) {
        int[] records = IntStream.range(0, words.rows())
                .filter(row -> !words.isComment(row)
                        && words.filled(row).stream().filter(TimeText::isTime).count() > 1)
                .toArray();
        int above = records.length < 2 ? -1 : records[0] - 1;
        while (above >= 0
                && (words.isBlank(above)
                        || RULE.matcher(String.join(" ", words.filled(above))).matches())) {
            above--;
        }
        int header = above;
        int[] rows = IntStream.rangeClosed(Math.max(0, header + 1), header < 0 ? -1 : records[records.length - 1])
                .filter(row ->
                        !words.isComment(row) && words.filled(row).stream().anyMatch(TimeText::isTime))
                .toArray();
        if (header < 0
                || Arrays.stream(rows).allMatch(row -> words.width(row) == words.width(header))
                || !text.contains("  ")
                || text.contains("\t")) {
            return words;
        }
        List<String> lines = text.lines().toList();
        List<String> body = Arrays.stream(rows)
                .mapToObj(row -> lines.get(words.line(row) - 1))
                .toList();
        List<Integer> starts = starts(lines.get(words.line(header) - 1), body);
        if (starts.size() < 2
                || body.stream()
                        .flatMap(line -> cut(line, starts).stream())
                        .anyMatch(FixedWidth::holdsSeveralNumbers)) {
            return words;
        }
        return words.changed((row, cells) -> {
            if (row == header || Arrays.binarySearch(rows, row) >= 0) {
                cells.clear();
                cells.addAll(cut(lines.get(words.line(row) - 1), starts));
            }
        });
    }

    /** A column begins after a place that is blank on every line, if it has a name and that is more than a unit. */
    private static List<Integer> starts(String header, List<String> body) {
        var ink = new BitSet();
        Stream.concat(Stream.of(header), body.stream()).forEach(line -> IntStream.range(0, line.length())
                .filter(i -> line.charAt(i) != ' ')
                .forEach(ink::set));
        List<Integer> starts = new ArrayList<>(List.of(0));
        for (int from = ink.nextSetBit(ink.nextClearBit(ink.nextSetBit(0)));
                from >= 0;
                from = ink.nextSetBit(ink.nextClearBit(from))) {
            int start = from;
            int end = ink.nextClearBit(from);
            String name = part(header, start, end);
            boolean continues = ink.get(start - 2)
                    && body.stream().allMatch(line -> part(line, start, end).isEmpty());
            if (!name.isEmpty() && "([".indexOf(name.charAt(0)) < 0 && !continues) {
                starts.add(start);
            }
        }
        return starts;
    }

    private static List<String> cut(String line, List<Integer> starts) {
        return IntStream.range(0, starts.size())
                .mapToObj(i -> part(line, starts.get(i), i + 1 < starts.size() ? starts.get(i + 1) : line.length()))
                .toList();
    }

    private static String part(String line, int from, int to) {
        return from >= line.length()
                ? ""
                : line.substring(from, Math.min(to, line.length())).strip();
    }

    private static boolean holdsSeveralNumbers(String cell) {
        return cell.contains(" ")
                && Arrays.stream(cell.split(" +", -1))
                                .filter(Numerals::isNumber)
                                .count()
                        > 1
                && TimeText.parse(cell) == null;
    }
}
