package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.petab.Measurement;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Clock;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** One thread's solves of a {@link PetabSchedule}, forwards for the log-likelihood and backwards for its gradient. */
final class PetabRunner {
    /** By when whatever depends on time is taken to have played out, on the way to a steady state. */
    private static final double LONG_AFTER = 1e9;

    private final PetabSchedule schedule;
    private final Trajectory trajectory;
    private final List<BoundFunction> functions;
    private final BoundFunction inputValues;
    private final boolean hasEvents;
    private final double[] values;
    private final double[] valueAdjoint;
    private final double[] inputs;
    private final double[] state;
    private final double[] work;
    private final double[] atFork;
    private final double[] forkAdjoint;
    private final double[] variables;
    private final double[] variableAdjoint;
    private final double[] byParameter;
    private final double[] outputs = new double[2];
    private final double[] weights = new double[2];
    private final int[] marks;
    private double time;
    private double[][] readings = {};
    /** By the measurement's index, as of the last run. */
    final double[] terms;

    final double[] simulated;

    PetabRunner(PetabSchedule schedule, int measurements, int maxSteps) {
        this.schedule = schedule;
        trajectory = schedule.dynamics.newTrajectory(maxSteps);
        functions = schedule.functions.stream().map(trajectory::bind).toList();
        inputValues = schedule.inputValues.bind(new Slots(0));
        Network network = schedule.dynamics.model().network();
        hasEvents = !network.events().isEmpty();
        values = new double[inputValues.outputCount()];
        valueAdjoint = new double[values.length];
        inputs = new double[network.inputs().size()];
        state = trajectory.state();
        work = new double[state.length];
        atFork = new double[state.length];
        forkAdjoint = new double[state.length];
        List<PetabSchedule.Step> steps = schedule.trunks.stream()
                .flatMap(trunk -> trunk.branches().stream())
                .flatMap(branch -> branch.steps().stream())
                .toList();
        int maxNumbers = steps.stream()
                .mapToInt(step -> step instanceof PetabSchedule.Measure measure
                        ? measure.measurement().numbers().size()
                        : 0)
                .max()
                .orElse(0);
        variables = new double[state.length + maxNumbers + 1];
        variableAdjoint = new double[variables.length];
        byParameter = new double[network.parameters().size()];
        marks = new int[steps.size()];
        terms = new double[measurements];
        simulated = new double[measurements];
        weights[PetabScores.LOG_DENSITY] = 1;
    }

    double run(double[] parameters, double @Nullable [] gradientOut) {
        inputValues.apply(0, parameters, values);
        Arrays.fill(valueAdjoint, 0);
        Arrays.fill(byParameter, 0);
        for (PetabSchedule.Trunk trunk : schedule.trunks) {
            solve(trunk, parameters, gradientOut != null);
        }
        if (gradientOut != null) {
            inputValues.pullback(0, parameters, valueAdjoint, gradientOut);
            addTo(gradientOut, byParameter);
            for (int i = 0; i < gradientOut.length; i++) {
                if (!Double.isFinite(gradientOut[i])) {
                    throw new NumericalException("the gradient by "
                            + schedule.dynamics.model().free().get(i) + " is not finite");
                }
            }
        }
        double total = 0;
        for (double term : terms) {
            total += term;
        }
        return total;
    }

    /** The outputs of each reading step, by its index. */
    double[][] read(double[] parameters, int count) {
        readings = new double[count][];
        run(parameters, null);
        return readings;
    }

    private void solve(PetabSchedule.Trunk trunk, double[] parameters, boolean record) {
        PetabSchedule.Branch branch = trunk.branches().get(0);
        try {
            time = trunk.time();
            trajectory.initialise(parameters, gather(trunk.inputs()), time, record);
            trajectory.release(inputs, trunk.preequilibration() == null ? branch.end() : LONG_AFTER);
            if (trunk.preequilibration() != null) {
                settle(trunk.preequilibration());
            }
            System.arraycopy(state, 0, atFork, 0, state.length);
            Arrays.fill(forkAdjoint, 0);
            int fork = trajectory.mark();
            for (int i = 0; i < trunk.branches().size(); i++) {
                branch = trunk.branches().get(i);
                System.arraycopy(atFork, 0, state, 0, state.length);
                forward(trunk, branch);
                if (record) {
                    backward(trunk, branch, fork);
                    addTo(forkAdjoint, trajectory.adjoint());
                }
            }
        } catch (NumericalException problem) {
            String cause = String.valueOf(problem.getMessage()).replace("start steady: ", "");
            throw branch.name().isEmpty()
                    ? new NumericalException(cause)
                    : new NumericalException("in the experiment '" + branch.name() + "', " + cause);
        }
        if (record) {
            System.arraycopy(forkAdjoint, 0, trajectory.adjoint(), 0, state.length);
            trajectory.rewind(0);
            scatter(trunk.inputs());
            trajectory.drainGradient(byParameter);
        }
    }

    private void settle(PetabSchedule.Settle settle) {
        if (settle.timeMatters()) {
            time += LONG_AFTER;
            trajectory.advanceTo(time);
        }
        trajectory.equilibrate();
    }

    /** A step that reads the state leaves it and the time on the tape, under its mark. */
    private void forward(PetabSchedule.Trunk trunk, PetabSchedule.Branch branch) {
        for (int i = 0; i < branch.steps().size(); i++) {
            PetabSchedule.Step step = branch.steps().get(i);
            if (step instanceof PetabSchedule.Settle settle) {
                settle(settle);
            } else if (step instanceof PetabSchedule.Look look) {
                time = Double.isFinite(look.time()) ? look.time() : time;
                trajectory.advanceTo(time);
                remember(i);
                if (look instanceof PetabSchedule.Measure measure) {
                    score(measure);
                } else if (look instanceof PetabSchedule.Read read) {
                    keep(read);
                }
            } else if (step instanceof PetabSchedule.Change change) {
                boolean leavesSteadyState = i == 0 && trunk.preequilibration() != null;
                time = change.time();
                if (leavesSteadyState) {
                    trajectory.jumpTo(time, gather(trunk.inputs()));
                } else {
                    // A condition comes before the model's own events of the same time.
                    trajectory.advanceTo(hasEvents ? time - 4 * Clock.resolution(time) : time);
                }
                remember(i);
                if (change.jump() >= 0) {
                    functions.get(change.jump()).apply(time, state, work);
                    System.arraycopy(work, 0, state, 0, state.length);
                }
                if (leavesSteadyState) {
                    trajectory.release(gather(change.inputs()), branch.end());
                } else {
                    trajectory.setInputs(gather(change.inputs()));
                }
            }
        }
    }

    private void remember(int step) {
        trajectory.tape().push(state);
        trajectory.tape().push(time);
        marks[step] = trajectory.mark();
    }

    private void keep(PetabSchedule.Read read) {
        double[] given = Arrays.copyOf(state, state.length + read.numbers().size());
        for (int i = state.length; i < given.length; i++) {
            given[i] = read.numbers().get(i - state.length);
        }
        BoundFunction function = functions.get(read.function());
        readings[read.index()] = new double[function.outputCount()];
        function.apply(time, given, readings[read.index()]);
    }

    private void score(PetabSchedule.Measure measure) {
        Measurement measurement = measure.measurement();
        functions.get(measure.function()).apply(time, variables(measurement), outputs);
        terms[measurement.index()] = outputs[PetabScores.LOG_DENSITY];
        simulated[measurement.index()] = outputs[PetabScores.SIMULATED];
        if (!Double.isFinite(outputs[PetabScores.LOG_DENSITY])) {
            throw new NumericalException("the measurement at " + measurement.place()
                    + " has no finite density: its simulated value is "
                    + Numbers.rounded(outputs[PetabScores.SIMULATED], 6)
                    + ". Its noise must be positive, and on a log scale so must that value");
        }
    }

    private double[] variables(Measurement measurement) {
        System.arraycopy(state, 0, variables, 0, state.length);
        int count = measurement.numbers().size();
        for (int i = 0; i < count; i++) {
            variables[state.length + i] = measurement.numbers().get(i);
        }
        variables[state.length + count] = measurement.value();
        return variables;
    }

    private void backward(PetabSchedule.Trunk trunk, PetabSchedule.Branch branch, int fork) {
        double[] adjoint = trajectory.adjoint();
        Arrays.fill(adjoint, 0);
        for (int i = branch.steps().size() - 1; i >= 0; i--) {
            PetabSchedule.Step step = branch.steps().get(i);
            if (step instanceof PetabSchedule.Measure measure) {
                functions
                        .get(measure.function())
                        .pullback(recall(i), variables(measure.measurement()), weights, variableAdjoint);
                addTo(adjoint, variableAdjoint);
            } else if (step instanceof PetabSchedule.Change change) {
                double at = recall(i);
                scatter(change.inputs());
                if (change.jump() >= 0) {
                    functions.get(change.jump()).pullback(at, state, adjoint, work);
                    System.arraycopy(work, 0, adjoint, 0, work.length);
                }
            }
        }
        trajectory.rewind(fork);
        scatter(trunk.inputs());
    }

    /** Rewinds to a step, restores the state that it read, and returns its time. */
    private double recall(int step) {
        trajectory.rewind(marks[step]);
        double at = trajectory.tape().pop();
        trajectory.tape().pop(state);
        return at;
    }

    private double[] gather(int[] positions) {
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = values[positions[i]];
        }
        return inputs;
    }

    /** Credits what the inputs have gathered to the values that they held. */
    private void scatter(int[] positions) {
        Arrays.fill(inputs, 0);
        trajectory.drainInputGradient(inputs);
        for (int i = 0; i < inputs.length; i++) {
            valueAdjoint[positions[i]] += inputs[i];
        }
    }

    private static void addTo(double[] total, double[] more) {
        for (int i = 0; i < total.length; i++) {
            total[i] += more[i];
        }
    }

    void loosen(double factor) {
        trajectory.loosen(factor);
    }
}
