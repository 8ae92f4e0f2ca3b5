package org.entromatch.forward.internal.master;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A sparse matrix, as the share of each source that goes to each target. */
record Transfer(int[] sources, int[] targets, double[] shares) {
    /** Gathers its entries. */
    static final class Builder {
        private final IntStream.Builder sources = IntStream.builder();
        private final IntStream.Builder targets = IntStream.builder();
        private final DoubleStream.Builder shares = DoubleStream.builder();
        private int size;

        void add(int source, int target, double share) {
            sources.add(source);
            targets.add(target);
            shares.add(share);
            size++;
        }

        int size() {
            return size;
        }

        Transfer build() {
            return new Transfer(
                    sources.build().toArray(),
                    targets.build().toArray(),
                    shares.build().toArray());
        }
    }

    double[] apply(double[] before) {
        double[] after = new double[before.length];
        for (int k = 0; k < shares.length; k++) {
            after[targets[k]] += shares[k] * before[sources[k]];
        }
        return after;
    }

    Transfer transposed() {
        return new Transfer(targets, sources, shares);
    }
}
