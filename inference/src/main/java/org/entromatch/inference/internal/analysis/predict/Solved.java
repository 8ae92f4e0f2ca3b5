package org.entromatch.inference.internal.analysis.predict;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TaskRunner;

/** Solves at each posterior draw, and leaves out the few at which that fails. */
final class Solved {
    private Solved() {}

    /**
     * The results, in the draws' order.
     *
     * @throws NumericalException if more than half fail
     */
    static <T> List<T> atEach(int draws, IntFunction<T> solve, TaskRunner runner, Consumer<String> warnings) {
        String[] causes = new String[draws];
        List<T> results = runner
                .map(draws, i -> {
                    try {
                        return List.of(solve.apply(i));
                    } catch (NumericalException failure) {
                        causes[i] = failure.getMessage();
                        return List.<T>of();
                    }
                })
                .stream()
                .flatMap(List::stream)
                .toList();
        if (results.size() < draws) {
            String problem = "he model could not be solved at " + (draws - results.size()) + " of " + draws + " draws";
            String cause =
                    Arrays.stream(causes).filter(Objects::nonNull).findFirst().orElse("");
            if (2 * results.size() < draws) {
                throw new NumericalException("t" + problem + ": " + cause);
            }
            warnings.accept("T" + problem + ", which are left out: " + cause);
        }
        return results;
    }
}
