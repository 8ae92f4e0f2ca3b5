package org.entromatch.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.datasets.internal.table.Csv;
import org.entromatch.forward.Model;
import org.entromatch.forward.Moments;
import org.entromatch.forward.Simulation;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.forward.internal.stochastic.SampleMoments;
import org.entromatch.forward.internal.stochastic.Scheme;
import org.entromatch.inference.internal.likelihood.PetabCourses;
import org.entromatch.inference.internal.run.Counts;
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
    private static final double[] NO_PARAMETERS = {};

    @Parameters(paramLabel = "MODEL", description = "A model file: .em or SBML, or a PEtab problem.")
    private Path file;

    @Mixin
    private TimesOption timesOption;

    @Option(names = "--cov", description = "Add the covariance of each pair of states.")
    private boolean covariances;

    @Option(
            names = "--runs",
            paramLabel = "N",
            description = "Paths under sde or ssa (default: 1000, or 1 with --paths).")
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

    @Option(
            names = "--step",
            paramLabel = "DT",
            description = "Under sde: the longest step (default: halved until it no longer matters).")
    private @Nullable Double step;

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
        boolean petab = PetabProblem.recognises(file);
        Solver solver = solverOptions.solver(petab ? Method.ODE : Method.EM);
        if (solver.method() != Method.SDE && (step != null || scheme != Scheme.SPLITTING)) {
            throw new InputException("--step and --scheme need --method sde");
        }
        if (solver.method().isStochastic()) {
            sample(Prepared.of(model().network(), List.of()), solver.method());
        } else if (paths || runs != null) {
            throw new InputException("--paths and --runs need --method sde or ssa");
        } else if (petab) {
            PetabProblem problem = modelOptions.announced(PetabProblem.read(file, modelOptions.values()));
            Map<String, Moments> courses = PetabCourses.simulate(problem, concentrations, timesOption.times(), solver);
            boolean first = true;
            for (Map.Entry<String, Moments> course : courses.entrySet()) {
                print(course.getValue(), List.of(course.getKey()), first);
                first = false;
            }
        } else {
            print(Simulation.moments(model(), timesOption.times(), solver));
        }
    }

    private Model model() {
        return concentrations ? modelOptions.load(file).inConcentrations() : modelOptions.load(file);
    }

    private void sample(Prepared model, Method method) {
        int count = runs != null ? runs : paths ? 1 : 1000;
        if (count < 1 || (step != null && !(step > 0))) {
            throw new InputException("--runs and --step must be positive");
        }
        Counts.checked("--runs", count, 1, Counts.MAX_PATHS);
        double[] times = timesOption.times();
        TaskRunner runner = randomOptions.runner();
        List<String> names =
                model.network().outputs().stream().map(Network.Definition::name).toList();
        PathSimulator simulator = PathSimulator.of(
                model,
                method,
                scheme,
                model.network().outputs().stream()
                        .map(Network.Definition::value)
                        .toList());
        Protocol protocol = Protocol.of(model, times);
        Ensemble ensemble = step == null
                ? simulator.ensemble(NO_PARAMETERS, protocol, count, runner)
                : simulator.ensembleWithStep(NO_PARAMETERS, protocol, step, runner);
        if (!paths) {
            SampleMoments sample = ensemble.moments(count, randomOptions.seed(), covariances, runner);
            print(new Moments(names, times, sample.means(), sample.covariances(), ensemble.warnings()));
            return;
        }
        warn(ensemble.warnings());
        Csv csv = new Csv(spec.commandLine().getOut()).row("run", "time", names);
        ensemble.forEach(0, count, randomOptions.seed(), (run, path) -> {
            for (int row = 0; row < times.length; row++) {
                csv.row(run + 1, times[row], path[row]);
            }
        });
    }

    private void print(Moments moments) {
        print(moments, List.of(), true);
    }

    /** The condition is one cell, or none. */
    private void print(Moments moments, List<String> condition, boolean header) {
        warn(moments.warnings());
        List<String> names = moments.names();
        List<int[]> pairs = IntStream.range(0, covariances ? names.size() : 0)
                .boxed()
                .flatMap(i -> IntStream.range(i + 1, names.size()).mapToObj(j -> new int[] {i, j}))
                .toList();
        Csv csv = new Csv(spec.commandLine().getOut());
        if (header) {
            csv.row(
                    condition.isEmpty() ? List.of() : "condition",
                    "time",
                    names.stream().map(name -> name + ".mean").toList(),
                    names.stream().map(name -> name + ".sd").toList(),
                    pairs.stream()
                            .map(pair -> names.get(pair[0]) + "." + names.get(pair[1]) + ".cov")
                            .toList());
        }
        for (int each = 0; each < moments.times().length; each++) {
            int row = each;
            csv.row(
                    condition,
                    moments.times()[row],
                    moments.mean()[row],
                    IntStream.range(0, names.size())
                            .mapToDouble(i -> moments.sd(row, i))
                            .toArray(),
                    pairs.stream()
                            .mapToDouble(pair -> moments.covariance()[row][pair[0]][pair[1]])
                            .toArray());
        }
    }

    private void warn(List<String> warnings) {
        warnings.forEach(warning -> spec.commandLine().getErr().println("warning: " + warning));
    }
}
