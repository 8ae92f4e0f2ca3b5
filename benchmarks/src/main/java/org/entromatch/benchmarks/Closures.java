package org.entromatch.benchmarks;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.Model;
import org.entromatch.forward.Moments;
import org.entromatch.forward.SamplePaths;
import org.entromatch.forward.Simulation;

/** The error of each way to a model's means and sds against its cost, as the rows of a table in docs/algorithms/entropic-matching.md. */
public final class Closures {
    private static final String DOUBLE_WELL = "state x ~ normal(0, 0.2)\nd(x) = (x - x^3 + 0.1)*dt + sqrt(0.2)*dW(w)";
    private static final int REFERENCE_PATHS = 200_000;
    private static final long WARM_UP_NANOS = 1_500_000_000;

    private Closures() {}

    public static void main(String[] arguments) {
        compare("van der Pol", Model.read(Path.of("datasets/examples/van-der-pol/model.em")), 10);
        compare("repressilator", Model.read(Path.of("datasets/examples/repressilator/model.em")), 20);
        compare("double well", Model.parse(DOUBLE_WELL, "well.em"), 5);
    }

    private static void compare(String name, Model model, double end) {
        double[] times =
                IntStream.rangeClosed(1, 20).mapToDouble(i -> i * end / 20).toArray();
        Moments truth = new SamplePaths(model, times, Method.SDE)
                .runs(REFERENCE_PATHS)
                .seed(2)
                .moments(false);
        Map<String, Supplier<Moments>> ways = new LinkedHashMap<>();
        for (Method method : List.of(Method.LNA, Method.EM)) {
            ways.put("`" + method + "`", () -> Simulation.moments(model, times, Solver.of(method)));
        }
        for (int count : new int[] {256, 2048}) {
            ways.put(
                    "`mixture`, " + count + " components",
                    () -> Simulation.moments(
                            model, times, Solver.of(Method.MIXTURE).withComponents(count)));
        }
        for (int count : new int[] {256, 10_000}) {
            ways.put("`sde`, " + count + " paths", () -> new SamplePaths(model, times, Method.SDE)
                    .runs(count)
                    .threads(1)
                    .moments(false));
        }
        ways.forEach((way, solve) -> {
            Moments found = solve.get();
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %.3f | %.3f | %.1f |%n",
                    name,
                    way,
                    error(truth, (time, state) -> found.mean()[time][state] - truth.mean()[time][state]),
                    error(truth, (time, state) -> found.sd(time, state) - truth.sd(time, state)),
                    milliseconds(solve));
        });
    }

    /** The root mean square over times and states, in true sds. */
    private static double error(Moments truth, BiFunction<Integer, Integer, Double> difference) {
        return Math.sqrt(IntStream.range(0, truth.times().length)
                .boxed()
                .flatMapToDouble(time -> IntStream.range(0, truth.names().size())
                        .mapToDouble(state -> Math.pow(difference.apply(time, state) / truth.sd(time, state), 2)))
                .average()
                .orElseThrow());
    }

    /** The fastest of some repeats, each with its compilation. */
    private static double milliseconds(Supplier<Moments> solve) {
        double least = Double.POSITIVE_INFINITY;
        for (long end = System.nanoTime() + WARM_UP_NANOS; System.nanoTime() < end; ) {
            long start = System.nanoTime();
            Objects.requireNonNull(solve.get());
            least = Math.min(least, (System.nanoTime() - start) / 1e6);
        }
        return least;
    }
}
