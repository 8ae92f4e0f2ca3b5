package org.entromatch.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.entromatch.common.Correction;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.datasets.Dataset;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.Fit;
import org.entromatch.inference.FitOptions;
import org.entromatch.inference.Problem;

/**
 * How often the default fit's 90 % intervals hold the truth, beside those of the plain method. It prints a row for each
 * fit and parameter, which {@code benchmarks/coverage_table.py} sums up.
 *
 * <p>Arguments: a model, the times, the cells at each time, "tracked" or "snapshot", the first and last replicate, and
 * the peak that a data set must reach to count.
 */
public final class Coverage {
    private static final int DRAWS = 100;

    private Coverage() {}

    public static void main(String[] arguments) {
        Model model = Model.read(Path.of(arguments[0]));
        double[] times = Arrays.stream(arguments[1].split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        Problem plan = Problem.planned(model, times, Integer.parseInt(arguments[2]), "tracked".equals(arguments[3]));
        int replicate = 0;
        for (long seed = 1; replicate < Integer.parseInt(arguments[5]); seed++) {
            Dataset data = plan.synthesize(Solver.of(plan.usualSimulation()), seed)
                    .threads(1)
                    .run()
                    .data();
            double peak = data.courses().experiments().stream()
                    .flatMap(each -> Arrays.stream(each.values()))
                    .flatMapToDouble(Arrays::stream)
                    .max()
                    .orElseThrow();
            replicate += peak >= Double.parseDouble(arguments[6]) ? 1 : 0;
            if (peak >= Double.parseDouble(arguments[6]) && replicate >= Integer.parseInt(arguments[4])) {
                report(Problem.of(model, data), Correction.OFF, replicate);
                report(Problem.of(model, data), Correction.AUTO, replicate);
            }
        }
    }

    private static void report(Problem problem, Correction correction, int replicate) {
        // The model's values are the truth, so the search may not start there.
        FitOptions options = new FitOptions()
                .correct(correction)
                .randomStarts(true)
                .draws(DRAWS)
                .noPredictive(true)
                .seed(replicate);
        long start = System.nanoTime();
        Optional<Fit> fit;
        try {
            fit = Optional.of(Fit.job(problem, options).threads(1).run());
        } catch (NumericalException failure) {
            fit = Optional.empty();
        }
        for (Network.Parameter truth : problem.model().network().estimated()) {
            System.out.println(String.join(
                    ",",
                    String.valueOf(replicate),
                    correction.toString(),
                    truth.name(),
                    String.valueOf(truth.value()),
                    fit.map(each -> each.estimate(truth.name()).q5() + ","
                                    + each.estimate(truth.name()).q95() + "," + each.verdict() + ","
                                    + each.likelihood())
                            .orElse("NaN,NaN,failed,"),
                    String.valueOf((System.nanoTime() - start) / 1e9)));
        }
    }
}
