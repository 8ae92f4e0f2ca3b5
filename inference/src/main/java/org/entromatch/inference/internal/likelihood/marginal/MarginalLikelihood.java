package org.entromatch.inference.internal.likelihood.marginal;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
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
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.CertainCourse;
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
                return new MarginalLikelihood(
                                new Cells(model, data, cells, runner),
                                Collections.nCopies(
                                        cells.size(),
                                        List.of(CellIntegral.Peak.ofPrior(
                                                anchors.centre(), new double[model.effects]))),
                                0,
                                0,
                                0)
                        .tunedAt(anchors);
            };
        }
    };

    private static final int MAX_TASKS = 32;

    /** The work, in about nanoseconds, that is worth waking a thread for. */
    private static final double WORK_PER_TASK = 1e6;

    private static final int MANY_CELLS = 200;
    private static final int NODES_FOR_PATHS = 256;
    private static final double PRECISE = 1e-4;
    private static final double HARMLESS = 0.02;
    private static final double[] LOOSENESSES = {300, 20};

    private final Cells cells;
    /** By cell, its separate modes, the highest first. */
    private final List<List<CellIntegral.Peak>> peaks;

    private final int level;
    private final NodeRule rule;
    private final double error;

    /** The factor on the solver's tolerance in values without a gradient; zero if those take full care too. */
    private final double haste;

    /** The cells, and how tasks go through them. */
    private record Cells(EffectsModel model, TimeCourses data, List<Observations> each, TaskRunner runner) {
        double costOfSolves() {
            return each.stream().mapToDouble(model::costOfSolve).sum();
        }

        <T> List<T> map(double[] parameters, BiFunction<Integer, CellIntegral, T> task) {
            int tasks =
                    (int) Math.max(1, Math.min(Math.min(MAX_TASKS, each.size()), 50 * costOfSolves() / WORK_PER_TASK));
            return runner
                    .map(tasks, part -> {
                        var course = new CertainCourse(model.dynamics, model.arguments, Dynamics.HASTY);
                        return IntStream.range(each.size() * part / tasks, each.size() * (part + 1) / tasks)
                                .mapToObj(i -> task.apply(i, new CellIntegral(model, course, each.get(i), parameters)))
                                .toList();
                    })
                    .stream()
                    .flatMap(List::stream)
                    .toList();
        }
    }

    private MarginalLikelihood(
            Cells cells, List<List<CellIntegral.Peak>> peaks, int level, double error, double haste) {
        super(cells.model.original);
        this.cells = cells;
        this.peaks = peaks;
        this.level = level;
        this.error = error;
        this.haste = haste;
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

    @Override
    public ExactLikelihood tunedAt(Anchors anchors) {
        if (cost() > anchors.maxCost()) {
            throw new TooExpensive(
                    "`method(marginal)` would take too long on so many cells. Use `method(em)`, or fewer cells.");
        }
        double[] centre = anchors.centre();
        // A fit tunes again near its estimate, and with many cells the search for other modes can wait until then.
        boolean isFirstLook = cells.each.size() > MANY_CELLS
                && !anchors.precise()
                && peaks.get(0).get(0).height() == Double.NEGATIVE_INFINITY;
        var tuned = new MarginalLikelihood(
                cells,
                cells.map(
                        centre,
                        (i, integral) -> isFirstLook
                                ? CellModes.followed(integral, peaks.get(i))
                                : CellModes.sought(integral, peaks.get(i), centre)),
                level,
                error,
                0);
        double value = anchors.precise() ? tuned.value(centre, null) : 0;
        while (anchors.precise()
                && tuned.level < NodeRule.FINEST
                && tuned.finer().cost() < anchors.maxCost() / 10) {
            double finer = tuned.finer().value(centre, null);
            tuned = new MarginalLikelihood(cells, tuned.peaks, tuned.level + 1, Math.abs(finer - value), 0);
            value = finer;
            if (tuned.error < PRECISE) {
                break;
            }
        }
        return anchors.precise() || anchors.points().size() == 1 ? tuned : tuned.hastened(anchors.points());
    }

    /** With the most haste that changes no value at some points by as much as could matter. */
    private MarginalLikelihood hastened(List<double[]> points) {
        List<double[]> tried = Thinning.evenly(points, 3);
        double[] careful = tried.stream().mapToDouble(this::valueOrNaN).toArray();
        for (double factor : LOOSENESSES) {
            var hasty = new MarginalLikelihood(cells, peaks, level, error, factor);
            if (IntStream.range(0, careful.length)
                    .allMatch(k -> Math.abs(hasty.valueOrNaN(tried.get(k)) - careful[k]) < HARMLESS)) {
                return hasty;
            }
        }
        return this;
    }

    private double valueOrNaN(double[] parameters) {
        double value = newEvaluator().at(parameters, null);
        return Double.isFinite(value) ? value : Double.NaN;
    }

    private double integrate(int cell, CellIntegral integral, double @Nullable [] gradient) {
        CellIntegral own = gradient == null && haste > 0 ? integral.hasty(haste) : integral;
        return own.integrate(CellModes.followed(own, peaks.get(cell)), rule, gradient);
    }

    @Override
    public Method method() {
        return Method.MARGINAL;
    }

    @Override
    public String settings() {
        return rule.nodes().length + " nodes for each cell";
    }

    @Override
    public double cost() {
        return IntStream.range(0, peaks.size())
                        .mapToDouble(i -> peaks.get(i).size() * cells.model.costOfSolve(cells.each.get(i)))
                        .sum()
                * (rule.nodes().length + 2 * (5 + cells.model.effects));
    }

    @Override
    public double error() {
        return error;
    }

    @Override
    public boolean hasGradient() {
        return true;
    }

    @Override
    public ExactLikelihood finer() {
        return new MarginalLikelihood(cells, peaks, level + 1, error, 0);
    }

    @Override
    public double[] terms(double[] parameters) {
        return cells.map(parameters, (i, integral) -> integrate(i, integral, null)).stream()
                .mapToDouble(term -> term)
                .toArray();
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        double[][] gradients = new double[peaks.size()][parameters.length];
        double value = cells
                .map(parameters, (i, integral) -> integrate(i, integral, gradientOut == null ? null : gradients[i]))
                .stream()
                .mapToDouble(term -> term)
                .sum();
        if (gradientOut != null) {
            Arrays.fill(gradientOut, 0);
            Arrays.stream(gradients).forEach(own -> Vectors.addScaled(gradientOut, 1, own));
        }
        return finite(value, gradientOut, "some cell's data are impossible");
    }

    @Override
    public Optional<ConditionedPaths> paths(List<Expr> readouts) {
        EffectsModel model = cells.model;
        CompiledFunction read = model.dynamics.compile(closure -> readouts);
        NodeRule scattered =
                NodeRule.scattered(model.effects, cells.each.size() > MANY_CELLS ? 8 * model.effects : NODES_FOR_PATHS);
        Map<Experiment, List<CellIntegral.Peak>> known = new HashMap<>();
        IntStream.range(0, cells.data.design() == Design.TRACKED ? peaks.size() : 0)
                .forEach(i -> known.put(cells.data.experiments().get(i), peaks.get(i)));
        return Optional.of((cell, protocol, parameters, later, seed) -> {
            var integral = new CellIntegral(
                    model,
                    new CertainCourse(model.dynamics, model.arguments, Dynamics.HASTY),
                    Observations.of(cell, true),
                    parameters);
            List<CellIntegral.Peak> modes = known.containsKey(cell)
                    ? CellModes.followed(integral, known.get(cell))
                    : CellModes.followed(
                            integral, List.of(CellIntegral.Peak.ofPrior(parameters, new double[model.effects])));
            List<CellIntegral.Node> nodes = integral.nodes(modes, scattered, false);
            double[] shares = Vectors.shares(
                    nodes.stream().mapToDouble(CellIntegral.Node::logWeight).toArray());
            int[] kept = IntStream.range(0, shares.length)
                    .filter(k -> shares[k] > 1e-9)
                    .toArray();
            Trajectory trajectory = model.dynamics.newTrajectory(Dynamics.PATIENT);
            BoundFunction bound = trajectory.bind(read);
            int last = cell.under(protocol).lastMeasured();
            double[][][] values = new double[kept.length][protocol.times().length][read.outputCount()];
            for (int k = 0; k < kept.length; k++) {
                trajectory.start(model.joined(parameters, nodes.get(kept[k]).effects()), protocol, false);
                for (int row = 0; row < values[k].length; row++) {
                    bound.apply(trajectory.moveTo(row), trajectory.state(), values[k][row]);
                    if (row == last) {
                        trajectory.setParameters(
                                model.joined(later, nodes.get(kept[k]).effects()));
                    }
                }
            }
            return new ConditionedPaths.Weighted(
                    Arrays.stream(kept).mapToDouble(k -> shares[k]).toArray(), values);
        });
    }
}
