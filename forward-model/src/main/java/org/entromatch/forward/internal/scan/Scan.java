package org.entromatch.forward.internal.scan;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Tasks;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.check.Approximation;
import org.entromatch.forward.internal.check.MomentAgreement;
import org.entromatch.forward.internal.check.Simulated;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.GaussianCourse;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stability.Drift;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.forward.stability.FixedPoint;
import org.entromatch.forward.stability.Regime;
import org.entromatch.forward.stability.ScanPoint;
import org.entromatch.forward.stability.Stability;

/** Computes a {@link PhaseDiagram}. Nodes that differ only in parameter values share their compiled code. */
public final class Scan {
    private static final double TIME_SCALES = 10;

    /** What the fixed points of one node say. The time scale is NaN where they give none. */
    private record Rest(Regime regime, int stableCount, double growthRate, double timeScale) {
        static Rest of(Stability stability) {
            List<FixedPoint> points = stability.points();
            double growth =
                    points.stream().mapToDouble(FixedPoint::growthRate).min().orElse(Double.NaN);
            double scale = Double.NaN;
            if (!points.isEmpty() && !points.get(0).eigenvalues().isEmpty()) {
                FixedPoint first = points.get(0);
                scale = 1
                        / (first.isStable()
                                ? -first.growthRate()
                                : first.eigenvalues().get(0).magnitude());
            }
            return new Rest(stability.regime(), stability.stableCount(), growth, scale);
        }
    }

    private final Model model;
    private final List<GridAxis> axes;
    private final Solver solver;
    private final TaskRunner runner;
    private final int size;
    private final Map<Network, Drift> drifts = new ConcurrentHashMap<>();
    private final Map<Network, Dynamics> compiled = new ConcurrentHashMap<>();

    public Scan(Model model, List<GridAxis> axes, Solver solver, TaskRunner runner) {
        if (axes.isEmpty()
                || axes.size() > 2
                || axes.stream().map(GridAxis::name).distinct().count() < axes.size()) {
            throw new InputException("give `grid()` once or twice, for different parameters.");
        }
        size = axes.stream().mapToInt(axis -> axis.values().length).reduce(1, Math::multiplyExact);
        if (size > GridAxis.MAX_POINTS) {
            throw new InputException("the grid has " + size + " points, and the limit is " + GridAxis.MAX_POINTS + ".");
        }
        this.model = model;
        this.axes = axes;
        this.solver = solver;
        this.runner = runner;
    }

    /** Without a time, means and sds are taken after ten of the grid's typical time scales. */
    public PhaseDiagram run(OptionalDouble givenTime, int checks, int paths, long seed, Tasks tasks) {
        List<String> names = namesOf(networkAt(0));
        List<Rest> rests = tasks.each("stability", size, Rest.class, runner, node -> {
            Network network = networkAt(node);
            if (!namesOf(network).equals(names)) {
                throw new InputException(
                        "the model's states change across the grid, so its points cannot be compared.");
            }
            return Rest.of(
                    drifts.computeIfAbsent(structure(network), Drift::new).search(network, network.startTime()));
        });
        double time = givenTime.orElseGet(() -> model.network().startTime() + horizon(rests));
        List<ScanPoint> points =
                tasks.each("points", size, ScanPoint.class, runner, node -> point(node, rests.get(node), time));
        List<Map.Entry<Integer, String>> spots = List.copyOf(
                SpotChoice.of(points, axes.get(0).values().length, checks).entrySet());
        // One check's paths keep all threads busy.
        List<PhaseDiagram.SpotCheck> checked =
                tasks.each("checks", spots.size(), PhaseDiagram.SpotCheck.class, TaskRunner.SERIAL, index -> {
                    int node = spots.get(index).getKey();
                    return check(node, spots.get(index).getValue(), time, paths, Seeds.derive(seed, node));
                });
        return new PhaseDiagram(axes, names, time, points, checked);
    }

    private ScanPoint point(int node, Rest rest, double time) {
        Network network = networkAt(node);
        Dynamics dynamics = compiled.computeIfAbsent(
                structure(network),
                key -> Dynamics.of(
                        key,
                        solver,
                        key.parameters().stream().map(Network.Parameter::name).toList()));
        dynamics.requireValid();
        double[] mean = new double[network.outputs().size()];
        double[] sd = new double[mean.length];
        String failure = "";
        try {
            GaussianCourse.Result result = new GaussianCourse(dynamics)
                    .solve(
                            network.parameters().stream()
                                    .mapToDouble(Network.Parameter::value)
                                    .toArray(),
                            Protocol.of(dynamics.model(), new double[] {time}),
                            10 * Dynamics.HASTY);
            Arrays.setAll(mean, i -> result.mean()[0][i]);
            Arrays.setAll(sd, i -> Math.sqrt(result.covariance()[0][i][i]));
        } catch (NumericalException problem) {
            Arrays.fill(mean, Double.NaN);
            Arrays.fill(sd, Double.NaN);
            failure = String.valueOf(problem.getMessage());
        }
        return new ScanPoint(valuesAt(node), rest.regime, rest.stableCount, rest.growthRate, mean, sd, failure);
    }

    private PhaseDiagram.SpotCheck check(int node, String reason, double time, int paths, long seed) {
        try {
            Network network = networkAt(node);
            Simulated truth = Simulated.of(network, PathSimulator.BY_COST, new double[] {time}, paths, seed, runner);
            MomentAgreement agreement = Approximation.of(network, solver, truth).agreement();
            return new PhaseDiagram.SpotCheck(
                    node, reason, agreement, agreement.grade().toString());
        } catch (NumericalException problem) {
            return new PhaseDiagram.SpotCheck(node, reason, MomentAgreement.UNKNOWN, "failed: " + problem.getMessage());
        }
    }

    private static double horizon(List<Rest> rests) {
        double[] scales = rests.stream()
                .mapToDouble(Rest::timeScale)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return Double.parseDouble(
                Numbers.rounded(TIME_SCALES * (scales.length == 0 ? 1 : scales[scales.length / 2]), 2));
    }

    private double[] valuesAt(int node) {
        int width = axes.get(0).values().length;
        return IntStream.range(0, axes.size())
                .mapToDouble(k -> axes.get(k).values()[k == 0 ? node % width : node / width])
                .toArray();
    }

    private Network networkAt(int node) {
        double[] values = valuesAt(node);
        Map<String, Double> changes = new LinkedHashMap<>();
        for (int k = 0; k < values.length; k++) {
            changes.put(axes.get(k).name(), values[k]);
        }
        return model.with(changes).network();
    }

    private static Network structure(Network network) {
        return network.withValues(
                network.parameters().stream().collect(Collectors.toMap(Network.Parameter::name, parameter -> 0.0)));
    }

    private static List<String> namesOf(Network network) {
        return network.outputs().stream().map(Network.Definition::name).toList();
    }
}
