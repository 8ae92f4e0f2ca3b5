package org.entromatch.forward.internal.ode;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Where a square matrix has entries, and an order of elimination that adds few more: always the variable with the
 * fewest neighbours left (Tinney and Walker 1967). EJML's sparse LU brings no such order. Threads share it.
 */
public final class Sparsity {
    final int[] rows;
    final int[] columns;

    /** By variable: its place in the order. */
    final int[] places;

    private long eliminationWork;

    public Sparsity(int size, int[] rows, int[] columns) {
        this.rows = rows;
        this.columns = columns;
        BitSet[] neighbours = IntStream.range(0, size).mapToObj(BitSet::new).toArray(BitSet[]::new);
        for (int entry = 0; entry < rows.length; entry++) {
            if (rows[entry] != columns[entry]) {
                neighbours[rows[entry]].set(columns[entry]);
                neighbours[columns[entry]].set(rows[entry]);
            }
        }
        places = new int[size];
        int[] degrees =
                IntStream.range(0, size).map(i -> neighbours[i].cardinality()).toArray();
        for (int place = 0; place < size; place++) {
            int next = 0;
            for (int i = 1; i < size; i++) {
                next = degrees[i] < degrees[next] ? i : next;
            }
            places[next] = place;
            eliminationWork += (long) degrees[next] * degrees[next];
            degrees[next] = Integer.MAX_VALUE;
            for (int other : neighbours[next].stream().toArray()) {
                neighbours[other].or(neighbours[next]);
                neighbours[other].clear(other);
                neighbours[other].clear(next);
                degrees[other] = neighbours[other].cardinality();
            }
        }
    }

    /** Whether the factors stay thin enough to beat a dense LU, whose multiplications are several times quicker. */
    public boolean pays() {
        return 12.0 * eliminationWork < Math.pow(places.length, 3);
    }
}
