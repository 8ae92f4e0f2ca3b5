package org.entromatch.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.charset.StandardCharsets;
import org.entromatch.common.Method;
import org.entromatch.forward.internal.stochastic.Ensemble;

/**
 * Takes turns with the floor in C. For each line that it reads, it repeats a job for a while and prints one call's CPU
 * seconds. The arguments are SECONDS and then {@code paths JOB},
 * {@code fsp MODEL DATA} or {@code bootstrap MODEL DATA PARTICLES}.
 */
public final class Turns {
    private Turns() {}

    public static void main(String[] args) throws IOException {
        double seconds = Double.parseDouble(args[0]);
        Runnable job = job(args);
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        var requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        while (requests.readLine() != null) {
            long start = clock.getCurrentThreadCpuTime();
            long end = System.nanoTime() + (long) (seconds * 1e9);
            int calls = 0;
            do {
                job.run();
                calls++;
            } while (System.nanoTime() < end);
            System.out.println((clock.getCurrentThreadCpuTime() - start) * 1e-9 / calls);
        }
    }

    private static Runnable job(String[] args) {
        return switch (args[1]) {
            case "paths" -> {
                Ensemble ensemble = PathJob.named(args[2]).ensemble();
                yield () -> PathJob.run(ensemble, 1);
            }
            case "fsp" -> ExactEvaluation.of(Workload.read(args[2], args[3]), Method.FSP)::value;
            case "bootstrap" ->
                ExactEvaluation.of(Workload.read(args[2], args[3]), Method.PARTICLE)
                        .bootstrap(Integer.parseInt(args[4]))::value;
            default -> throw new IllegalArgumentException("no job is called " + args[1]);
        };
    }
}
