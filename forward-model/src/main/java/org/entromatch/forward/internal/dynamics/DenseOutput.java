package org.entromatch.forward.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;

/**
 * Reads a smooth {@link Trajectory} at very many times without a step for each: by Hermite's cubic through the states
 * and slopes at the ends of the solver's own steps. It serves one solve, on one thread.
 */
public final class DenseOutput {
    /** The cubic is of lower order than the steps. This factor on the tolerance halves them, which makes up for it. */
    public static final double TIGHTENING = 0.03;

    /** With fewer times, ending a step at each costs little. */
    private static final int MIN_TIMES = 1000;

    private final Trajectory trajectory;
    private final double end;
    private final int maxSteps;
    private final List<Node> nodes = new ArrayList<>();
    private final double[] state;

    /** Of the state and the slope before the time that was last read, and of those after it. */
    private final double[] weights = new double[4];

    private record Node(double time, int mark, double[] state, double[] slope, double[] ofState, double[] ofSlope) {}

    /** The trajectory must just have started. The limit on steps is for each interval between two times. */
    public DenseOutput(Trajectory trajectory, double end, int maxSteps) {
        this.trajectory = trajectory;
        this.end = end;
        this.maxSteps = maxSteps;
        state = new double[trajectory.state().length];
        addNode();
    }

    public static boolean suits(Trajectory trajectory, Protocol protocol) {
        return protocol.times().length > MIN_TIMES
                && trajectory.isSmooth()
                && protocol.periods().isEmpty()
                && Arrays.stream(protocol.inputs()).allMatch(row -> Arrays.equals(row, protocol.inputs()[0]));
    }

    private void addNode() {
        double[] slope = new double[state.length];
        trajectory.slope(slope);
        nodes.add(new Node(
                trajectory.time(),
                trajectory.mark(),
                trajectory.state().clone(),
                slope,
                new double[state.length],
                new double[state.length]));
    }

    private Node before() {
        return nodes.get(Math.max(0, nodes.size() - 2));
    }

    private Node after() {
        return nodes.get(nodes.size() - 1);
    }

    /** The state at a time that is not before the last one. The next call overwrites it. */
    public double[] at(double time) {
        for (int steps = 0; after().time < time; steps++) {
            if (steps > maxSteps) {
                throw new NumericalException(
                        "the model changes too fast to follow near t = " + Numbers.rounded(time, 6));
            }
            trajectory.step(time, end);
            addNode();
        }
        Node before = before();
        Node after = after();
        double length = after.time - before.time;
        double s = length > 0 ? (time - before.time) / length : 1;
        weights[2] = s * s * (3 - 2 * s);
        weights[0] = 1 - weights[2];
        weights[1] = length * s * (1 - s) * (1 - s);
        weights[3] = length * s * s * (s - 1);
        for (int i = 0; i < state.length; i++) {
            state[i] = weights[0] * before.state[i]
                    + weights[1] * before.slope[i]
                    + weights[2] * after.state[i]
                    + weights[3] * after.slope[i];
        }
        return state;
    }

    /** Takes the adjoint of the state that was last read. */
    public void addAdjoint(double[] adjoint) {
        Vectors.addScaled(before().ofState, weights[0], adjoint);
        Vectors.addScaled(before().ofSlope, weights[1], adjoint);
        Vectors.addScaled(after().ofState, weights[2], adjoint);
        Vectors.addScaled(after().ofSlope, weights[3], adjoint);
    }

    /** Rewinds the trajectory to its beginning, and adds the gradient. */
    public void rewind(double[] gradient) {
        for (int k = nodes.size() - 1; k >= 0; k--) {
            Node node = nodes.get(k);
            trajectory.rewind(node.mark);
            Vectors.addScaled(trajectory.adjoint(), 1, node.ofState);
            trajectory.pullBackSlope(node.time, node.state, node.ofSlope);
        }
        trajectory.rewind(0);
        trajectory.drainGradient(gradient);
    }
}
