package org.entromatch.inference.internal.analysis.draws;

import java.util.stream.IntStream;
import org.entromatch.forward.internal.dynamics.Protocol;

/** Protocols with more times than the data have. */
public final class Protocols {
    private Protocols() {}

    /** Equally spaced times over a protocol, from the model's start unless that lies far earlier. */
    public static double[] grid(Protocol protocol, double startTime, int intervals) {
        double first = protocol.times()[0];
        double end = protocol.end();
        double from = end == first || first - startTime <= end - first ? startTime : first;
        return IntStream.rangeClosed(0, intervals)
                .mapToDouble(i -> i == intervals ? end : from + (end - from) * i / intervals)
                .toArray();
    }
}
