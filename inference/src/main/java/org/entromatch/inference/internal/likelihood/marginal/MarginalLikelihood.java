package org.entromatch.inference.internal.likelihood.marginal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ConditionedPaths;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.ExactMethod;
import org.entromatch.inference.internal.likelihood.Observations;
import org.jspecify.annotations.Nullable;

/** The likelihood of a deterministic model whose cells differ: a {@link CellIntegral} for each. */
public final class MarginalLikelihood extends ExactLikelihood {
    public static final ExactMethod METHOD = new ExactMethod() {
        @Override
        public Method name() {
            return Method.MARGINAL;
        }

        @Override
        public Optional<String> obstacle(Network network, TimeCourses data) {
            return ExactMethod.needsCells(data).or(() -> EffectsModel.obstacle(network));
        }

        @Override
        public Tunable prepare(Dynamics guide, Solver solver) {
            var model = new EffectsModel(guide.model(), solver);
            return (data, anchors, runner) -> {
                List<Observations> cells = cells(data, guide.model().network().followsRows());
                return new MarginalLikelihood(new Cells(model, data, cells, runner), null, 0, 0).tunedAt(anchors);
            };
        }
    };

    private static final int MAX_TASKS = 32;

    /** The work, in about nanoseconds, that is worth waking a thread for. */
    private static final double WORK_PER_TASK = 1e6;

    /** In log density. Where the population has moved so far from a cell's mode, another solution may lie nearer its centre. */
    private static final double LEFT_BEHIND = 3;

    private static final int MANY_CELLS = 200;
    private static final int TRIED_FOR_THE_COST = 8;
    private static final int NODES_OF_AN_EFFECT = 24;
    private static final double PRECISE = 1e-4;
    private static final int TRIAL_NODES = 1024;

    /** Of an estimate at its anchors. It is noisier away from them. */
    private static final double WANTED_VARIANCE = 0.4;

    /** Each level solves with this multiple of the last one's tolerance. */
    private static final double TIGHTER = 0.4;

    /** Of a parameter's size. */
    private static final double DIFFERENCE = 1e-7;

    private final Cells cells;

    /** Null until it is tuned. */
    private final @Nullable Anchored anchored;

    private final int level;
    private final NodeRule rule;
    private final double error;

    /** Null unless the nodes are drawn afresh at every point. */
    private final @Nullable Sampling sampling;

    private double cost = Double.NaN;

    /** By cell, how many nodes each of its modes gets. */
    private record Sampling(int[] nodes, long seed) {}

    /** By cell, its separate modes at some parameters. All values start from these, and so depend on the parameters alone. */
    private record Anchored(double[] parameters, List<List<CellMode.Anchor>> modes) {}

    private record Cells(EffectsModel model, TimeCourses data, List<Observations> each, TaskRunner runner) {}

    /** A cell's term, and its change with each parameter. */
    private record Term(double value, double[] gradient) {}

    private MarginalLikelihood(Cells cells, @Nullable Anchored anchored, int level, double error) {
        this(cells, anchored, level, error, null);
    }

    private MarginalLikelihood(
            Cells cells, @Nullable Anchored anchored, int level, double error, @Nullable Sampling sampling) {
        super(cells.model.original);
        this.sampling = sampling;
        this.cells = cells;
        this.anchored = anchored;
        this.level = level;
        this.error = error;
        rule = NodeRule.of(cells.model.effects, level);
    }

    /** A snapshot's cell is a track with one measured row, after those that acted on it. */
    private static List<Observations> cells(TimeCourses data, boolean acting) {
        if (data.design() == Design.TRACKED) {
            return Observations.of(data);
        }
        Map<Integer, Observations> cells = new TreeMap<>();
        for (Experiment experiment : data.experiments()) {
            Observations all = Observations.of(experiment, false);
            for (int row = 0; row < experiment.times().length; row++) {
                cells.put(
                        experiment.items().isEmpty()
                                ? cells.size()
                                : experiment.items().get(row).index(),
                        all.alone(row, acting));
            }
        }
        return List.copyOf(cells.values());
    }

    private <T> List<T> eachCell(double work, BiFunction<Integer, CellSolver, T> task) {
        int count = cells.each.size();
        int tasks = (int) Math.max(1, Math.min(Math.min(MAX_TASKS, count), work / WORK_PER_TASK));
        return cells
                .runner
                .map(
                        tasks,
                        part -> cells.model.solving(Math.pow(TIGHTER, level), solver -> IntStream.range(
                                        count * part / tasks, count * (part + 1) / tasks)
                                .mapToObj(i -> task.apply(i, solver))
                                .toList()))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** By cell, where its modes should lie at some parameters. */
    private IntFunction<List<Gaussian>> guesses(double[] parameters) {
        if (anchored == null) {
            return cell -> List.of(Gaussian.standard(cells.model.effects));
        }
        List<List<CellMode.Anchor>> modes = anchored.modes;
        CellValues.Carry back =
                cells.model.values.carry(parameters, anchored.parameters).orElseGet(cells.model.values::identity);
        return cell -> {
            List<Gaussian> carried =
                    modes.get(cell).stream().map(anchor -> anchor.predict(back)).toList();
            double[] before = modes.get(cell).get(0).mode().gaussian().mean();
            return NodeRule.logGaussian(before)
                                    - NodeRule.logGaussian(carried.get(0).mean())
                            < LEFT_BEHIND
                    ? carried
                    : Stream.concat(carried.stream(), Stream.of(Gaussian.standard(before.length)))
                            .toList();
        };
    }

    @Override
    public ExactLikelihood tunedAt(Anchors anchors) {
        double[] centre = anchors.centre();
        // A fit tunes again near its estimate, and with many cells the search for other modes can wait until then.
        boolean isFirstLook = cells.each.size() > MANY_CELLS && !anchors.precise() && anchored == null;
        IntFunction<List<Gaussian>> guesses = guesses(centre);
        double roughly = cost(centre, cell -> guesses.apply(cell).stream()
                .map(guess -> new CellMode(guess, 0))
                .toList());
        if (roughly > anchors.maxCost()) {
            throw new TooExpensive(
                    "`method(marginal)` would take too long on so many cells. Use `method(em)`, or fewer cells.");
        }
        List<List<CellMode.Anchor>> modes = eachCell(10 * roughly, (i, solver) -> {
            var finder = new CellModes(solver.at(cells.each.get(i), centre), cells.model.stencil);
            return (isFirstLook ? finder.followed(guesses.apply(i)) : finder.sought(guesses.apply(i)))
                    .stream().map(CellMode::anchor).toList();
        });
        var tuned = new MarginalLikelihood(cells, new Anchored(centre, modes), level, error);
        double value = anchors.precise() ? tuned.value(centre, null) : 0;
        while (anchors.precise()
                && tuned.level < NodeRule.FINEST
                && tuned.finer().cost() < anchors.maxCost() / 10) {
            double finer = tuned.finer().value(centre, null);
            tuned = new MarginalLikelihood(cells, tuned.anchored, tuned.level + 1, Math.abs(finer - value));
            value = finer;
            if (tuned.error < PRECISE) {
                break;
            }
        }
        return sampling == null ? tuned : tuned.sampled(sampling.seed);
    }

    @Override
    public Optional<ExactLikelihood> unbiased() {
        return Optional.of(this)
                .filter(each -> sampling == null && cells.model.effects > NodeRule.MAX_FOR_A_PRODUCT)
                .map(each -> sampled(1));
    }

    @Override
    public Optional<ExactLikelihood> computed() {
        return Optional.ofNullable(sampling).map(each -> new MarginalLikelihood(cells, anchored, level, 0));
    }

    /** Nodes in proportion to the root of a cell's variance make the total least for its cost. */
    private MarginalLikelihood sampled(long seed) {
        double[] centre = Objects.requireNonNull(anchored).parameters;
        IntFunction<List<Gaussian>> guesses = guesses(centre);
        List<Double> spreads = eachCell(cost() * TRIAL_NODES / rule.nodes().length, (i, solver) -> {
            Function<double[][], double[]> logLikelihood = solver.at(cells.each.get(i), centre);
            List<CellMode> modes = new CellModes(logLikelihood, cells.model.stencil).followed(guesses.apply(i));
            double[] shares = Vectors.shares(CellIntegral.of(
                            logLikelihood,
                            modes,
                            NodeRule.random(cells.model.effects, TRIAL_NODES, Seeds.stream(seed, i)),
                            0)
                    .logTerms());
            return Math.sqrt(TRIAL_NODES * Vectors.dot(shares, shares));
        });
        double total = spreads.stream().mapToDouble(spread -> spread).sum();
        int[] nodes = spreads.stream()
                .mapToInt(spread -> CompiledFunction.LANES
                        * (int) Math.max(4, Math.ceil(spread * total / WANTED_VARIANCE / CompiledFunction.LANES)))
                .toArray();
        double variance = IntStream.range(0, nodes.length)
                .mapToDouble(i -> spreads.get(i) * spreads.get(i) / nodes[i])
                .sum();
        return new MarginalLikelihood(cells, anchored, level, Math.sqrt(variance), new Sampling(nodes, seed));
    }

    @Override
    public ExactLikelihood replicate(long seed, double effort) {
        return sampling == null
                ? this
                : new MarginalLikelihood(
                        cells,
                        anchored,
                        level,
                        error / Math.sqrt(effort),
                        new Sampling(
                                Arrays.stream(sampling.nodes)
                                        .map(count -> (int) Math.max(2, effort * count))
                                        .toArray(),
                                seed));
    }

    private double nodesOfACell() {
        return sampling == null
                ? rule.nodes().length
                : Arrays.stream(sampling.nodes).average().orElseThrow();
    }

    /** Of a stencil and the nodes about each mode, counted on some of the cells. */
    private double cost(double[] parameters, IntFunction<List<CellMode>> modes) {
        int[] tried = Thinning.evenly(cells.each.size(), TRIED_FOR_THE_COST);
        int q = cells.model.effects;
        NodeRule few = NodeRule.scattered(q, Math.max(2 * q + 2, Math.min(LaneModel.WIDTH, rule.nodes().length)));
        double work = cells.model.solving(Math.pow(TIGHTER, level), solver -> {
            Arrays.stream(tried)
                    .forEach(i -> CellIntegral.of(solver.at(cells.each.get(i), parameters), modes.apply(i), few, i));
            return solver.takeWork();
        });
        return cells.each.size()
                * (work / tried.length / few.nodes().length + 10.0 * q)
                * (nodesOfACell() + 1.5 * cells.model.stencil.length);
    }

    private List<Term> terms(double[] parameters, boolean withGradient) {
        IntFunction<List<Gaussian>> guesses = guesses(parameters);
        CellValues values = cells.model.values;
        List<double[]> shifted = IntStream.range(0, withGradient ? parameters.length : 0)
                .mapToObj(p -> Vectors.plus(
                        parameters,
                        DIFFERENCE * (parameters[p] == 0 ? 1 : -parameters[p]),
                        Vectors.unit(parameters.length, p)))
                .toList();
        List<Optional<CellValues.Carry>> carries = shifted.stream()
                .map(other -> values.carry(parameters, other).filter(carry -> Double.isFinite(carry.logDeterminant())))
                .toList();
        long stream = sampling == null
                ? 0
                : Arrays.stream(parameters).mapToLong(Double::doubleToLongBits).reduce(sampling.seed, Seeds::derive);
        return eachCell(cost(), (i, solver) -> {
            NodeRule own = sampling == null
                    ? rule
                    : NodeRule.random(cells.model.effects, sampling.nodes[i], Seeds.stream(stream, i));
            Observations cell = cells.each.get(i);
            Function<double[][], double[]> logLikelihood = solver.at(cell, parameters);
            CellIntegral integral = CellIntegral.of(
                    logLikelihood,
                    new CellModes(logLikelihood, cells.model.stencil).followed(guesses.apply(i)),
                    own,
                    Seeds.derive(1, i));
            double[] gradient = new double[shifted.size()];
            double[] shares = withGradient ? Vectors.shares(integral.logTerms()) : gradient;
            Arrays.setAll(
                    gradient,
                    p -> integral.change(
                                    shares,
                                    carries.get(p).orElseGet(values::identity),
                                    values.direct.get(p) || carries.get(p).isEmpty()
                                            ? solver.at(cell, shifted.get(p))
                                            : null)
                            / (shifted.get(p)[p] - parameters[p]));
            return new Term(integral.value(), gradient);
        });
    }

    @Override
    public Method method() {
        return Method.MARGINAL;
    }

    @Override
    public String settings() {
        return Math.round(nodesOfACell()) + (sampling == null ? " nodes" : " draws") + " in each integral";
    }

    @Override
    public synchronized double cost() {
        Anchored at = Objects.requireNonNull(anchored);
        cost = Double.isNaN(cost)
                ? cost(at.parameters, cell -> at.modes.get(cell).stream()
                        .map(CellMode.Anchor::mode)
                        .toList())
                : cost;
        return cost;
    }

    @Override
    public double error() {
        return error;
    }

    @Override
    public boolean hasGradient() {
        return sampling == null;
    }

    @Override
    public ExactLikelihood finer() {
        return new MarginalLikelihood(cells, anchored, level + 1, error, sampling);
    }

    @Override
    public double[] terms(double[] parameters) {
        return terms(parameters, false).stream().mapToDouble(Term::value).toArray();
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        List<Term> terms = terms(parameters, gradientOut != null);
        if (gradientOut != null) {
            Arrays.fill(gradientOut, 0);
            terms.forEach(term -> Vectors.addScaled(gradientOut, 1, term.gradient));
        }
        return finite(terms.stream().mapToDouble(Term::value).sum(), gradientOut, "some cell's data are impossible");
    }

    @Override
    public Optional<ConditionedPaths> paths(List<Expr> readouts) {
        EffectsModel model = cells.model;
        CompiledFunction read = model.dynamics.compile(closure -> readouts);
        NodeRule scattered = NodeRule.scattered(
                model.effects, (cells.each.size() > MANY_CELLS ? 8 : NODES_OF_AN_EFFECT) * model.effects);
        Map<Experiment, Integer> known = new HashMap<>();
        IntStream.range(0, cells.data.design() == Design.TRACKED ? cells.each.size() : 0)
                .forEach(i -> known.put(cells.data.experiments().get(i), i));
        return Optional.of((cell, protocol, parameters, later, seed) -> {
            Integer index = known.get(cell);
            CellIntegral integral = model.solving(1, solver -> {
                Function<double[][], double[]> logLikelihood = solver.at(Observations.of(cell, true), parameters);
                return CellIntegral.of(
                        logLikelihood,
                        new CellModes(logLikelihood, model.stencil)
                                .followed(
                                        index == null
                                                ? List.of()
                                                : guesses(parameters).apply(index)),
                        scattered,
                        seed);
            });
            double[] shares = Vectors.shares(integral.logTerms());
            int[] kept = IntStream.range(0, shares.length)
                    .filter(k -> shares[k] > 1e-9)
                    .toArray();
            Trajectory trajectory = model.dynamics.newTrajectory(Dynamics.PATIENT);
            BoundFunction bound = trajectory.bind(read);
            int last = cell.under(protocol).lastMeasured();
            double[][][] values = new double[kept.length][protocol.times().length][read.outputCount()];
            for (int k = 0; k < kept.length; k++) {
                trajectory.start(model.joined(parameters, integral.nodes()[kept[k]]), protocol, false);
                for (int row = 0; row < values[k].length; row++) {
                    bound.apply(trajectory.moveTo(row), trajectory.state(), values[k][row]);
                    if (row == last) {
                        trajectory.setParameters(model.joined(later, integral.nodes()[kept[k]]));
                    }
                }
            }
            return new ConditionedPaths.Weighted(
                    Arrays.stream(kept).mapToDouble(k -> shares[k]).toArray(), values);
        });
    }
}
