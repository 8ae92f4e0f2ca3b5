package org.entromatch.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.entromatch.common.Method;
import org.entromatch.common.Progress;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.store.RunReader;

/**
 * Answers the side-by-side runs in JSON.
 *
 * <pre>
 * posterior WORKLOAD              its equations and data
 * paths JOB                       a simulation's equations
 * loglik WORKLOAD POINTS RTOLS    by tolerance and point, the value and then the gradient; both lists are JSON
 * repeat RUN THREADS SECONDS      the timings of a run folder's fit, made again and again in this process
 * reactions MODEL                 its reactions
 * exact MODEL DATA METHOD         the scatter and time of an exact likelihood
 * bootstrap MODEL DATA PARTICLES  the same of the bootstrap filter
 * </pre>
 */
public final class Probe {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MIN_REPEATS = 3;

    private Probe() {}

    public static void main(String[] args) throws IOException {
        Object answer =
                switch (args[0]) {
                    case "posterior" -> ExportedPosterior.of(Workload.named(args[1]));
                    case "paths" -> ExportedPaths.of(PathJob.named(args[1]));
                    case "loglik" ->
                        logliks(
                                Workload.named(args[1]),
                                JSON.readValue(args[2], double[][].class),
                                JSON.readValue(args[3], double[].class));
                    case "repeat" ->
                        repeat(
                                RunReader.read(Path.of(args[1])),
                                Integer.parseInt(args[2]),
                                Double.parseDouble(args[3]));
                    case "reactions" -> ExportedReactions.of(Model.read(Path.of(args[1])));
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

    private static List<List<double[]>> logliks(Workload workload, double[][] points, double[] tolerances) {
        return Arrays.stream(tolerances)
                .mapToObj(rtol -> workload.likelihood(Method.EM, rtol, 1).newEvaluator())
                .map(density -> Arrays.stream(points)
                        .map(point -> valueAndGradient(density, point))
                        .toList())
                .toList();
    }

    private static double[] valueAndGradient(LogDensity density, double[] point) {
        double[] gradient = new double[point.length];
        double value = density.at(point, gradient);
        return DoubleStream.concat(DoubleStream.of(value), Arrays.stream(gradient))
                .toArray();
    }

    private static List<Map<String, Double>> repeat(Run run, int threads, double seconds) {
        var work = new Work(0, TaskRunner.threads(threads), Progress.SILENT);
        // Compiled once, so that the JVM stays warm.
        var model = new CompiledModel(
                run.problem().network(), run.data(), run.settings().solver());
        List<Map<String, Double>> timings = new ArrayList<>();
        long start = System.nanoTime();
        while (timings.size() < MIN_REPEATS || System.nanoTime() - start < seconds * 1e9) {
            Run again = new Fitting(run.problem(), run.settings(), work, () -> model)
                    .run()
                    .run();
            if (!Arrays.equals(again.best(), run.best())) {
                throw new IllegalStateException("the repeated fit differs from the run folder's");
            }
            timings.add(Map.copyOf(again.outcome().timings()));
        }
        return timings;
    }
}
