package org.entromatch.forward.internal.ode;

import java.util.Arrays;
import org.entromatch.common.NumericalException;

/** A stack of numbers: the forward pass pushes what the reverse pass will pop. Once grown, it allocates nothing. */
public final class AdjointTape {
    private static final long MAX_NUMBERS =
            Math.min(1L << 28, Runtime.getRuntime().maxMemory() / 64);

    private double[] numbers = new double[1024];
    private int size;
    private boolean recording;

    /** Empties the tape. While it is not recording, pushes are ignored. */
    public void reset(boolean record) {
        size = 0;
        recording = record;
    }

    public boolean isRecording() {
        return recording;
    }

    public int size() {
        return size;
    }

    public void push(double value) {
        if (recording) {
            reserve(1);
            numbers[size++] = value;
        }
    }

    public void push(double[] values) {
        push(values, values.length);
    }

    /** Pushes the first so many. */
    public void push(double[] values, int count) {
        if (recording) {
            reserve(count);
            System.arraycopy(values, 0, numbers, size, count);
            size += count;
        }
    }

    public double pop() {
        return numbers[--size];
    }

    public void pop(double[] values) {
        size -= values.length;
        System.arraycopy(numbers, size, values, 0, values.length);
    }

    private void reserve(int more) {
        if (size + more > numbers.length) {
            if (size + more > MAX_NUMBERS) {
                throw new NumericalException(
                        "the solve has too many steps to keep for its gradient. Allow more memory, for example with JAVA_OPTS=-Xmx8g, or a looser `rtol()`.");
            }
            numbers = Arrays.copyOf(numbers, (int) Math.min(MAX_NUMBERS, 2L * (size + more)));
        }
    }

    /** Drops all that was pushed since it had this size. */
    void truncate(int former) {
        size = former;
    }
}
