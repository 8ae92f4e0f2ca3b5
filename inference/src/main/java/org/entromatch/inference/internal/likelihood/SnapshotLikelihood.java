package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.entromatch.common.Design;
import org.entromatch.common.internal.Packed;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.dynamics.DenseOutput;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Onlooker;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.jspecify.annotations.Nullable;

/**
 * Other cells at each time: {@code Π N(y; mean(t), S(t))}, from one forward solve for each condition. The cells are
 * reduced to sufficient statistics once, so their number does not matter, and moment data are the same thing.
 */
public final class SnapshotLikelihood extends SolvedLikelihood implements PopulationMoments {
    public static final LikelihoodMethod METHOD =
            LikelihoodMethod.gaussian(data -> data.design() != Design.TRACKED && !data.isItemised(), dynamics -> {
                Readout readout = Readout.of(dynamics, false);
                return (data, runner) -> new SnapshotLikelihood(dynamics, readout, data);
            });

    private final Readout readout;
    private final List<Experiment> experiments;
    private final List<Cohort> cohorts;

    private SnapshotLikelihood(Dynamics dynamics, Readout readout, TimeCourses data) {
        super(dynamics);
        this.readout = readout;
        experiments = data.experiments();
        cohorts = experiments.stream()
                .map(each -> Cohort.of(each, readout.observables()))
                .toList();
    }

    @Override
    public Optional<PopulationMoments> populationMoments() {
        return Optional.of(this);
    }

    @Override
    public List<Cohort> cohorts() {
        return cohorts;
    }

    @Override
    public GaussianPrediction[][] predictions(double[] parameters) {
        GaussianPrediction[][] all = cohorts.stream()
                .map(cohort -> new GaussianPrediction[cohort.samples().size()])
                .toArray(GaussianPrediction[][]::new);
        Solve solve = new Solve(Dynamics.PATIENT);
        solve.visit(parameters, (cohort, time) -> {
            all[cohort][time] = GaussianPrediction.zero(solve.k);
            all[cohort][time].set(solve.prediction);
        });
        return all;
    }

    @Override
    public Optional<UnaryOperator<double[]>> pointwise() {
        return Optional.of(this::terms);
    }

    private double[] terms(double[] parameters) {
        DoubleStream.Builder terms = DoubleStream.builder();
        Solve solve = new Solve(Dynamics.PATIENT);
        List<int[]> firsts = experiments.stream().map(Experiment::firstRows).toList();
        solve.visit(parameters, (cohort, time) -> {
            Experiment experiment = experiments.get(cohort);
            int end = time + 1 < firsts.get(cohort).length ? firsts.get(cohort)[time + 1] : experiment.times().length;
            for (int row = firsts.get(cohort)[time]; row < end; row++) {
                terms.add(solve.score(
                        Sample.of(experiment, row, row + 1, readout.observables()),
                        Cohort.censored(experiment, row, row + 1),
                        experiment.times()[row],
                        null));
            }
        });
        return terms.build().toArray();
    }

    @Override
    Evaluation newEvaluation(int maxSteps) {
        return new Solve(maxSteps);
    }

    private final class Solve implements Evaluation {
        private final int k = readout.observables().size();
        private final Trajectory trajectory;
        private final BoundFunction read;
        private final SampleScore score = new SampleScore(readout.observables());
        private final CensoredScore ofCensored = new CensoredScore(readout.observables());

        private final GaussianPrediction prediction = GaussianPrediction.zero(k);
        private final GaussianPrediction adjoint = GaussianPrediction.zero(k);
        private final double[] joint = new double[readout.length()];
        private final double[] errors = new double[k];
        private final double[] terms = new double[k];
        private final double[] stateAdjoint;
        private final int[] marks = new int
                [cohorts.stream()
                        .mapToInt(cohort -> cohort.samples().size())
                        .max()
                        .orElse(0)];

        private final int maxSteps;
        private final boolean[] isDense = new boolean[cohorts.size()];
        private double looseness = 1;
        private @Nullable DenseOutput dense;

        /** At the time that was last predicted. */
        private double[] state = {};

        Solve(int maxSteps) {
            this.maxSteps = maxSteps;
            trajectory = dynamics.newTrajectory(maxSteps);
            read = trajectory.bind(readout.function());
            stateAdjoint = new double[trajectory.state().length];
            for (int cohort = 0; cohort < isDense.length; cohort++) {
                isDense[cohort] =
                        DenseOutput.suits(trajectory, cohorts.get(cohort).protocol());
            }
        }

        @Override
        public double add(double[] parameters, double @Nullable [] gradient) {
            double total = 0;
            for (int cohort = 0; cohort < cohorts.size(); cohort++) {
                double[] times = start(cohort, parameters, gradient != null);
                for (int time = 0; time < times.length; time++) {
                    predict(cohort, time);
                    adjoint.clear();
                    total += score(
                            cohorts.get(cohort).samples().get(time),
                            cohorts.get(cohort).censored().get(time),
                            times[time],
                            gradient == null ? null : adjoint);
                    if (gradient != null) {

                        recordShare(times[time]);
                        marks[time] = trajectory.mark();
                    }
                }
                if (gradient != null && dense != null) {
                    dense.rewind(gradient);
                } else if (gradient != null) {
                    new Onlooker(trajectory).rewindShares(marks, times.length, gradient);
                }
            }

            return total;
        }

        @Override
        public void loosen(double factor) {
            looseness = factor;
        }

        void visit(double[] parameters, BiConsumer<Integer, Integer> atEachTime) {
            for (int cohort = 0; cohort < cohorts.size(); cohort++) {
                double[] times = start(cohort, parameters, false);
                for (int time = 0; time < times.length; time++) {
                    predict(cohort, time);
                    atEachTime.accept(cohort, time);
                }
            }
        }

        private double[] start(int cohort, double[] parameters, boolean record) {

            Protocol protocol = cohorts.get(cohort).protocol();
            trajectory.loosen(looseness * (isDense[cohort] ? DenseOutput.TIGHTENING : 1));
            trajectory.start(parameters, protocol, record);
            dense = isDense[cohort] ? new DenseOutput(trajectory, protocol.end(), maxSteps) : null;
            return protocol.times();
        }

        private void predict(int cohort, int time) {
            Protocol protocol = cohorts.get(cohort).protocol();
            if (dense == null) {
                trajectory.moveTo(time);
            }
            state = dense == null ? trajectory.state() : dense.at(protocol.times()[time]);
            read.apply(protocol.times()[time], state, joint);
            System.arraycopy(joint, 0, prediction.mean(), 0, k);
            Packed.unpackCovariance(joint, prediction.covariance());
            for (int i = 0; i < k; i++) {
                errors[i] = Math.max(0, joint[readout.errorAt(i)]);
                terms[i] = joint[readout.termsAt(i)];
                prediction.covariance()[i][i] += errors[i];
            }
        }

        double score(List<Sample> samples, List<MeasuredRow> censored, double time, @Nullable GaussianPrediction into) {
            double total = 0;
            for (int i = 0; i < censored.size(); i++) {
                total += ofCensored.add(censored.get(i), time, prediction, into);
            }
            for (int i = 0; i < samples.size(); i++) {
                total += score.add(samples.get(i), time, prediction, errors, terms, into);
            }
            return total;
        }

        /** A score does not change the state, so its share of the adjoint is known at once. */
        private void recordShare(double time) {
            Arrays.fill(joint, 0);
            for (int i = 0; i < k; i++) {
                joint[i] = adjoint.mean()[i];
                joint[readout.errorAt(i)] = errors[i] > 0 ? adjoint.covariance()[i][i] : 0;
                for (int j = 0; j < k; j++) {
                    joint[Packed.index(k, i, j)] += adjoint.covariance()[i][j];
                }
            }
            read.pullback(time, state, joint, stateAdjoint);
            if (dense == null) {
                trajectory.tape().push(stateAdjoint);
            } else {
                dense.addAdjoint(stateAdjoint);
            }
        }
    }
}
