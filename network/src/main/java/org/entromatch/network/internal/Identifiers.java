package org.entromatch.network.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Hands out names that a model file and a data header accept, each of them once. */
final class Identifiers {
    private static final int LONGEST = 60;

    private final Set<String> taken = new HashSet<>(List.of(
            "t", "dt", "pi", "inf", "and", "or", "not", "in", "time", "cell", "condition", "n", "observable", "value"));
    private final Map<List<String>, String> given = new HashMap<>();

    /** The parts joined by underscores, as far as that is a free name. The same parts give the same name. */
    String of(String... parts) {
        return given.computeIfAbsent(List.of(parts), key -> {
            String plain =
                    String.join("_", parts).replaceAll("[^A-Za-z0-9]+", "_").replaceFirst("^(?![A-Za-z])_?", "g_");
            String stem = plain.substring(0, Math.min(plain.length(), LONGEST));
            String name = stem;
            for (int copy = 2; !taken.add(name.replace("_", "").toLowerCase(Locale.ROOT)); copy++) {
                name = stem + "_" + copy;
            }
            return name;
        });
    }
}
