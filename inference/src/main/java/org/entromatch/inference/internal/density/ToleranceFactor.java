package org.entromatch.inference.internal.density;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;

/**
 * By what factor a density's solver tolerance can be loosened without harm. The tolerance bounds each step's error,
 * but what matters to a sampler is the error in the log density, which is often thousands of times smaller than needed.
 */
public record ToleranceFactor(double factor) {
    /** An error of this size changes a probability by 1 %. It is allowed at the default tolerance and above. */
    private static final double HARMLESS = 0.01;

    private static final double LOOSEST_TOLERANCE = 1e-3;
    private static final double[] FACTORS = {1000, 300, 100, 30, 10, 3};
    private static final int PROBES = 8;
    private static final double DISPERSION = 1.5;

    /** The loosest that agrees with a tighter solve, at points spread more widely than the approximation's draws. */
    public static ToleranceFactor of(LogDensity density, Gaussian approximation, double rtol, RandomGenerator random) {
        double allowed = HARMLESS * Math.min(1, rtol / Solver.DEFAULT_RTOL);
        double[][] probes = new double[PROBES][];
        Arrays.setAll(
                probes,
                i -> approximation.move(
                        approximation.mean(),
                        i == 0 ? 0 : DISPERSION,
                        Vectors.standardNormal(approximation.dimension(), random)));
        density.loosen(0.1);
        double[] exact = Arrays.stream(probes)
                .mapToDouble(probe -> density.at(probe, null))
                .toArray();
        int[] solved = IntStream.range(0, PROBES)
                .filter(i -> Double.isFinite(exact[i]))
                .toArray();
        for (double factor : FACTORS) {
            density.loosen(factor);
            if (2 * solved.length > PROBES
                    && factor * rtol < 1.01 * LOOSEST_TOLERANCE
                    && Arrays.stream(solved)
                            .allMatch(i -> Math.abs(density.at(probes[i], null) - exact[i]) <= allowed)) {
                return new ToleranceFactor(factor);
            }
        }
        return new ToleranceFactor(1);
    }

    public Supplier<LogDensity> applyTo(Supplier<LogDensity> densities) {
        return () -> {
            LogDensity density = densities.get();
            density.loosen(factor);
            return density;
        };
    }
}
