package org.entromatch.common.internal.work;

import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A computation that gives and takes its state, so that {@link Work} can save it.
 *
 * @param <S> plain data: records, enums, arrays and numbers
 */
public interface Resumable<S> {
    Class<S> stateType();

    S state();

    /** Goes on from a state that an equal computation gave, at this point or a later one. */
    void restore(S state);

    static <S> Resumable<S> of(Class<S> type, Supplier<S> give, Consumer<S> take) {
        return new Resumable<>() {
            @Override
            public Class<S> stateType() {
                return type;
            }

            @Override
            public S state() {
                return give.get();
            }

            @Override
            public void restore(S state) {
                take.accept(state);
            }
        };
    }
}
