package org.entromatch.forward.internal.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.entromatch.common.Method;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Protocol;

/**
 * The sample paths of a network at given parameters under a protocol. Path i of a seed is always the same path, up to
 * rounding.
 */
public final class Ensemble {
    private static final int MAX_TASKS = 32;
    private static final int MIN_PER_TASK = 32;
    private static final int MIN_IN_LANES = 4;

    final PathSimulator simulator;
    final double[] parameters;
    final Protocol protocol;
    final StepGrid grid;
    final double burnIn;
    private final List<String> warnings;

    Ensemble(
            PathSimulator simulator,
            double[] parameters,
            Protocol protocol,
            StepGrid grid,
            double burnIn,
            List<String> warnings) {
        this.simulator = simulator;
        this.parameters = parameters;
        this.protocol = protocol;
        this.grid = grid;
        this.burnIn = burnIn;
        this.warnings = warnings;
    }

    /** At other parameters but with the same steps, so that equal seeds give paths with common random numbers. */
    public Ensemble at(double[] other) {
        return new Ensemble(simulator, other.clone(), protocol, grid, burnIn, warnings);
    }

    /** Under another protocol of about the same length, for which the step is not checked again. */
    public Ensemble under(Protocol other) {
        return new Ensemble(simulator, parameters, other, grid, burnIn, warnings);
    }

    Ensemble with(StepGrid otherGrid, double otherBurnIn) {
        return new Ensemble(simulator, parameters, protocol, otherGrid, otherBurnIn, warnings);
    }

    Ensemble warning(String warning) {
        return new Ensemble(
                simulator,
                parameters,
                protocol,
                grid,
                burnIn,
                Stream.concat(warnings.stream(), Stream.of(warning)).toList());
    }

    public List<String> warnings() {
        return warnings;
    }

    /** How long paths run on their way to a steady state. */
    public double burnIn() {
        return burnIn;
    }

    /** The process with time held still. Without time it has no switches, so its slots are the first of a path's. */
    public MarkovProcess bindHeld(Slots slots, int lanes) {
        return simulator.process(true).bind(slots, grid, lanes, null);
    }

    /** The longest step of a diffusion. */
    public double step() {
        return grid.longest() / grid.refinement();
    }

    /** About how many steps a diffusion takes for one path. */
    public double steps() {
        double span = protocol.end() - protocol.start(simulator.model.network()) + burnIn;
        return span == 0 || simulator.method() == Method.ODE ? 0 : span / step();
    }

    /** One thread's source of paths: their readouts by time, which the next draw overwrites. */
    public Function<RandomGenerator, double[][]> newSampler() {
        Function<RandomGenerator[], double[][][]> sampler = sampler(simulator.readouts, 1);
        return random -> sampler.apply(new RandomGenerator[] {random})[0];
    }

    private Function<RandomGenerator[], double[][][]> sampler(CompiledFunction read, int lanes) {
        if (simulator.method().isStochastic()) {
            return new PathSampler(this, read, lanes)::draw;
        }
        double[][][] course = {simulator.solve(read, parameters, protocol)};
        return streams -> course;
    }

    /** What is done with each path. */
    public interface Visitor {
        /** The path holds the readouts by time, until this returns. */
        void visit(int index, double[][] path);
    }

    /** Draws a range of a seed's paths on this thread, in order. */
    public void forEach(int first, int end, long seed, Visitor visitor) {
        forEach(first, end, seed, simulator.readouts, visitor);
    }

    private void forEach(int first, int end, long seed, CompiledFunction read, Visitor visitor) {
        int lanes = simulator.method().isStochastic() && end - first >= MIN_IN_LANES ? CompiledFunction.LANES : 1;
        Function<RandomGenerator[], double[][][]> sampler = sampler(read, lanes);
        var streams = new RandomGenerator[lanes];
        for (int group = first; group < end; group += lanes) {
            for (int lane = 0; lane < lanes; lane++) {
                // Spare lanes repeat the last path, so that they fail only if it does.
                streams[lane] = Seeds.stream(seed, Math.min(group + lane, end - 1));
            }
            double[][][] paths = sampler.apply(streams);
            for (int lane = 0; lane < Math.min(lanes, end - group); lane++) {
                visitor.visit(group + lane, paths[lane]);
            }
        }
    }

    /** The paths' readouts, by path, time and readout. */
    public List<double[][]> paths(int count, long seed, TaskRunner runner) {
        return paths(count, seed, runner, simulator.readouts, 1);
    }

    /** Keeps every so many times, up to the last. */
    List<double[][]> paths(int count, long seed, TaskRunner runner, CompiledFunction read, int stride) {
        return inBatches(count, runner, (first, end) -> {
                    List<double[][]> kept = new ArrayList<>();
                    forEach(first, end, seed, read, (i, path) -> kept.add(thinned(path, stride)));
                    return kept;
                })
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private static double[][] thinned(double[][] path, int stride) {
        double[][] rows = new double[(path.length + stride - 1) / stride][];
        Arrays.setAll(rows, row -> path[(path.length - 1) % stride + row * stride].clone());
        return rows;
    }

    /** The readouts' means and variances, and if wanted their covariances, without keeping the paths. */
    public SampleMoments moments(int count, long seed, boolean covariances, TaskRunner runner) {
        return moments(simulator.readouts, count, seed, covariances, runner);
    }

    /** The same of a function from {@link PathSimulator#compile}. */
    public SampleMoments moments(CompiledFunction read, int count, long seed, boolean covariances, TaskRunner runner) {
        return inBatches(count, runner, (first, end) -> {
                    var moments = new SampleMoments(protocol.times().length, read.outputCount(), covariances);
                    forEach(first, end, seed, read, (i, path) -> moments.add(path));
                    return moments;
                })
                .stream()
                .reduce(SampleMoments::absorb)
                .orElseThrow();
    }

    /** The batches depend on the count alone, so sums are rounded alike on any number of threads. */
    static <T> List<T> inBatches(int count, TaskRunner runner, BiFunction<Integer, Integer, T> batch) {
        int tasks = Math.max(1, Math.min(MAX_TASKS, count / MIN_PER_TASK));
        IntUnaryOperator boundary = task -> task == tasks
                ? count
                : (int) ((long) count * task / tasks) / CompiledFunction.LANES * CompiledFunction.LANES;
        return runner.map(tasks, task -> batch.apply(boundary.applyAsInt(task), boundary.applyAsInt(task + 1)));
    }
}
