package org.entromatch.datasets.internal.layout;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.files.Csv;
import org.jspecify.annotations.Nullable;

/** Hands out a table's fields by name, each at most once. */
final class Fields {
    private static final int NO_MATCH = Headers.NOT_TIME;
    private static final int LOOSE = 2;
    private static final int OTHER_LINE = 10;
    private static final Pattern ERROR_BAR =
            Pattern.compile("(?i)(.+?)[ _.(\\[]+(sd|se|sem|err|error|std.*|stdev)[)\\]]?");

    private final Table table;
    private final Hints hints;
    private final Set<String> modelNames;
    private final Set<Field> free;
    private final Notes notes;
    private Collection<String> offered;

    Fields(Table table, Hints hints, Set<String> modelNames, Notes notes) {
        this.table = table;
        this.hints = hints;
        this.modelNames = modelNames;
        this.notes = notes;
        free = new LinkedHashSet<>(table.fields());
        offered = table.fields().stream()
                .map(Field::label)
                .filter(label -> !label.isEmpty())
                .toList();
    }

    /** How far a header is from a name: 0 if they are the same, and {@link #NO_MATCH} if it is another name. */
    static int distance(String name, String header) {
        if (header.equals(name)) {
            return 0;
        }
        String bare = Headers.withoutUnit(header);
        String letters = Headers.squashed(name);
        if (bare.equals(name)) {
            return 1;
        }
        if (Headers.caseless(header).equals(Headers.caseless(name))) {
            return 2;
        }
        if (letters.isEmpty()) {
            return NO_MATCH;
        }
        return Headers.squashed(header).equals(letters)
                ? 3
                : Headers.squashed(bare).equals(letters) ? 4 : NO_MATCH;
    }

    /** The index of a column given by its number, or -1. */
    static int position(String number) {
        return number.matches("[1-9]\\d{0,5}") ? Integer.parseInt(number) - 1 : -1;
    }

    List<Field> free() {
        return List.copyOf(free);
    }

    boolean isMapped(String name) {
        return hints.columns().containsKey(name);
    }

    String header(String name) {
        return hints.columns().getOrDefault(name, name);
    }

    /** The field for a name of the model, or null. */
    @Nullable
    Field take(String name) {
        Field field = takeAny(name, List.of(header(name)));
        if (field == null && isMapped(name)) {
            int position = position(header(name));
            field = free.stream()
                    .filter(each -> each.position() == position)
                    .findFirst()
                    .orElse(null);
            free.remove(field);
        }
        return field;
    }

    /** The field that a name asks for, which stays free. */
    Optional<Field> peek(String name) {
        return free.stream()
                .filter(field -> answersTo(field, name))
                .min(Comparator.comparingInt(field -> distance(header(name), field)));
    }

    /** The field under the nearest of several spellings, or null. */
    @Nullable
    Field takeAny(String name, List<String> spellings) {
        List<Field> nearest = nearest(name, spellings);
        if (nearest.isEmpty()) {
            return null;
        }
        if (nearest.size() > 1) {
            throw new InputException(table.grid().source() + ": " + name + " could be any of "
                    + Notes.list(nearest.stream().map(this::numbered).toList()) + ". Choose with `column(" + name
                    + "=HEADER)` or its number, or read each as a cell with `wide(" + name + ")`.");
        }
        Field field = nearest.get(0);
        free.remove(field);
        if (distance(name, field.label()) > LOOSE) {
            notes.remarks.add(name + " is " + Notes.quoted(field.label()));
        }
        return field;
    }

    /** Whether a field, taken or not, has the header or the number that a name of the model asks for. */
    boolean answersTo(Field field, String name) {
        return distance(header(name), field) != NO_MATCH || position(header(name)) == field.position();
    }

    boolean has(String name, List<String> spellings) {
        return !nearest(name, spellings).isEmpty();
    }

    private List<Field> nearest(String name, List<String> spellings) {
        TreeMap<Integer, List<Field>> byDistance = new TreeMap<>();
        for (Field field : free) {
            if (isMapped(name) || !belongsToAnother(field, name)) {
                int distance = spellings.stream()
                        .mapToInt(spelling -> distance(spelling, field))
                        .min()
                        .orElse(NO_MATCH);
                byDistance.computeIfAbsent(distance, key -> new ArrayList<>()).add(field);
            }
        }
        byDistance.remove(NO_MATCH);
        return byDistance.isEmpty() ? List.of() : byDistance.firstEntry().getValue();
    }

    private boolean belongsToAnother(Field field, String name) {
        return Stream.of(field.label(), Headers.withoutUnit(field.label()))
                .filter(label -> (modelNames.contains(label) && !isMapped(label))
                        || hints.columns().containsValue(label))
                .findFirst()
                .filter(label -> !label.equals(name))
                .isPresent();
    }

    private static int distance(String name, Field field) {
        int own = distance(name, field.label());
        if (own != NO_MATCH || field.names().size() < 2) {
            return own;
        }
        List<String> lines = new ArrayList<>(field.names());
        lines.add(field.names().get(0) + " " + field.names().get(1));
        lines.add(field.names().get(1) + " " + field.names().get(0));
        int other = lines.stream().mapToInt(line -> distance(name, line)).min().orElse(NO_MATCH);
        return other == NO_MATCH ? NO_MATCH : OTHER_LINE + other;
    }

    /** The field for a role such as the cell: the one the user mapped, or else the first with that meaning. */
    @Nullable
    Field takeRole(String role, Pattern meaning) {
        if (isMapped(role) && !modelNames.contains(role)) {
            return require(role);
        }
        Field field = meaning(meaning).stream()
                .min(Comparator.comparing(each -> !each.label().equalsIgnoreCase(role)))
                .orElse(null);
        free.remove(field);
        return field;
    }

    List<Field> meaning(Pattern meaning) {
        return free.stream()
                .filter(field -> Headers.means(meaning, field.label()) && !belongsToAnother(field, ""))
                .toList();
    }

    @Nullable
    Field takeCount() {
        return isMapped("n") || has("n", List.of("n")) ? take("n") : takeRole("n", Headers.COUNT);
    }

    /** Whether a field has this very name, and not only one that starts with it. */
    boolean hasPlainly(String name) {
        return free.stream().anyMatch(field -> Headers.squashed(field.label()).equals(Headers.squashed(header(name))));
    }

    boolean prefersMoments() {
        return hints.design() == Design.MOMENTS;
    }

    /** Whether one field names the observable and another holds the value. */
    boolean isLong(List<String> observables) {
        return (isMapped("observable") || !meaning(Headers.OBSERVABLE).isEmpty())
                && (isMapped("value") || !meaning(Headers.VALUE).isEmpty())
                && observables.stream().noneMatch(this::hasPlainly);
    }

    /** The index of the name that a long table's label stands for, or -1. */
    int nearestName(String label, List<String> names) {
        return IntStream.range(0, names.size())
                .filter(i -> distance(header(names.get(i)), label) != NO_MATCH)
                .boxed()
                .min(Comparator.comparingInt(i -> distance(header(names.get(i)), label)))
                .orElse(-1);
    }

    /** Sets what an error lists as present. */
    void listAs(Collection<String> labels) {
        offered = labels;
    }

    /** The fields that hold measurements: no temperature, counter, summary or note. */
    List<Field> series() {
        return free.stream()
                .filter(field -> !Headers.isHousekeeping(field.label()) && !isSummary(field) && !isErrorBar(field))
                .filter(field -> !field.label().isEmpty()
                        || field.position() > table.time().position())
                .filter(table::holdsValues)
                .toList();
    }

    /** {@code Mean(cell 1)} beside {@code Mean(cell 2)} is a series. */
    private boolean isSummary(Field field) {
        String name = Headers.withoutUnit(field.label());
        return Headers.isSummary(name)
                && (name.equals(field.label())
                        || free.stream()
                                        .filter(other -> Headers.withoutUnit(other.label())
                                                .equals(name))
                                        .count()
                                == 1);
    }

    /** {@code A1 (Std Err)} beside {@code A1}. */
    private boolean isErrorBar(Field field) {
        var bar = ERROR_BAR.matcher(field.label());
        return bar.matches() && free.stream().anyMatch(other -> other.label().equals(bar.group(1)));
    }

    /** The names to read where there is no model to ask. */
    List<String> observables() {
        takeRole("cell", Headers.CELL);
        takeRole("condition", Headers.CONDITION);
        List<String> summarised = free.stream()
                .map(Field::label)
                .filter(label -> label.matches("(?i).+[._ ]mean") && has("n", List.of("n")))
                .map(label -> label.substring(0, label.length() - ".mean".length()))
                .toList();
        if (!summarised.isEmpty()) {
            return summarised;
        }
        if (isLong(List.of())) {
            Field kind = Objects.requireNonNull(takeRole("observable", Headers.OBSERVABLE));
            return IntStream.range(0, table.size())
                    .mapToObj(record -> Csv.unguarded(table.text(record, kind)))
                    .filter(label -> !label.isEmpty())
                    .distinct()
                    .toList();
        }
        meaning(Headers.PERHAPS_CELL).forEach(free::remove);
        meaning(Headers.REPLICATE).forEach(free::remove);
        List<Field> series = series();
        List<String> names = free.stream()
                .filter(field -> series.contains(field) || (field.label().length() == 1 && table.holdsNumbers(field)))
                .map(Field::label)
                .filter(label -> !label.isEmpty())
                .distinct()
                .toList();
        if (names.isEmpty()) {
            throw new InputException(table.grid().source() + " has no named series of numbers beside the time");
        }
        return names;
    }

    void remove(Field field) {
        free.remove(field);
    }

    Field require(String name) {
        Field field = take(name);
        if (field == null) {
            throw missing(name);
        }
        return field;
    }

    InputException missing(String name) {
        String found = " Beside the time it has: " + Notes.list(offered) + ".";
        if (isMapped(name)) {
            return new InputException(table.grid().source() + " has no column " + Notes.quoted(header(name))
                    + " for `column(" + name + ")`." + found);
        }
        return new InputException(table.grid().source() + " has no column for the observable " + name + "." + found
                + " Name one with `column(" + name + "=HEADER)`, or use `wide(" + name + ")` if each is a cell.");
    }

    private String numbered(Field field) {
        return Notes.quoted(field.label()) + " (" + (table.across() ? "row " : "column ") + (field.position() + 1)
                + ")";
    }
}
