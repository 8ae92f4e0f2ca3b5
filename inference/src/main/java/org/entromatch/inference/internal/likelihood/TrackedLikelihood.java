package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.expression.Expr;
import org.jspecify.annotations.Nullable;

/** The same cells again and again: for each, propagate, score, condition on the measurement, and go on. */
public final class TrackedLikelihood extends SolvedLikelihood implements HiddenStates {
    public static final LikelihoodMethod METHOD =
            LikelihoodMethod.gaussian(data -> data.design() == Design.TRACKED, dynamics -> {
                Readout readout = Readout.of(dynamics, true);
                CompiledFunction equations = dynamics.allowsLanes() ? FilterEquations.compile(dynamics) : null;
                return (data, runner) -> new TrackedLikelihood(dynamics, readout, equations, data, runner);
            });

    /** Fewer rows than this are not worth waking a thread for. */
    private static final int ROWS_PER_TASK = 500;

    private static final int MAX_TASKS = 32;

    private final Readout readout;
    private final List<Track> tracks;
    private final List<Batch> batches;
    private final @Nullable CompiledFunction filterEquations;
    private final TaskRunner runner;

    /** Without equations, every cell goes through the general filter. */
    TrackedLikelihood(
            Dynamics dynamics,
            Readout readout,
            @Nullable CompiledFunction filterEquations,
            TimeCourses data,
            TaskRunner runner) {
        super(dynamics);
        this.runner = runner;
        this.readout = readout;
        tracks = data.experiments().stream()
                .map(experiment -> Track.of(experiment, readout.observables()))
                .toList();
        this.filterEquations = filterEquations;
        batches = Batch.of(tracks, dynamics.model().network().followsRows());
    }

    @Override
    public Optional<HiddenStates> hiddenStates() {
        return Optional.of(this);
    }

    @Override
    public BiFunction<Experiment, double[], double[][]> newInnovations(int maxSteps) {
        var scorer = new Scorer(maxSteps);
        return (cell, parameters) -> scorer.innovations(Track.of(cell, readout.observables()), parameters);
    }

    @Override
    public Smoothing smoother(List<Expr> variables) {
        return dynamics.hasCovariance()
                ? new Smoother(dynamics, variables)::smooth
                : Smoother.ofCertainState(dynamics, variables);
    }

    @Override
    public Optional<UnaryOperator<double[]>> pointwise() {
        return Optional.of(parameters -> {
            double[] terms = new double[tracks.size()];
            new Share(batches, Dynamics.PATIENT).add(parameters, null, terms);
            return terms;
        });
    }

    /** The shares depend on the data alone, so the sum is rounded alike on any number of threads. */
    @Override
    Evaluation newEvaluation(int maxSteps) {
        long rows = tracks.stream().mapToLong(track -> track.values().length).sum();
        int tasks = (int) Math.max(1, Math.min(Math.min(MAX_TASKS, batches.size()), rows / ROWS_PER_TASK));
        List<Share> shares = IntStream.range(0, tasks)
                .mapToObj(task -> new Share(
                        batches.subList(batches.size() * task / tasks, batches.size() * (task + 1) / tasks), maxSteps))
                .toList();
        return tasks == 1 ? shares.get(0) : new Divided(shares);
    }

    private final class Divided implements Evaluation {
        private final List<Share> shares;
        private final double[][] gradients;

        Divided(List<Share> shares) {
            this.shares = shares;
            gradients = new double[shares.size()][parameters().size()];
        }

        @Override
        public double add(double[] parameters, double @Nullable [] gradient) {
            List<Double> values = runner.map(shares.size(), task -> {
                Arrays.fill(gradients[task], 0);
                return shares.get(task).add(parameters, gradient == null ? null : gradients[task]);
            });
            for (int task = 0; gradient != null && task < gradients.length; task++) {
                Vectors.addScaled(gradient, 1, gradients[task]);
            }
            return values.stream().mapToDouble(value -> value).sum();
        }

        @Override
        public void loosen(double factor) {
            shares.forEach(share -> share.loosen(factor));
        }
    }

    /** Some batches. Each is tried by the compiled filter, and failing that cell by cell. */
    private final class Share implements Evaluation {
        private final List<Batch> own;
        private final Scorer general;
        private final Map<Integer, BatchScorer> byLanes = new HashMap<>();

        Share(List<Batch> own, int maxSteps) {
            this.own = own;
            general = new Scorer(maxSteps);
            CompiledFunction equations = filterEquations;
            if (equations != null) {
                own.forEach(batch -> byLanes.computeIfAbsent(
                        batch.lanes(), lanes -> new BatchScorer(dynamics, equations, lanes, maxSteps)));
            }
        }

        @Override
        public double add(double[] parameters, double @Nullable [] gradient) {
            return add(parameters, gradient, null);
        }

        double add(double[] parameters, double @Nullable [] gradient, double @Nullable [] terms) {
            double total = 0;
            for (Batch batch : own) {
                BatchScorer compiled = byLanes.get(batch.lanes());
                double[] scores =
                        compiled == null || tracks.get(batch.members()[0]).isCensored()
                                ? null
                                : compiled.add(batch, parameters, gradient);
                for (int lane = 0; lane < batch.members().length; lane++) {
                    Track track = tracks.get(batch.members()[lane]);
                    double term = scores == null
                            ? general.add(track, parameters, gradient)
                            : scores[lane] + track.logJacobian();
                    total += term;
                    if (terms != null) {
                        terms[batch.members()[lane]] = term;
                    }
                }
            }
            return total;
        }

        @Override
        public void loosen(double factor) {
            general.trajectory.loosen(factor);
            byLanes.values().forEach(scorer -> scorer.loosen(factor));
        }
    }

    /** Scores any track by the general filter. One thread's. */
    private final class Scorer {
        private final Trajectory trajectory;
        private final AssumedDensityFilter filter;
        private int[] marks = new int[0];

        private Scorer(int maxSteps) {
            trajectory = dynamics.newTrajectory(maxSteps);
            filter = new AssumedDensityFilter(
                    readout, trajectory, dynamics.model().network().stateSymbols());
        }

        /** The track's log-likelihood. Its gradient is added to the array, if there is one. */
        double add(Track track, double[] parameters, double @Nullable [] gradient) {
            double total = forward(track, parameters, gradient != null, null);
            if (gradient != null) {
                double[] times = track.protocol().times();
                for (int row = times.length - 1; row >= 0; row--) {
                    trajectory.rewind(marks[row]);
                    filter.reverse(times[row]);
                }
                trajectory.rewind(0);
                trajectory.drainGradient(gradient);
            }
            return total;
        }

        double[][] innovations(Track track, double[] parameters) {
            double[][] innovations =
                    new double[track.values().length][readout.observables().size()];
            forward(track, parameters, false, innovations);
            return innovations;
        }

        private double forward(Track track, double[] parameters, boolean record, double @Nullable [][] innovations) {
            Protocol protocol = track.protocol();
            double[] times = protocol.times();
            if (marks.length < times.length) {
                marks = new int[times.length];
            }
            trajectory.start(parameters, protocol, record);
            double total = track.logJacobian();
            for (int row = 0; row < times.length; row++) {
                trajectory.moveTo(row);
                total += filter.update(times[row], track, row, innovations == null ? null : innovations[row]);
                marks[row] = trajectory.mark();
            }
            return total;
        }
    }
}
