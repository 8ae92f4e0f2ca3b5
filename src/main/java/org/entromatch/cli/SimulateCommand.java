package org.entromatch.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Scheme;
import org.entromatch.common.Solver;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.entromatch.forward.Moments;
import org.entromatch.forward.SamplePaths;
import org.entromatch.forward.Simulation;
import org.entromatch.inference.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs a model forward. */
@Command(
        name = "simulate",
        description = "Prints the mean and sd of each state over time, as CSV.",
        footer = {
            "%nExamples:",
            "  entromatch simulate model.em --times 0:10:0.5 --cov",
            "  entromatch simulate model.em --times 0:10:0.5 --method ssa --runs 5 --paths"
        })
final class SimulateCommand implements Runnable {

    @Parameters(paramLabel = "MODEL", description = "A model file: .em or SBML, or a PEtab problem.")
    private Path file;

    @Mixin
    private TimesOption timesOption;

    @Option(names = "--cov", description = "Add the covariance of each pair of states.")
    private boolean covariances;

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "Paths under ssa, leap or sde (default: 1000, or 1 with --paths).")
    private @Nullable Integer runs;

    @Option(names = "--concentrations", description = "Report SBML species as concentrations, not amounts.")
    private boolean concentrations;

    @Option(names = "--paths", description = "Print the paths themselves.")
    private boolean paths;

    @Option(
            names = "--scheme",
            paramLabel = "NAME",
            description = "Under sde: splitting (weak order 2, the default) or euler.")
    private Scheme scheme = Scheme.SPLITTING;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private SolverOptions solverOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Screen screen = Screen.of(spec);
        Solver solver = solverOptions.solver();
        if (solver.method() != Method.SDE && scheme != Scheme.SPLITTING) {
            throw new InputException("--scheme needs --method sde");
        }
        if (solver.method().isStochastic()) {
            sample(solver, screen);
        } else if (paths || runs != null || solver.step() > 0) {
            throw new InputException("--paths, --runs and --step need --method ssa, leap or sde");
        } else if (Problem.standsAlone(file)) {
            Problem problem = modelOptions.problem(file, List.of(), new ReadOptions());
            Map<String, Moments> courses =
                    problem.simulate(timesOption.times(), solverOptions.solver(problem.usualMethod()), concentrations);
            screen.warn(courses.values().stream()
                    .flatMap(course -> course.warnings().stream())
                    .distinct()
                    .toList());
            Moments.writeCsv(courses, screen.out(), covariances);
        } else {
            print(Simulation.moments(model(), timesOption.times(), solver), screen);
        }
    }

    private Model model() {
        return concentrations ? modelOptions.loadAlone(file).inConcentrations() : modelOptions.loadAlone(file);
    }

    private void sample(Solver solver, Screen screen) {
        int count = runs != null ? runs : paths ? 1 : 1000;
        if (count < 1) {
            throw new InputException("--runs must be positive");
        }
        SamplePaths sample = new SamplePaths(model(), timesOption.times(), solver.method())
                .runs(count)
                .scheme(scheme)
                .seed(randomOptions.seed())
                .threads(randomOptions.threads());
        if (solver.step() > 0) {
            sample.step(solver.step());
        }
        if (paths) {
            screen.warn(sample.writeCsv(screen.out()));
        } else {
            print(sample.moments(covariances), screen);
        }
    }

    private void print(Moments moments, Screen screen) {
        screen.warn(moments.warnings());
        moments.writeCsv(screen.out(), covariances);
    }
}
