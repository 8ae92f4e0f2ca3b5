package org.entromatch.inference.internal.analysis.predict;

import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.petab.Curve;
import org.entromatch.datasets.internal.petab.Experiment;
import org.entromatch.datasets.internal.petab.Measurement;
import org.entromatch.datasets.internal.petab.Observation;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Family;
import org.entromatch.forward.internal.network.Observable;
import org.entromatch.inference.internal.analysis.Forecast;
import org.entromatch.inference.internal.likelihood.PetabCourses;

/** Predicts a PEtab problem's experiments: in each, the observables that it measures, and states. */
final class PetabForecaster {
    private final PetabProblem problem;
    private final List<PetabCourses.Probe> probes = new ArrayList<>();

    /** What each probe reads. */
    private final List<Variable> variables = new ArrayList<>();

    private final Map<Observable, PetabCourses.Readout> readouts = new HashMap<>();

    PetabForecaster(PetabProblem problem, Map<String, double[]> timesByExperiment, int maxStates) {
        this.problem = problem;
        List<Variable> states = Variable.of(problem.network(), maxStates);
        for (Experiment experiment : problem.experiments()) {
            List<Curve> curves = Curve.of(experiment);
            for (double time : timesByExperiment.getOrDefault(experiment.name(), new double[0])) {
                for (Curve curve : curves) {
                    Measurement row = curve.nearest(time);
                    Observation observation = row.observation();
                    probe(experiment, time, observed(curve.name(), observation), observation.numbers(), row.numbers());
                }
                states.forEach(state -> probe(experiment, time, state, List.of(), List.of()));
            }
        }
    }

    /** Laplace noise is taken as normal noise of the same variance. */
    private static Variable observed(String name, Observation observation) {
        Expr sd = mul(observation.laplace() ? Math.sqrt(2) : 1, observation.scale());
        return new Variable(
                Forecast.OBSERVABLE,
                observation.logBase() > 0
                        ? new Observable(
                                name,
                                Family.LOGNORMAL,
                                log(observation.value()),
                                mul(Math.log(observation.logBase()), sd))
                        : new Observable(name, Family.NORMAL, observation.value(), sd));
    }

    private void probe(
            Experiment experiment, double time, Variable variable, List<Expr> symbols, List<Double> numbers) {
        PetabCourses.Readout readout = readouts.computeIfAbsent(
                variable.law(),
                law -> new PetabCourses.Readout(closure -> GaussianForecaster.moments(closure, law), symbols));
        probes.add(new PetabCourses.Probe(experiment.name(), time, readout, numbers));
        variables.add(variable);
    }

    /** By experiment, then time, then variable. */
    List<Forecast> forecast(Solver solver, List<double[]> draws, TaskRunner runner, Consumer<String> warnings) {
        var courses = new PetabCourses(problem, solver, probes);
        List<double[][]> read = Solved.atEach(draws.size(), i -> courses.read(draws.get(i)), runner, warnings);
        var mixture = new GaussianForecaster.Mixture(read, warnings);
        return IntStream.range(0, probes.size())
                .mapToObj(i -> mixture.forecast(
                        probes.get(i).experiment(),
                        variables.get(i),
                        probes.get(i).time(),
                        i,
                        0))
                .toList();
    }
}
