package org.entromatch.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Arrays;
import org.entromatch.common.Method;

/**
 * Answers the side-by-side runs in JSON.
 *
 * <pre>
 * paths JOB                       a simulation's equations
 * exact MODEL DATA METHOD         the scatter and time of an exact likelihood
 * bootstrap MODEL DATA PARTICLES  the same of the bootstrap filter
 * </pre>
 */
public final class Probe {
    private static final ObjectMapper JSON = new ObjectMapper();

    private Probe() {}

    public static void main(String[] args) throws IOException {
        Object answer =
                switch (args[0]) {
                    case "paths" -> ExportedPaths.of(PathJob.named(args[1]));
                    case "exact" ->
                        ExactEvaluation.of(Workload.read(args[1], args[2]), Method.valueOf(args[3]))
                                .scatter();
                    case "bootstrap" ->
                        ExactEvaluation.of(
                                        Workload.read(args[1], args[2], Arrays.copyOfRange(args, 4, args.length)),
                                        Method.PARTICLE)
                                .bootstrap(Integer.parseInt(args[3]))
                                .scatter();
                    default -> throw new IllegalArgumentException("no question is called " + args[0]);
                };
        System.out.println(JSON.writeValueAsString(answer));
    }
}
