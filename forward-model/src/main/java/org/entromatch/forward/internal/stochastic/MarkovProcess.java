package org.entromatch.forward.internal.stochastic;

import java.util.random.RandomGenerator;

/** One thread's way of moving many states through an interval in which nothing switches. */
public interface MarkovProcess {
    /** State i of path p lies at {@code i * paths + p}, and each path has a random stream of its own. */
    void advance(double[] states, double from, double to, RandomGenerator[] streams);
}
