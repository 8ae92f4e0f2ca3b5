package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Seeds;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WiringTest {
    private static final double[] TIMES =
            IntStream.rangeClosed(0, 16).asDoubleStream().toArray();

    /** A noisy course that relaxes from one level to another until time 8, and then back. */
    private static double pulse(double rest, double pushed, double time, RandomGenerator random) {
        return rest
                + (pushed - rest) * -Math.expm1(-Math.min(time, 8)) * Math.exp(-Math.max(0, time - 8))
                + 0.03 * random.nextGaussian();
    }

    @Test
    void theBestNetworkFollowsTheDataThroughAPerturbationBetweenRows(@TempDir Path folder) throws IOException {
        RandomGenerator random = Seeds.stream(3, 0);
        var table = new StringBuilder("cell,time,a,b\n");
        for (int cell = 1; cell <= 2; cell++) {
            for (double time : TIMES) {
                table.append("%d,%s,%s,%s\n"
                        .formatted(
                                cell,
                                60 * time + 30,
                                pulse(-1, 2 - cell, time, random),
                                pulse(3, 2 * cell - 1, time, random)));
            }
        }
        Dataset data =
                Dataset.read(List.of(Files.writeString(folder.resolve("data.csv"), table)), null, new ReadOptions());
        Path known = Files.writeString(folder.resolve("known.csv"), "regulator,target,present\na,b,1\n");
        LogLikelihood best = Wiring.job(
                        data,
                        new Wiring.Options().perturbed(0, 511).known(known).sweeps(100))
                .run()
                .bestNetwork()
                .logLikelihood(Solver.of(Method.EM), 1);
        // Knowing the truth gives -log(0.03 √(2πe)) = 2.09 a value, and twice the true error would give 1.39.
        assertThat(best.at(best.values()) / (4 * TIMES.length)).isGreaterThan(1.39);
    }
}
