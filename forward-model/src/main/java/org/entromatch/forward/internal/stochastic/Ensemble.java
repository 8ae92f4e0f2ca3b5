package org.entromatch.forward.internal.stochastic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.process.Assignments;
import org.entromatch.forward.internal.process.MarkovProcess;
import org.entromatch.forward.internal.process.RunIn;
import org.entromatch.forward.internal.process.Steps;
import org.entromatch.forward.internal.process.Swarm;

/** The sample paths of a network at given parameters under a protocol. Path i of a seed is always the same path. */
public final class Ensemble {
    private static final int MAX_TASKS = 32;
    private static final int MAX_HALVINGS = 8;

    /** So many paths fill the lanes. */
    public static final int AT_ONCE = 256;

    /** The most readouts that are held for those. */
    private static final int MAX_HELD = 1 << 20;

    final PathSimulator simulator;
    final Method method;
    final double[] parameters;
    final Protocol protocol;
    final Steps steps;
    final double burnIn;

    /** A path that fires more reactions between two times has blown up; zero for no limit but that on work. */
    final long maxFirings;

    private final List<String> warnings;

    /** How many of the fastest time scale go by; zero until it is needed. */
    private volatile double relaxations;

    Ensemble(
            PathSimulator simulator,
            Method method,
            double[] parameters,
            Protocol protocol,
            Steps steps,
            double burnIn) {
        this(simulator, method, parameters, protocol, steps, burnIn, 0, List.of());
    }

    private Ensemble(
            PathSimulator simulator,
            Method method,
            double[] parameters,
            Protocol protocol,
            Steps steps,
            double burnIn,
            long maxFirings,
            List<String> warnings) {
        this.simulator = simulator;
        this.method = method;
        this.parameters = parameters;
        this.protocol = protocol;
        this.steps = steps;
        this.burnIn = burnIn;
        this.maxFirings = maxFirings;
        this.warnings = warnings;
    }

    /** At other parameters but with the same steps, so that equal seeds give paths with common random numbers. */
    public Ensemble at(double[] other) {
        return new Ensemble(simulator, method, other.clone(), protocol, steps, burnIn, maxFirings, warnings);
    }

    /** At parameters that may be far off. A diffusion's step is halved for each doubling of the fastest rate. */
    public Ensemble steppedFor(double[] other) {
        Ensemble moved = at(other);
        for (int i = halvingsAt(other); i > 0; i--) {
            moved = moved.withHalfTheStep();
        }
        return moved;
    }

    /** How often that is. Other paths choose their own steps, and a step that the user gave is kept. */
    public int halvingsAt(double[] other) {
        if (!isInLockstep() || simulator.hasGivenStep()) {
            return 0;
        }
        try {
            relaxations = relaxations > 0 ? relaxations : relaxations(parameters);
            return Math.min(MAX_HALVINGS, Math.getExponent(Math.max(1, relaxations(other) / relaxations)));
        } catch (NumericalException unknown) {
            return 0;
        }
    }

    private double relaxations(double[] at) {
        return Math.max(1, simulator.cost(at, protocol).relaxations());
    }

    /** Under another protocol of about the same length, for which the step is not checked again. */
    public Ensemble under(Protocol other) {
        return new Ensemble(simulator, method, parameters, other, steps, burnIn, maxFirings, warnings);
    }

    /** With every step so many times as long. */
    public Ensemble withSteps(double factor) {
        return with(steps.times(factor), burnIn);
    }

    /** With every step cut in two; itself if it takes none. */
    public Ensemble withHalfTheStep() {
        return process(false, false).takesSteps() ? with(steps.halved(), burnIn) : this;
    }

    /** With every reaction fired singly. */
    public Ensemble withoutLeaps() {
        Method exact = method == Method.LEAP ? Method.SSA : method;
        return new Ensemble(simulator, exact, parameters, protocol, steps, burnIn, maxFirings, warnings);
    }

    /** In which a path has blown up once it fires so many reactions between two times. */
    public Ensemble limitedTo(double firings) {
        long most = (long) Math.min(Long.MAX_VALUE, firings);
        return new Ensemble(simulator, method, parameters, protocol, steps, burnIn, most, warnings);
    }

    Ensemble with(Steps otherSteps, double otherBurnIn) {
        return new Ensemble(simulator, method, parameters, protocol, otherSteps, otherBurnIn, maxFirings, warnings);
    }

    /** As a diffusion of another network. */
    Ensemble by(PathSimulator other) {
        return new Ensemble(other, Method.SDE, parameters, protocol, steps, burnIn);
    }

    Ensemble steppingAs(Ensemble other) {
        return new Ensemble(simulator, method, parameters, protocol, other.steps, burnIn, maxFirings, other.warnings);
    }

    Ensemble warning(String warning) {
        List<String> all = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
        return new Ensemble(simulator, method, parameters, protocol, steps, burnIn, maxFirings, all);
    }

    public List<String> warnings() {
        return warnings;
    }

    /** How the paths move, for the user to be told. */
    public Method method() {
        return method;
    }

    /** As {@link MarkovProcess.Compiled#isInLockstep}. */
    public boolean isInLockstep() {
        return method.isStochastic() && process(false, false).isInLockstep();
    }

    /** How long paths run on their way to a steady state. */
    public double burnIn() {
        return burnIn;
    }

    private MarkovProcess.Compiled process(boolean held, boolean steered) {
        return simulator.process(new PathSimulator.Variant(method, held, steered));
    }

    /** The process of these paths, for one thread. */
    public MarkovProcess bind(Slots slots, Assignments assignments, boolean steered) {
        return process(false, steered).bind(slots, steps, assignments);
    }

    /** Takes a swarm to its steady start. Without time the process has no switches, so its slots are the first of a path's. */
    public Runnable runIn(Slots slots, Assignments assignments, Swarm swarm) {
        var runIn = new RunIn(
                simulator.model.network(), process(true, false).bind(slots, steps, assignments), assignments, swarm);
        return () -> runIn.run(burnIn);
    }

    public Steps steps() {
        return steps;
    }

    double span() {
        return protocol.end() - protocol.start(simulator.model.network()) + burnIn;
    }

    /** The fewest steps that a path takes. */
    double stepCount() {
        return span() == 0 ? 0 : span() / steps.step();
    }

    /** About how many nanoseconds one of many paths takes. */
    public double costOfPath() {
        Network network = simulator.model.network();
        double reading = 10.0 * protocol.times().length * (1 + simulator.readouts.outputCount());
        if (method == Method.ODE) {
            return reading;
        }
        return reading
                + (isInLockstep()
                        ? PathCost.ofDiffusion(network, stepCount())
                        : simulator.cost(parameters, protocol).of(method, stepCount()));
    }

    /** What is done with each path. */
    public interface Visitor {
        /** The path holds the readouts by time, until this returns. */
        void visit(int index, double[][] path);
    }

    /** Draws a range of a seed's paths on this thread, in order. */
    public void forEach(int first, int end, long seed, Visitor visitor) {
        forEach(first, end, seed, simulator.readouts, false, visitor);
    }

    /** The same without those that blow up. Returns why one did, if any did. */
    public Optional<NumericalException> forEachSurvivor(int first, int end, long seed, Visitor visitor) {
        return forEach(first, end, seed, simulator.readouts, true, visitor);
    }

    private Optional<NumericalException> forEach(
            int first, int end, long seed, CompiledFunction read, boolean mayLose, Visitor visitor) {
        if (method == Method.ODE) {
            double[][] course = simulator.solve(read, parameters, protocol);
            IntStream.range(first, end).forEach(index -> visitor.visit(index, course));
            return Optional.empty();
        }
        long held = (long) protocol.times().length * (read.outputCount() + 2);
        int atOnce = (int) Math.max(CompiledFunction.LANES, Math.min(AT_ONCE, MAX_HELD / held));
        var sampler = new PathSampler(this, read, Math.min(atOnce, end - first), mayLose);
        Optional<NumericalException> loss = Optional.empty();
        for (int group = first; group < end; group += atOnce) {
            Optional<NumericalException> own = sampler.draw(group, Math.min(end, group + atOnce), seed, visitor);
            loss = own.isPresent() ? own : loss;
        }
        return loss;
    }

    /** The paths' readouts, by path, time and readout. */
    public List<double[][]> paths(int count, long seed, TaskRunner runner) {
        return paths(count, seed, runner, simulator.readouts, 1);
    }

    /** Keeps every so many times, up to the last. */
    List<double[][]> paths(int count, long seed, TaskRunner runner, CompiledFunction read, int stride) {
        return inBatches(count, runner, (first, end) -> {
                    List<double[][]> kept = new ArrayList<>();
                    forEach(first, end, seed, read, false, (i, path) -> kept.add(thinned(path, stride)));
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
                    forEach(first, end, seed, read, false, (i, path) -> moments.add(path));
                    return moments;
                })
                .stream()
                .reduce(SampleMoments::absorb)
                .orElseThrow();
    }

    /** The batches depend on the count alone, so sums are rounded alike on any number of threads. */
    static <T> List<T> inBatches(int count, TaskRunner runner, BiFunction<Integer, Integer, T> batch) {
        int tasks = Math.max(1, Math.min(MAX_TASKS, (count + AT_ONCE - 1) / AT_ONCE));
        IntUnaryOperator boundary = task -> task == tasks
                ? count
                : (int) ((long) count * task / tasks) / CompiledFunction.LANES * CompiledFunction.LANES;
        return runner.map(tasks, task -> batch.apply(boundary.applyAsInt(task), boundary.applyAsInt(task + 1)));
    }
}
