package org.entromatch.common.internal.work;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.store.Tape;
import org.jspecify.annotations.Nullable;

/**
 * A density whose evaluations are saved. An optimiser that is run again over them asks for the same points, and so is
 * soon back where it was, whatever state it keeps. Any thread may use it.
 */
final class JournaledDensity implements Supplier<LogDensity> {
    private static final double[] NO_GRADIENT = {};

    private record Evaluation(long place, double value, double[] gradient) {}

    private final Supplier<LogDensity> target;
    private final Tape tape;
    private final Map<Long, Evaluation> known = new HashMap<>();
    private volatile boolean active;

    JournaledDensity(Supplier<LogDensity> target, Store store) {
        this.target = target;
        tape = store.tape();
        active = !store.keepsNothing();
    }

    /** Saves the evaluations of one computation. Densities that its result makes afterwards are the target's own. */
    static <T> T during(Supplier<LogDensity> target, Store store, Function<Supplier<LogDensity>, T> computation) {
        var journaled = new JournaledDensity(target, store);
        T result = computation.apply(journaled);
        journaled.tape.save();
        journaled.active = false;
        return result;
    }

    @Override
    public LogDensity get() {
        LogDensity density = target.get();
        return active
                ? LogDensity.of(
                        density.dimension(),
                        (position, gradient) -> evaluate(density, position, gradient),
                        factor -> {})
                : density;
    }

    private double evaluate(LogDensity density, double[] position, double @Nullable [] gradientOut) {
        long place = hash(position, gradientOut != null);
        Evaluation earlier = recall(place);
        if (earlier == null) {
            double value = density.at(position, gradientOut);
            add(new Evaluation(place, value, gradientOut == null ? NO_GRADIENT : gradientOut));
            return value;
        }
        if (gradientOut != null) {
            System.arraycopy(earlier.gradient, 0, gradientOut, 0, earlier.gradient.length);
        }
        return earlier.value;
    }

    private synchronized @Nullable Evaluation recall(long place) {
        for (Evaluation saved = tape.next(Evaluation.class); saved != null; saved = tape.next(Evaluation.class)) {
            known.put(saved.place, saved);
        }
        return known.get(place);
    }

    private synchronized void add(Evaluation evaluation) {
        tape.add(evaluation);
    }

    /** With 64 well-mixed bits, a million points share a hash once in 40 million runs. */
    private static long hash(double[] position, boolean withGradient) {
        long hash = withGradient ? 1 : 0;
        for (double coordinate : position) {
            hash = Seeds.derive(hash, Double.doubleToLongBits(coordinate));
        }
        return hash;
    }
}
