package org.entromatch.forward.internal.stochastic;

import java.util.random.RandomGenerator;

/** One thread's way of moving a sample path through an interval in which nothing switches. */
interface PathProcess {
    void advance(double from, double to, double[] state, RandomGenerator random);
}
