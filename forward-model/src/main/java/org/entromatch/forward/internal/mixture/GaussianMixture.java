package org.entromatch.forward.internal.mixture;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.BalancedNormals;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.closure.SymbolicGaussian;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.network.Network;

/**
 * A mixture of Gaussians of equal weight, each moved by entropic matching, as Ramalho, Selig, Gerland and Enßlin (2013)
 * propose. Threads share it.
 *
 * <p>At fixed times every component splits off a share β of its covariance: {@code m += √β C^½ z} and {@code C *= 1 -
 * β}, with normals z of its own. That keeps the mixture's mean and covariance, keeps each component narrow enough for
 * its closure, and is smooth in the parameters.
 */
public final class GaussianMixture {
    private static final double SHARE = 0.5;

    /** A state that begins wide, or settles so, splits this often at the start. */
    private static final int FIRST_SPLITS = 3;

    /** The mixture's own error is far above the solver's, so it is solved at this multiple of the tolerance. */
    private static final double LOOSER = 100;

    private static final int MIN_SPLITS = 3;

    private final Dynamics dynamics;
    private final CompiledFunction split;
    private final int n;

    /**
     * How fine a mixture is.
     *
     * @param splits how often it splits over an experiment
     * @param normals by split, component and state
     */
    public record Resolution(int components, int splits, List<double[][]> normals) {}

    public GaussianMixture(Dynamics dynamics) {
        if (!dynamics.hasCovariance()) {
            throw new InputException(
                    "`method(mixture)` does not apply: the model has no noise, so `method(ode)` is exact.");
        }
        this.dynamics = dynamics;
        n = dynamics.model().network().states().size();
        List<Expr> normals =
                IntStream.range(0, n).mapToObj(i -> symbol("#normal" + i)).toList();
        split = dynamics.compileTotal(closure -> split(closure.gaussian(), normals), normals);
    }

    private List<Expr> split(SymbolicGaussian gaussian, List<Expr> normals) {
        Expr[][] root = new Expr[n][n];
        List<Expr> after = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                Expr left = gaussian.covariance(i, j);
                for (int k = 0; k < j; k++) {
                    left = sub(left, mul(root[i][k], root[j][k]));
                }
                // What a conservation law leaves of a variance is rounding, and its root would have a wild derivative.
                root[i][j] = i == j
                        ? ifElse(less(mul(1e-7, gaussian.covariance(i, i)), left), sqrt(left), Exprs.ZERO)
                        : mul(left, Exprs.of(Op.SAFE_RECIP, root[j][j]));
            }
            Expr[] row = root[i];
            after.add(add(
                    gaussian.mean(i),
                    mul(
                            Math.sqrt(SHARE),
                            sum(IntStream.rangeClosed(0, i)
                                    .mapToObj(j -> mul(row[j], normals.get(j)))
                                    .toList()))));
        }
        gaussian.packed().stream().skip(n).forEach(entry -> after.add(mul(1 - SHARE, entry)));
        return after;
    }

    public Dynamics dynamics() {
        return dynamics;
    }

    /** For moments. Twice the components come with half as many splits again. */
    public Resolution resolution(int components) {
        return resolution(components, 14 * Math.sqrt(components / 256.0));
    }

    /** With about so many splits. One component is plain entropic matching. */
    public Resolution resolution(int components, double wanted) {
        int splits = components == 1 ? 0 : (int) Math.round(Math.max(MIN_SPLITS, wanted));
        return new Resolution(components, splits, BalancedNormals.of(components, n, splits + FIRST_SPLITS));
    }

    /** Solves all components through a protocol, and reads each with a function from {@link Dynamics#compile}. */
    public Solution solve(
            Resolution resolution,
            CompiledFunction read,
            double[] parameters,
            Protocol protocol,
            boolean record,
            TaskRunner runner) {
        Network network = dynamics.model().network();
        double[] times = splitTimes(protocol, resolution.splits());
        Protocol finer = protocol.glancingAt(times, network);
        var plan = new Plan(
                finer,
                new int[finer.times().length],
                new int[finer.times().length],
                resolution,
                read,
                parameters,
                record);
        for (int stop = 0, row = 0, next = 0; stop < plan.rows.length; stop++) {
            plan.rows[stop] =
                    row < protocol.times().length && finer.times()[stop] == protocol.times()[row] ? row++ : -1;
            for (; next < times.length && times[next] <= finer.times()[stop]; next++) {
                plan.splits[stop] += next == 0 ? FIRST_SPLITS : 1;
            }
        }
        int lanes = dynamics.allowsLanes() ? CompiledFunction.LANES : 1;
        double[][][] values = new double[protocol.times().length][resolution.components()][read.outputCount()];
        List<List<Bundle>> bundles =
                runner.map((resolution.components() + lanes - 1) / lanes, k -> bundles(plan, k * lanes, lanes, values));
        return new Solution(values, bundles.stream().flatMap(List::stream).toList(), runner);
    }

    /**
     * Evenly from the start on, but just after a reading that is near: a split before it would only roughen the
     * density.
     */
    private double[] splitTimes(Protocol protocol, int splits) {
        double start = protocol.start(dynamics.model().network());
        double spacing = (protocol.end() - start) / splits;
        return IntStream.range(0, splits)
                .mapToDouble(k -> k == 0
                        ? start
                        : Arrays.stream(protocol.times())
                                .filter(time ->
                                        time < protocol.end() && Math.abs(time - start - k * spacing) < spacing / 2)
                                .findFirst()
                                .orElse(start + k * spacing))
                .toArray();
    }

    /** By stop: the row that is read there or -1, and the splits that follow. */
    private record Plan(
            Protocol protocol,
            int[] rows,
            int[] splits,
            Resolution resolution,
            CompiledFunction read,
            double[] parameters,
            boolean record) {}

    /** Lanes fail where they turn stiff, and are then solved one by one. */
    private List<Bundle> bundles(Plan plan, int first, int lanes, double[][][] values) {
        try {
            return List.of(new Bundle(plan, first, lanes, values));
        } catch (NumericalException failure) {
            if (lanes == 1) {
                throw failure;
            }
            return IntStream.range(first, Math.min(first + lanes, plan.resolution.components()))
                    .mapToObj(component -> new Bundle(plan, component, 1, values))
                    .toList();
        }
    }

    /** The readouts by row, component and output. */
    public static final class Solution {
        private final double[][][] values;
        private final List<Bundle> bundles;
        private final TaskRunner runner;

        private Solution(double[][][] values, List<Bundle> bundles, TaskRunner runner) {
            this.values = values;
            this.bundles = bundles;
            this.runner = runner;
        }

        public double[][][] values() {
            return values;
        }

        /** Adds the gradient, given an adjoint of the same shape as the values. The solve must have recorded. */
        public void addGradient(double[][][] adjoint, double[] gradient) {
            runner.map(bundles.size(), k -> bundles.get(k).reverse(adjoint))
                    .forEach(own -> Vectors.addScaled(gradient, 1, own));
        }
    }

    /** Components that share one solve, one to a lane. Lanes that are left over repeat the last, and do not count. */
    private final class Bundle {
        private final Plan plan;
        private final int first;
        private final int lanes;
        private final int used;
        private final Trajectory trajectory;
        private final BoundFunction reading;
        private final BoundFunction splitting;
        private final double[] variables;
        private final int[] marks;

        Bundle(Plan plan, int first, int lanes, double[][][] values) {
            this.plan = plan;
            this.first = first;
            this.lanes = lanes;
            used = Math.min(lanes, plan.resolution.components() - first);
            trajectory = dynamics.newTrajectory(Dynamics.HASTY, lanes);
            trajectory.loosen(LOOSER);
            reading = trajectory.bind(plan.read);
            splitting = trajectory.bind(split);
            double[] state = trajectory.state();
            variables = new double[state.length + n * lanes];
            marks = new int[plan.rows.length];
            double[] outputs = new double[reading.outputCount() * lanes];
            trajectory.start(plan.parameters, plan.protocol, plan.record);
            for (int stop = 0, done = 0; stop < marks.length; stop++) {
                double time = trajectory.moveTo(stop);
                if (plan.rows[stop] >= 0) {
                    reading.apply(time, state, outputs);
                    for (int at = 0; at < outputs.length; at++) {
                        if (at % lanes < used) {
                            values[plan.rows[stop]][first + at % lanes][at / lanes] = outputs[at];
                        }
                    }
                    trajectory.tape().push(state);
                    trajectory.tape().push(time);
                }
                for (int k = 0; k < plan.splits[stop]; k++) {
                    split(time, plan.resolution.normals().get(done++));
                }
                marks[stop] = trajectory.mark();
            }
        }

        private void split(double time, double[][] normals) {
            double[] state = trajectory.state();
            System.arraycopy(state, 0, variables, 0, state.length);
            for (int at = 0; at < n * lanes; at++) {
                variables[state.length + at] = normals[first + Math.min(at % lanes, used - 1)][at / lanes];
            }
            splitting.apply(time, variables, state);
            trajectory.tape().push(variables);
        }

        double[] reverse(double[][][] ofValues) {
            double[] adjoint = trajectory.adjoint();
            double[] earlier = new double[variables.length];
            double[] state = new double[adjoint.length];
            double[] weights = new double[reading.outputCount() * lanes];
            for (int stop = marks.length - 1; stop >= 0; stop--) {
                trajectory.rewind(marks[stop]);
                for (int k = 0; k < plan.splits[stop]; k++) {
                    trajectory.tape().pop(variables);
                    splitting.pullback(0, variables, adjoint, earlier);
                    System.arraycopy(earlier, 0, adjoint, 0, adjoint.length);
                }
                if (plan.rows[stop] >= 0) {
                    double[][] own = ofValues[plan.rows[stop]];
                    Arrays.setAll(weights, at -> at % lanes < used ? own[first + at % lanes][at / lanes] : 0);
                    double time = trajectory.tape().pop();
                    trajectory.tape().pop(state);
                    reading.pullback(time, state, weights, earlier);
                    Vectors.addScaled(adjoint, 1, earlier);
                }
            }
            trajectory.rewind(0);
            double[] gradient = new double[plan.parameters.length];
            trajectory.drainGradient(gradient);
            return gradient;
        }
    }
}
