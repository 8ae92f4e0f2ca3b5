package org.entromatch.inference;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.layout.PlanTable;
import org.entromatch.datasets.internal.layout.Reading;
import org.entromatch.datasets.internal.problem.DerivedInputs;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.datasets.internal.reader.ProblemReader;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.Model;
import org.entromatch.forward.Moments;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.GaussianCourse;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.store.job.Computation;

/** A model with the experiments that were done with it. It is immutable. */
public final class Problem {
    private final ProblemDefinition definition;
    private final List<Path> sources;

    Problem(ProblemDefinition definition, List<Path> sources) {
        this.definition = definition;
        this.sources = sources;
    }

    /** From data that were read for this model, or for one with the same observables and inputs. */
    public static Problem of(Model model, Dataset data) {
        TimeCourses courses = data.courses();
        if (courses.isItemised()
                || courses.observables().size() != model.network().observables().size()
                || (courses.inputs().size() != model.network().inputs().size()
                        && !DerivedInputs.areInfused(model.network(), courses))) {
            throw new InputException(
                    "these data were read for a model with other observables or inputs than " + model.name());
        }
        return new Problem(
                new TableProblem(model, new Reading(courses, data.description(), data.warnings())), List.of());
    }

    /**
     * An experiment that has yet to be done, for {@link #synthesize} and {@link Benchmark}. Its values are all zero.
     *
     * @param cells so many at each of the ascending times
     * @param tracked whether they are the same cells at every time
     */
    public static Problem planned(Model model, double[] times, int cells, boolean tracked) {
        double[] checked =
                Protocol.of(Prepared.of(model.network(), List.of()), times).times();
        return new Problem(
                new TableProblem(model, ExperimentSimulator.design(model.network(), checked, cells, tracked)),
                List.of());
    }

    /** The same from a plan, which is a table of times, inputs, conditions and {@code cells}; or from data, whose design is copied. */
    public static Problem planned(Model model, List<Path> like, ReadOptions options) {
        return new Problem(
                new TableProblem(model, PlanTable.read(like, model.network(), options.hints())), List.copyOf(like));
    }

    /** Whether a file brings its own experiments, as a PEtab problem's YAML file does. It goes by the name. */
    public static boolean standsAlone(Path file) {
        return ProblemReader.standsAlone(file);
    }

    /** Reads a model and its data files, or a file that {@linkplain #standsAlone stands alone}. */
    public static Problem read(Path file, Path... data) {
        return read(file, List.of(data), Map.of(), new ReadOptions());
    }

    /** The same, with changes as by {@link #with} and with options for the data files. */
    public static Problem read(Path file, List<Path> data, Map<String, Double> values, ReadOptions options) {
        return new Problem(
                ProblemReader.read(file, data, values, options.hints()),
                Stream.concat(Stream.of(file), data.stream()).toList());
    }

    /** The same problem with other values for parameters, or other defaults for inputs. */
    public Problem with(Map<String, Double> values) {
        return new Problem(definition.with(values), sources);
    }

    /** Whether {@link #with} has a use for a name. */
    public boolean has(String name) {
        return definition.has(name);
    }

    /** The model at its own values, under none of the experiments. */
    public Model model() {
        return definition.model();
    }

    public Dataset data() {
        return Dataset.of(new Reading(definition.data(), description(), List.of()));
    }

    /** {@code ode} for a PEtab problem, and otherwise {@code em}. */
    public Method usualMethod() {
        return definition.usualMethod();
    }

    /** A line or two on what was understood. */
    public List<String> description() {
        return definition.description();
    }

    /** What had to be assumed in reading, as far as it matters to a method. */
    public List<String> warnings(Method method) {
        return definition.warnings(method);
    }

    /** Compiles the log-likelihood, which each evaluation computes on at most so many threads. */
    public LogLikelihood logLikelihood(Solver solver, int threads) {
        return logLikelihood(solver, threads, 1);
    }

    /** The same, with the seed of a method that is estimated from random paths. */
    public LogLikelihood logLikelihood(Solver solver, int threads, long seed) {
        return new LogLikelihood(definition, solver, TaskRunner.threads(threads), seed);
    }

    /**
     * Each experiment's course at the model's own values, by condition, at those of some ascending times that are not
     * before its start. Of a condition's tracked cells, the longest gives the inputs.
     *
     * @param concentrations whether SBML species are reported as concentrations, and not as amounts
     */
    public Map<String, Moments> simulate(double[] times, Solver solver, boolean concentrations) {
        Network network = concentrations ? definition.inConcentrations() : definition.network();
        Dynamics dynamics = Dynamics.of(network, solver, List.of());
        dynamics.requireValid();
        var course = new GaussianCourse(dynamics);
        TimeCourses data = definition
                .data()
                .with(List.copyOf(
                        definition.data().longest(Experiment::condition).values()));
        Protocol.requireAscending(times);
        List<double[]> own = data.timesAfterStarts(network, times);
        Map<String, Moments> courses = new LinkedHashMap<>();
        for (int i = 0; i < own.size(); i++) {
            if (own.get(i).length > 0) {
                Protocol protocol = data.experiments()
                        .get(i)
                        .protocol()
                        .at(own.get(i), network)
                        .printing(own.get(i));
                GaussianCourse.Result result = course.solve(new double[0], protocol, Dynamics.PATIENT);
                courses.put(
                        data.experiments().get(i).condition(),
                        new Moments(
                                course.names(),
                                protocol.times(),
                                result.mean(),
                                result.covariance(),
                                result.warnings()));
            }
        }
        return courses;
    }

    /** The method that {@link #synthesize} should be given to show the noise that {@link #usualMethod} describes. */
    public Method usualSimulation() {
        if (usualMethod() == Method.ODE) {
            return Method.ODE;
        }
        return PathSimulator.of(Prepared.of(definition.network(), List.of()), PathSimulator.BY_COST, List.of())
                .methodFor(new double[0], definition.data().longestProtocol());
    }

    /**
     * Does the same experiments again in simulation, under {@code ssa}, {@code leap}, {@code sde} or {@code ode}, measurement errors
     * included.
     */
    public Job<SyntheticData> synthesize(Solver solver, long seed) {
        Function<Work, SyntheticData> task = work -> {
            ExperimentSimulator.Source source = new ExperimentSimulator(
                            Prepared.of(definition.network(), List.of()), solver)
                    .source(new double[0], definition.data(), work.runner());
            return new SyntheticData(definition, source.draw(seed, work.runner()), source.warnings());
        };
        return Job.of(Computation.of(task, "synthetic.txt", SyntheticData::write), result -> result);
    }

    ProblemDefinition definition() {
        return definition;
    }

    List<Path> sources() {
        return sources;
    }
}
