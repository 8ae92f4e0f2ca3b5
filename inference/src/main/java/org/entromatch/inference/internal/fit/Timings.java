package org.entromatch.inference.internal.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.entromatch.common.internal.work.Work;

/** The seconds that each stage of a fit has taken, over all attempts. */
final class Timings {
    static final String COMPILE = "compile_seconds";
    static final String SEARCH = "search_seconds";
    static final String CHECK = "check_seconds";
    static final String SAMPLING = "sampling_seconds";

    private final Map<String, Double> seconds = new LinkedHashMap<>();

    Timings() {
        List.of(COMPILE, SEARCH, CHECK, SAMPLING).forEach(stage -> seconds.put(stage, 0.0));
    }

    /** Runs a part of a stage. The work gives it a place of its own in the store. */
    <T> T add(String stage, Work work, Supplier<T> part) {
        return work.in(stage).timed(part, more -> seconds.put(stage, Math.round((of(stage) + more) * 1e4) / 1e4));
    }

    double of(String stage) {
        return seconds.getOrDefault(stage, 0.0);
    }

    Map<String, Double> all() {
        return new LinkedHashMap<>(seconds);
    }
}
