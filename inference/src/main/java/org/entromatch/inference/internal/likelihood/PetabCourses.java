package org.entromatch.inference.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.forward.Moments;
import org.entromatch.forward.internal.closure.Closure;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.GaussianCourse;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;

/** Runs a PEtab problem's experiments as its likelihood does, but reads the state at times of the caller's choice. */
public final class PetabCourses {
    /** Functions of the state's Gaussian and of some further symbols. Probes that share one have it compiled once. */
    public record Readout(Function<Closure, List<Expr>> outputs, List<Expr> symbols) {}

    /**
     * A look at an experiment.
     *
     * @param time not before the experiment's start; infinite for the steady state
     * @param numbers the values of the readout's symbols
     */
    public record Probe(String experiment, double time, Readout readout, List<Double> numbers) {}

    private final PetabSchedule schedule;
    private final int count;

    public PetabCourses(PetabProblem problem, Solver solver, List<Probe> probes) {
        schedule = PetabSchedule.reading(problem, solver, probes);
        count = probes.size();
    }

    /** What each probe reads, in their order. Any thread may call this. */
    public double[][] read(double[] parameters) {
        return new PetabRunner(schedule, 0, Dynamics.PATIENT).read(parameters, count);
    }

    /** Each experiment at the nominal values, by name, at those of the times that are not before its start. */
    public static Map<String, Moments> simulate(
            PetabProblem problem, boolean concentrations, double[] times, Solver solver) {
        List<Network.Definition> outputs = problem.outputs(concentrations);
        List<Expr> values = outputs.stream().map(Network.Definition::value).toList();
        List<String> names = outputs.stream().map(Network.Definition::name).toList();
        Readout readout = new Readout(closure -> GaussianMaps.of(closure, values), List.of());
        Map<String, double[]> timesOf = problem.timesByExperiment(times);
        List<Probe> probes = new ArrayList<>();
        timesOf.forEach((name, own) ->
                Arrays.stream(own).forEach(time -> probes.add(new Probe(name, time, readout, List.of()))));
        var solved = new PetabCourses(problem, solver, probes);
        double[][] read = solved.read(problem.network().parameters().stream()
                .mapToDouble(Network.Parameter::value)
                .toArray());
        Map<String, Moments> courses = new LinkedHashMap<>();
        int next = 0;
        for (Map.Entry<String, double[]> each : timesOf.entrySet()) {
            double[] own = each.getValue();
            var result = GaussianCourse.Result.empty(own.length, names.size());
            if (next == 0 && own.length > 0) {
                result.warnings().addAll(solved.schedule.dynamics.warnings());
            }
            for (int row = 0; row < own.length; row++) {
                result.put(row, own[row], read[next++], solver.method() != Method.ODE);
            }
            courses.put(each.getKey(), new Moments(names, own, result.mean(), result.covariance(), result.warnings()));
        }
        return courses;
    }
}
