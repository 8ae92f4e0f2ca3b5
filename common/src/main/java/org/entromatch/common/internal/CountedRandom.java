package org.entromatch.common.internal;

import java.util.random.RandomGenerator;

/** A random stream whose state is the count of numbers it has given, so that a fresh one can be wound to it. */
public final class CountedRandom implements RandomGenerator {
    private final RandomGenerator stream;
    private long count;

    public CountedRandom(RandomGenerator stream) {
        this.stream = stream;
    }

    @Override
    public long nextLong() {
        count++;
        return stream.nextLong();
    }

    public long count() {
        return count;
    }

    public void windTo(long later) {
        for (; count < later; count++) {
            stream.nextLong();
        }
    }
}
