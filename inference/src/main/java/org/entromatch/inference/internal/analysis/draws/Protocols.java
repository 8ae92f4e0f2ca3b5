package org.entromatch.inference.internal.analysis.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.inference.internal.likelihood.Track;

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

    /** The track with rows of missing values at further times. */
    public static Track filled(Track track, double[] times) {
        double[] old = track.protocol().times();
        double[] missing = new double[track.values()[0].length];
        Arrays.fill(missing, Double.NaN);
        double near = 1e-9 * (times[times.length - 1] - times[0]);
        DoubleStream.Builder all = DoubleStream.builder();
        List<double[]> inputs = new ArrayList<>();
        List<double[]> values = new ArrayList<>();
        int extra = 0;
        for (int row = 0; row < old.length; row++) {
            for (; extra < times.length && times[extra] <= old[row] + near; extra++) {
                if (times[extra] < old[row] - near) {
                    all.add(times[extra]);
                    inputs.add(track.protocol().inputs()[Math.max(0, row - 1)]);
                    values.add(missing);
                }
            }
            all.add(old[row]);
            inputs.add(track.protocol().inputs()[row]);
            values.add(track.values()[row]);
        }
        return new Track(
                new Protocol(all.build().toArray(), inputs.toArray(double[][]::new)),
                values.toArray(double[][]::new),
                track.logJacobian());
    }
}
