package org.entromatch.forward.internal.master;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A projection's edges, sorted by how far apart their ends are numbered. On a lattice most share a few distances, and
 * lie on diagonals of the matrix, along which loops are vectorised. Threads share it.
 */
final class Bands {
    /** A diagonal with fewer edges, or more gaps, is quicker edge by edge. */
    private static final int MIN_EDGES = 12;

    private static final double MIN_FILLING = 0.2;

    /** By band: the target less the source. */
    final int[] offsets;
    /** By edge: its band, or a negative number if it is loose. */
    final int[] ofEdge;

    final int[] loose;
    final int[] looseSources;
    final int[] looseTargets;

    Bands(int states, int[] sources, int[] targets) {
        int[] counts = new int[2 * states];
        for (int edge = 0; edge < sources.length; edge++) {
            counts[states + targets[edge] - sources[edge]]++;
        }
        offsets = IntStream.range(-states, states)
                .filter(offset -> counts[states + offset] >= Math.max(MIN_EDGES, MIN_FILLING * states))
                .toArray();
        ofEdge = IntStream.range(0, sources.length)
                .map(edge -> Arrays.binarySearch(offsets, targets[edge] - sources[edge]))
                .toArray();
        loose = IntStream.range(0, sources.length)
                .filter(edge -> ofEdge[edge] < 0)
                .toArray();
        looseSources = Arrays.stream(loose).map(edge -> sources[edge]).toArray();
        looseTargets = Arrays.stream(loose).map(edge -> targets[edge]).toArray();
    }

    /** About the nanoseconds of one product with a vector. */
    double work(int states) {
        return loose.length + (1 + offsets.length) * (10 + 0.3 * states);
    }
}
