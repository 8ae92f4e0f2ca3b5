package org.entromatch.inference.internal.analysis.pipeline;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.entromatch.common.Correction;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.Optimizer;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;

/** Quick fits of simulated data. */
final class Fits {
    private Fits() {}

    static TimeCourses simulate(String text, Design design, int cells, int times, long seed) {
        Network network = Model.parse(text, "truth.em").network();
        TimeCourses like = ExperimentSimulator.design(
                network,
                IntStream.rangeClosed(1, times).asDoubleStream().toArray(),
                design == Design.MOMENTS ? 1 : cells,
                design == Design.TRACKED);
        if (design == Design.MOMENTS) {
            Experiment one = like.experiments().get(0);
            List<Experiment.Spread> spreads =
                    Collections.nCopies(times, new Experiment.Spread(cells, new double[1][1]));
            like = new TimeCourses(
                    design,
                    like.observables(),
                    like.inputs(),
                    List.of(new Experiment("", "", one.times(), one.values(), one.inputs(), spreads)));
        }
        return new ExperimentSimulator(Prepared.of(network, List.of()), PathSimulator.BY_COST)
                .source(new double[0], like, TaskRunner.SERIAL)
                .draw(seed, TaskRunner.SERIAL);
    }

    static Run analysed(String text, TimeCourses data, Method method, long seed, TaskRunner runner) {
        var settings = new Settings(
                Solver.of(method),
                new SearchSettings(Optimizer.LBFGS, 1, true, Objective.POSTERIOR),
                Sampler.LAPLACE,
                new Schedule(2, Schedule.AUTOMATIC, 100),
                Correction.OFF,
                seed);
        var fitting = new Fitting(
                new TableProblem(Model.parse(text, "test.em"), data), settings, new Work(0, runner, Progress.SILENT));
        return Analyst.analyse(fitting.run().run(), fitting.model(), Optional.empty(), runner, true);
    }

    static Run analysed(String text, TimeCourses data, long seed) {
        return analysed(text, data, Method.EM, seed, TaskRunner.SERIAL);
    }
}
