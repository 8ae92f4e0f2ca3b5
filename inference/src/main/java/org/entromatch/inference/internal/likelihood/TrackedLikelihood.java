package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.jspecify.annotations.Nullable;

/** The same cells again and again: for each, propagate, score, condition on the measurement, and go on. */
public final class TrackedLikelihood extends SolvedLikelihood {
    /** Fewer rows than this are not worth waking a thread for. */
    private static final int ROWS_PER_TASK = 2000;

    private static final int MOST_TASKS = 16;

    private final Readout readout;
    private final List<Track> tracks;
    private final TaskRunner runner;

    TrackedLikelihood(Dynamics dynamics, TimeCourses data, TaskRunner runner) {
        super(dynamics);
        this.runner = runner;
        readout = Readout.of(dynamics, true);
        tracks = data.series().stream()
                .map(series -> Track.of(series, readout.observables()))
                .toList();
    }

    public List<Track> tracks() {
        return tracks;
    }

    public Scorer newScorer(int mostSteps) {
        return new Scorer(mostSteps);
    }

    @Override
    public double[] pointwise(double[] parameters) {
        Scorer scorer = new Scorer(Dynamics.PATIENT);
        return tracks.stream()
                .mapToDouble(track -> scorer.add(track, parameters, null))
                .toArray();
    }

    /** The batches depend on the data alone, so the sum is rounded alike on any number of threads. */
    @Override
    Evaluation newEvaluation(int mostSteps) {
        long rows = tracks.stream().mapToLong(track -> track.values().length).sum();
        int tasks = (int) Math.max(1, Math.min(Math.min(MOST_TASKS, tracks.size()), rows / ROWS_PER_TASK));
        List<Scorer> scorers =
                Stream.generate(() -> new Scorer(mostSteps)).limit(tasks).toList();
        if (tasks == 1) {
            return (parameters, gradient) -> scorers.get(0).add(tracks, parameters, gradient);
        }
        double[][] shares = new double[tasks][parameters().size()];
        return (parameters, gradient) -> {
            List<Double> values = runner.map(tasks, task -> {
                Arrays.fill(shares[task], 0);
                List<Track> batch = tracks.subList(tracks.size() * task / tasks, tracks.size() * (task + 1) / tasks);
                return scorers.get(task).add(batch, parameters, gradient == null ? null : shares[task]);
            });
            for (int task = 0; gradient != null && task < tasks; task++) {
                Vectors.addScaled(gradient, 1, shares[task]);
            }
            return values.stream().mapToDouble(value -> value).sum();
        };
    }

    /** Scores tracks of this model, whether or not they are among the data. One thread's. */
    public final class Scorer {
        private final Trajectory trajectory;
        private final Filter filter;
        private int[] marks = new int[0];

        private Scorer(int mostSteps) {
            trajectory = dynamics.newTrajectory(mostSteps);
            filter = new Filter(readout, trajectory, dynamics.model().network().stateSymbols());
        }

        private double add(List<Track> batch, double[] parameters, double @Nullable [] gradient) {
            double total = 0;
            for (Track track : batch) {
                total += add(track, parameters, gradient);
            }
            return total;
        }

        /** The track's log-likelihood. Its gradient is added to the array, if there is one. */
        public double add(Track track, double[] parameters, double @Nullable [] gradient) {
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

        /** The standardised innovations, by row and observable; NaN where there is none. */
        public double[][] innovations(Track track, double[] parameters) {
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
            trajectory.start(parameters, protocol.inputs()[0], protocol.end(), record);
            double total = track.logJacobian();
            for (int row = 0; row < times.length; row++) {
                trajectory.advanceTo(times[row]);
                trajectory.setInputs(protocol.inputs()[row]);
                total += filter.update(times[row], track.values()[row], innovations == null ? null : innovations[row]);
                marks[row] = trajectory.mark();
            }
            return total;
        }
    }
}
