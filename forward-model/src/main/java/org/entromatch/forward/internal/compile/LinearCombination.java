package org.entromatch.forward.internal.compile;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A linear combination of vectors with fixed weights, compiled for one length. It has no state. */
public abstract class LinearCombination {
    private static final int LONGEST_UNROLLED = 16;
    private static final Map<Shape, LinearCombination> COMPILED = new ConcurrentHashMap<>();

    /**
     * What is compiled.
     *
     * @param length of the vectors, or {@link #ANY_LENGTH} for a loop
     */
    record Shape(List<Double> weights, boolean hasBase, int length) {
        static final int ANY_LENGTH = -1;
    }

    LinearCombination() {}

    /** {@code scale Σ weight term}, which ignores its base. Some weight must differ from zero. */
    public static LinearCombination of(double[] weights, int length) {
        return compiled(weights, false, length);
    }

    /** {@code base + scale Σ weight term}. */
    public static LinearCombination withBase(double[] weights, int length) {
        return compiled(weights, true, length);
    }

    private static LinearCombination compiled(double[] weights, boolean hasBase, int length) {
        return COMPILED.computeIfAbsent(
                new Shape(
                        Arrays.stream(weights).boxed().toList(),
                        hasBase,
                        length <= LONGEST_UNROLLED ? length : Shape.ANY_LENGTH),
                CombinationWriter::write);
    }

    /** Terms whose weight is zero are not read. */
    public abstract void apply(double[] out, double[] base, double scale, double[][] terms);
}
