package org.entromatch.datasets.internal.layout;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts series that stand side by side into samples, by the observable that each one's header names. */
final class Replicates {
    private static final String JOINT = "[\\s_.:#/,()\\[\\]-]";

    /** What is left of a header that only counts its sample. */
    private static final Pattern COUNTED =
            Pattern.compile("(?i)|(rep(licate)?|cell|well|sample|run|trial|exp|r|y|n|[a-p])?" + JOINT + "*\\d+|[a-h]");

    private static final Pattern BRACKETED = Pattern.compile("[(\\[]([^()\\[\\]]*)[)\\]]");

    private Replicates() {}

    /** By the sample's label, its field for each observable that it has. Empty unless an observable has several. */
    static Map<String, Map<Integer, Field>> of(Fields fields, List<String> observables) {
        List<Field> series = fields.series();
        Map<String, Map<Integer, Field>> samples = samples(
                series, fields, observables, rest -> COUNTED.matcher(rest).matches());
        // Beside a column of the very name, only pandas' own numbering marks a replicate.
        boolean rivals = samples.values().stream()
                .flatMap(sample -> sample.entrySet().stream())
                .anyMatch(each -> {
                    String name = fields.header(observables.get(each.getKey()));
                    String label = each.getValue().label();
                    return fields.hasPlainly(observables.get(each.getKey()))
                            && !label.isEmpty()
                            && Fields.distance(name, label.replaceFirst("\\.\\d+$", "")) == Headers.NOT_TIME;
                });
        boolean alike = IntStream.range(0, observables.size())
                .allMatch(observable -> samples.values().stream()
                                .flatMap(sample -> Stream.ofNullable(sample.get(observable)))
                                .filter(field -> !field.label().isEmpty())
                                .map(field -> remark(field.label()))
                                .distinct()
                                .count()
                        <= 1);
        return samples.size() > 1 && !rivals && alike && observables.stream().noneMatch(fields::isMapped)
                ? samples
                : Map.of();
    }

    /** What a header says in brackets, unless that counts its sample. {@code y (raw)} is no replicate of {@code y (nM)}. */
    private static String remark(String label) {
        return BRACKETED
                .matcher(label)
                .results()
                .map(found -> found.group(1).strip())
                .filter(text -> !COUNTED.matcher(text).matches())
                .collect(Collectors.joining());
    }

    /** The same for a wide table, in which a series that names no channel measures the given observable. */
    static Map<String, Map<Integer, Field>> ofWide(Fields fields, List<String> observables, int given) {
        List<Field> series = fields.series();
        Map<String, Map<Integer, Field>> named = samples(series, fields, observables, rest -> true);
        Set<Field> taken = named.values().stream()
                .flatMap(sample -> sample.values().stream())
                .collect(Collectors.toSet());
        boolean hasChannels = named.values().stream().anyMatch(sample -> sample.containsKey(given))
                && (named.values().stream().anyMatch(sample -> !sample.keySet().equals(Set.of(given)))
                        || series.stream()
                                .anyMatch(field -> !taken.contains(field) && mirrors(field, named.keySet(), series)));
        if (hasChannels) {
            return named;
        }
        Map<String, Map<Integer, Field>> cells = new LinkedHashMap<>();
        for (Field field : series) {
            boolean clear = !field.label().isEmpty() && !cells.containsKey(field.label());
            cells.put(
                    clear ? field.label() : (field.label() + " #" + (field.position() + 1)).strip(),
                    Map.of(given, field));
        }
        return cells;
    }

    /** Whether a series is of another channel of the same samples, as {@code RFP_1} is beside {@code GFP_1}. */
    private static boolean mirrors(Field field, Set<String> samples, List<Field> series) {
        String label = Headers.squashed(field.label());
        return !label.isEmpty()
                && (samples.stream()
                                .map(Headers::squashed)
                                .anyMatch(sample -> label.length() > sample.length() + 1
                                        && (label.endsWith(sample) || label.startsWith(sample)))
                        || series.stream()
                                .anyMatch(next -> next.position() == field.position() + 1
                                        && (next.label().isEmpty()
                                                || next.label().equals(field.label()))));
    }

    private static Map<String, Map<Integer, Field>> samples(
            List<Field> series, Fields fields, List<String> observables, Predicate<String> marksASample) {
        Map<String, Map<Integer, Field>> samples = new LinkedHashMap<>();
        List<Pattern> patterns = observables.stream()
                .map(name -> Pattern.compile(
                        "(?iu)(?:(.*)" + JOINT + ")?" + Pattern.quote(fields.header(name)) + "(?:" + JOINT + "+(.*))?"))
                .toList();
        int[] counts = new int[observables.size()];
        int owner = -1;
        int next = -1;
        for (Field field : series) {
            String rest = null;
            // A header that stands once holds for the columns without one on its right.
            if (!field.label().isEmpty() || field.position() != next) {
                owner = -1;
                for (int i = 0; i < patterns.size(); i++) {
                    String own = rest(patterns.get(i), field, fields.header(observables.get(i)));
                    boolean isExact = Fields.distance(fields.header(observables.get(i)), field.label()) < 2;
                    if (own != null && (rest == null || own.length() < rest.length() || isExact)) {
                        owner = i;
                        rest = own;
                    }
                }
                owner = rest != null && marksASample.test(rest) ? owner : -1;
            }
            next = field.position() + 1;
            if (owner >= 0) {
                counts[owner]++;
                String label = rest == null || rest.isEmpty() || field.label().matches(".*\\D\\.\\d+")
                        ? String.valueOf(counts[owner])
                        : rest;
                boolean taken = samples.getOrDefault(label, Map.of()).containsKey(owner);
                samples.computeIfAbsent(taken ? label + " #" + (field.position() + 1) : label, key -> new TreeMap<>())
                        .put(owner, field);
            }
        }
        return samples;
    }

    /** What a header says beside a name; null if it does not hold the name. */
    private static @Nullable String rest(Pattern name, Field field, String header) {
        if (Fields.distance(header, field.label()) < 3) {
            return "";
        }
        Matcher found = name.matcher(field.label());
        return found.matches()
                ? (Objects.toString(found.group(1), "") + " " + Objects.toString(found.group(2), ""))
                        .replaceAll("^" + JOINT + "+|" + JOINT + "+$", "")
                : null;
    }
}
