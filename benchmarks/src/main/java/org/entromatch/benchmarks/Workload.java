package org.entromatch.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;

/** A reference model with a data set. Paths are relative to the checkout, in which benchmarks run. */
record Workload(Network network, TimeCourses data) {
    private static final Path REFERENCE = Path.of("../shared/reference");

    /** By the data file's name, which is the model's name and perhaps a design. */
    static Workload named(String name) {
        return read(model(name.replaceFirst("-(snapshot|tracked)$", "")), REFERENCE.resolve("data/" + name + ".csv"));
    }

    /** The files are the data, and perhaps a table of inputs. */
    static Workload read(String model, String data, String... inputs) {
        Model parsed = Model.read(Path.of(model));
        var options = new ReadOptions();
        Arrays.stream(inputs).map(Path::of).forEach(options::inputs);
        return new Workload(
                parsed.network(),
                Dataset.read(List.of(Path.of(data)), parsed, options).courses());
    }

    private static Workload read(Model model, Path data) {
        return new Workload(model.network(), Dataset.read(data, model).courses());
    }

    static Model model(String name) {
        return Model.read(REFERENCE.resolve("models/" + name + ".em"));
    }

    static Network ring(int genes) {
        return Model.read(Path.of("benchmarks/ring.em"), Map.of("N", (double) genes))
                .network();
    }

    /** With cells simulated at the model's own values. */
    static Workload simulated(Network network, double[] times, int cells, boolean tracked) {
        TimeCourses design = ExperimentSimulator.design(network, times, cells, tracked);
        var simulator = new ExperimentSimulator(Prepared.of(network, List.of()), PathSimulator.BY_COST);
        return new Workload(
                network,
                simulator.source(new double[0], design, TaskRunner.SERIAL).draw(1, TaskRunner.SERIAL));
    }

    static double[] values(Network network) {
        return network.estimated().stream()
                .mapToDouble(Network.Parameter::value)
                .toArray();
    }

    /** The whole numbers from one to another. */
    static double[] times(int first, int last) {
        return IntStream.rangeClosed(first, last).asDoubleStream().toArray();
    }

    Likelihood likelihood(Method method, double rtol, int threads) {
        return new CompiledModel(network, data, Solver.of(method).withRtol(rtol))
                .bind(data, TaskRunner.threads(threads));
    }
}
