package org.entromatch.forward.internal.stochastic;

import java.util.random.RandomGenerator;

/** One thread's way of moving sample paths through an interval in which nothing switches. */
interface MarkovProcess {
    /** Each lane of the state has a random stream of its own. */
    void advance(double from, double to, double[] state, RandomGenerator[] streams);
}
