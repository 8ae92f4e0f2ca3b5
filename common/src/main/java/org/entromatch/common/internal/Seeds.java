package org.entromatch.common.internal;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.random.RandomGeneratorFactory;

/** Random streams derived from a seed and a task's index, so that results do not depend on scheduling. */
public final class Seeds {
    private static final RandomGeneratorFactory<RandomGenerator> FACTORY =
            RandomGeneratorFactory.of("L64X128MixRandom");

    private Seeds() {}

    /** The seed of a sub-task. Nest calls for sub-tasks of sub-tasks. */
    public static long derive(long seed, long index) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + index).nextLong();
    }

    public static RandomGenerator stream(long seed, long index) {
        return FACTORY.create(derive(seed, index));
    }
}
