package org.entromatch.cli;

import picocli.CommandLine.Option;

/** The flags of a computation made of seeded tasks. */
final class RandomOptions {
    @Option(names = "--seed", paramLabel = "N", description = "The random seed (default: 1).")
    private long seed = 1;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use; results do not depend on it (default: all cores).")
    private int threads = Runtime.getRuntime().availableProcessors();

    long seed() {
        return seed;
    }

    int threads() {
        return threads;
    }
}
