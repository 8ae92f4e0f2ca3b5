package org.entromatch.inference.internal.fit;

import java.util.Optional;
import java.util.function.Supplier;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.jspecify.annotations.Nullable;

/** The posterior under the Gaussian likelihood, and its search, which is made when it is first asked for. */
final class GaussianGuide {
    private final Posterior posterior;
    private final Supplier<SearchResult> searching;
    private @Nullable SearchResult found;
    private @Nullable NumericalException failure;

    GaussianGuide(Posterior posterior, Supplier<SearchResult> searching) {
        this.posterior = posterior;
        this.searching = searching;
    }

    Posterior posterior() {
        return posterior;
    }

    /** Takes the result of another search of the same posterior. */
    void take(SearchResult search) {
        found = search;
    }

    /**
     * Its optima.
     *
     * @throws NumericalException if it cannot be computed anywhere
     */
    SearchResult search() {
        if (failure != null) {
            throw failure;
        }
        try {
            found = found != null ? found : searching.get();
            return found;
        } catch (NumericalException cause) {
            failure = cause;
            throw cause;
        }
    }

    /** A filter that linearises at the population's mean is a poor guide to cells that differ, and a slow one. */
    Optional<SearchResult> leading(Method method) {
        try {
            return method == Method.MARGINAL ? Optional.empty() : Optional.of(search());
        } catch (NumericalException cause) {
            return Optional.empty();
        }
    }
}
