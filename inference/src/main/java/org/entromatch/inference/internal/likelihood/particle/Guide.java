package org.entromatch.inference.internal.likelihood.particle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.network.Timing;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.process.Stretch;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.Observations;
import org.jspecify.annotations.Nullable;

/**
 * Tells particles where a cell's later data want them. The model is linearised along the smoothed path, by an iterated
 * extended Kalman smoother (Bell 1994), and a backward information filter then gives the {@link Information} at every
 * step. A poor guide costs precision and never biases the estimate, since the weights undo it.
 */
final class Guide {
    private static final int SMOOTHINGS = 2;
    private static final int SETTLING_STEPS = 24;

    /** Towards a precise measurement, each step takes this share of the time that is left. */
    private static final double APPROACH = 0.4;

    private static final int MAX_APPROACH = 20;

    /** The variance that a count without error is taken to have, in squared molecules. */
    private static final double SHARPEST = 0.04;

    /** An equation that is measured without error gets an error with this share of its predicted variance. */
    private static final double BLUR = 5e-4;

    /** A stretch of a move, or a leg of another kind. */
    static final class Node implements Stretch {
        final double from;
        final double to;

        /** Whether it is one of the ever shorter stretches before a precise measurement. */
        boolean approaches;

        /** Given all the data from here on. */
        Information information;

        /** The same, once the node is over. */
        Information after;

        Linearisation.@Nullable Flow flow;

        /** Over the first half of a stretch. */
        @Nullable
        LinearStep half;

        private @Nullable LinearStep step;
        private Information beforeNoise;
        private DMatrixRMaj state;

        private Node(double from, double to, DMatrixRMaj state) {
            this.from = from;
            this.to = to;
            this.state = state;
            information = Information.none(state.numRows);
            after = information;
            beforeNoise = information;
        }

        @Override
        public double from() {
            return from;
        }

        @Override
        public double to() {
            return to;
        }

        @Override
        public Lookahead atStart() {
            return information.lookahead();
        }

        @Override
        public Lookahead midway() {
            return after.before(Objects.requireNonNull(half)).lookahead();
        }

        @Override
        public double[] drift() {
            return Objects.requireNonNull(flow).drift().data;
        }

        @Override
        public double[] about() {
            return flow == null ? state.data : flow.about().data;
        }
    }

    /** A measurement of {@code row · x}. */
    private record Look(DMatrixRMaj row, double value, double variance) {}

    private final ParticleModel model;
    private final Linearisation.Bound linear;
    private final Observations data;
    private final List<Leg> legs;
    private final FilterSettings settings;
    private final int n;

    /** By leg. */
    final List<List<Node>> nodes = new ArrayList<>();

    /** By row and observable: the variance that stands in for no error on a diffusion; otherwise zero. */
    final double[][] blur;

    private Linearisation.Affine start;
    private DMatrixRMaj normals;
    private DMatrixRMaj mean;
    private DMatrixRMaj covariance;

    /** Finds the path, or takes that of a route which follows these legs. */
    Guide(
            ParticleModel model,
            Linearisation.Bound linear,
            Observations data,
            List<Leg> legs,
            FilterSettings settings,
            @Nullable Route route) {
        this.model = model;
        this.linear = linear;
        this.data = data;
        this.legs = legs;
        this.settings = settings;
        n = model.n;
        blur = route != null ? route.blur() : new double[data.rows().size()][model.observables.size()];
        normals = DMatrixRMaj.wrap(n, 1, route != null ? route.normals() : new double[n]);
        start = linear.start(legs.get(0), normals);
        mean = start.offset();
        covariance = CommonOps_DDRM.multTransB(start.jacobian(), start.jacobian(), null);
        for (int index = 0; index < legs.size(); index++) {
            boolean kept = route != null && legs.get(index).kind() != Leg.Kind.SETTLE;
            nodes.add(
                    route != null && kept ? along(legs.get(index), route.parts().get(index)) : filter(index));
        }
        for (int pass = 0; route == null && pass < SMOOTHINGS; pass++) {
            backwards();
            smooth();
        }
        backwards();
    }

    private List<Node> along(Leg leg, Route.Part part) {
        List<Node> stretches = new ArrayList<>();
        for (int k = 0; k < part.jumps().length; k++) {
            var node = new Node(
                    part.times()[k],
                    part.times()[k + 1],
                    DMatrixRMaj.wrap(n, 1, Arrays.copyOfRange(part.states(), k * n, (k + 1) * n)));
            if (leg.kind() == Leg.Kind.MOVE) {
                linearise(node, leg, node.state);
            } else if (leg.kind() == Leg.Kind.EVENT) {
                node.step = linear.event(leg, node.state);
            }
            stretches.add(node);
        }
        return stretches;
    }

    Route route() {
        List<Route.Part> parts = new ArrayList<>();
        for (List<Node> own : nodes) {
            double[] times = new double[own.size() + 1];
            double[] states = new double[own.size() * n];
            double[] jumps = new double[own.size()];
            int approach = own.size();
            for (int k = own.size() - 1; k >= 0; k--) {
                Node node = own.get(k);
                times[k] = node.from;
                times[k + 1] = node.to;
                System.arraycopy(node.about(), 0, states, k * n, n);
                jumps[k] = node.flow == null ? 0 : node.flow.activity() * (node.to - node.from);
                approach = node.approaches ? k : approach;
            }
            parts.add(new Route.Part(legs.get(parts.size()).kind(), times, states, jumps, approach));
        }
        return new Route(parts, normals.data, blur);
    }

    boolean isUsable() {
        return nodes.stream().flatMap(List::stream).allMatch(node -> node.information.isFinite());
    }

    Linearisation.Affine start() {
        return start;
    }

    /** The extended Kalman filter, which lays the nodes and gives the first path. */
    private List<Node> filter(int index) {
        double burnIn = settings.paths().burnIn();
        Leg leg = legs.get(index);
        if (leg.kind() == Leg.Kind.MOVE) {
            return move(index);
        }
        var node = new Node(leg.from(), leg.to(), mean);
        if (leg.kind() == Leg.Kind.SETTLE) {
            for (int i = 0; i < SETTLING_STEPS; i++) {
                predict(linear.flow(leg, leg.from(), mean).over(burnIn * Math.pow(0.7, SETTLING_STEPS - 1 - i) * 0.3));
            }
            node.step = new LinearStep(new DMatrixRMaj(n, n), mean, covariance);
        } else if (leg.kind() == Leg.Kind.EVENT) {
            node.step = linear.event(leg, mean);
            predict(node.step);
        } else if (leg.kind() == Leg.Kind.ROW) {
            update(leg);
            node.state = mean;
        }
        return List.of(node);
    }

    private void predict(LinearStep step) {
        mean = step.mean(mean);
        covariance = step.covariance(covariance);
    }

    private void update(Leg leg) {
        blur(leg, covariance);
        for (Look look : looks(leg, mean)) {
            DMatrixRMaj column = CommonOps_DDRM.multTransB(covariance, look.row, null);
            double variance = CommonOps_DDRM.dot(look.row, column) + look.variance;
            mean = CommonOps_DDRM.add(mean, (look.value - CommonOps_DDRM.dot(look.row, mean)) / variance, column, null);
            covariance = covariance.copy();
            CommonOps_DDRM.multAddTransB(-1 / variance, column, column, covariance);
        }
    }

    private void blur(Leg row, DMatrixRMaj spread) {
        if (!model.blurred.isEmpty()) {
            DMatrixRMaj predicted =
                    Matrices.sandwich(linear.signals(row, mean).signals().jacobian(), spread);
            model.blurred.stream().forEach(i -> blur[row.index()][i] = BLUR * predicted.get(i, i));
        }
    }

    private List<Look> looks(Leg leg, DMatrixRMaj state) {
        MeasuredRow row = data.at(leg.index());
        List<Look> looks = new ArrayList<>();
        Linearisation.Signals signals = linear.signals(leg, state);
        for (int i = 0; i < row.values().length; i++) {
            Observable observable = model.observables.get(i);
            DMatrixRMaj slopes = CommonOps_DDRM.extractRow(signals.signals().jacobian(), i, null);
            double value = observable.scale().apply(row.values()[i])
                    - signals.signals().offset().get(i);
            double variance = Math.max(
                    signals.variances()[i],
                    model.blurred.get(i) ? blur[leg.index()][i] : SHARPEST * model.squaredMolecule(slopes));
            // The variance of a count at a path that has strayed to zero would make the guide too sure.
            variance = observable.family().isCount() ? Math.max(variance, 0.3 + 0.3 * row.values()[i]) : variance;
            if (variance > 0
                    && Double.isFinite(value + variance + CommonOps_DDRM.elementSum(slopes))
                    && !row.censoring()[i].hides(CommonOps_DDRM.dot(slopes, state), value)) {
                looks.add(new Look(slopes, value, variance));
            }
        }
        return looks;
    }

    private List<Node> move(int index) {
        Leg leg = legs.get(index);
        // A fixed step cannot be cut.
        Timing timing = model.prepared.network().timing();
        int count = timing.isStepped() ? (int) timing.steps(leg.length()) : settings.stretches(leg.length());
        List<Node> stretches = new ArrayList<>();
        for (int i = 0; i < count - 1; i++) {
            stretches.add(
                    advance(leg, leg.from() + leg.length() * i / count, leg.from() + leg.length() * (i + 1) / count));
        }
        double time = leg.from() + leg.length() * (count - 1) / count;
        for (int i = 0; i < MAX_APPROACH && !timing.isStepped() && outrunsMeasurement(index, leg.to() - time); i++) {
            double next = time + APPROACH * (leg.to() - time);
            stretches.add(advance(leg, time, next));
            time = next;
        }
        stretches.add(advance(leg, time, leg.to()));
        stretches.subList(count, stretches.size()).forEach(node -> node.approaches = true);
        return stretches;
    }

    /** Whether the noise of the time that is left is large beside the error of a measurement that ends it. */
    private boolean outrunsMeasurement(int index, double left) {
        if (index + 1 == legs.size() || legs.get(index + 1).kind() != Leg.Kind.ROW) {
            return false;
        }
        Leg row = legs.get(index + 1);
        DMatrixRMaj noise =
                linear.flow(legs.get(index), row.from(), mean).over(left).noise();
        blur(row, CommonOps_DDRM.add(covariance, noise, null));
        return looks(row, mean).stream()
                .anyMatch(look ->
                        Matrices.sandwich(look.row, noise).get(0) > (settings.bridges() ? 4 : 0.7) * look.variance);
    }

    private Node advance(Leg leg, double from, double to) {
        var node = new Node(from, to, mean);
        LinearStep first = linear.flow(leg, from, mean).over((to - from) / 2);
        predict(linearise(node, leg, first.mean(mean)));
        return node;
    }

    private LinearStep linearise(Node node, Leg leg, DMatrixRMaj midway) {
        node.flow = linear.flow(leg, (node.from + node.to) / 2, midway);
        node.half = node.flow.over((node.to - node.from) / 2);
        node.step = node.half.twice();
        return node.step;
    }

    private void backwards() {
        Information information = Information.none(n);
        for (int index = legs.size() - 1; index >= 0; index--) {
            for (int i = nodes.get(index).size() - 1; i >= 0; i--) {
                Node node = nodes.get(index).get(i);
                node.after = information;
                if (node.step != null) {
                    node.beforeNoise = information.beforeNoise(node.step.noise());
                    information = node.beforeNoise.before(node.step);
                } else if (legs.get(index).kind() == Leg.Kind.ROW) {
                    for (Look look : looks(legs.get(index), node.state)) {
                        information = information.and(look.row, look.value, look.variance);
                    }
                }
                node.information = information;
            }
        }
    }

    /** Follows the most probable path of the linear model, and linearises again along it. */
    private void smooth() {
        DMatrixRMaj spread = CommonOps_DDRM.multTransB(start.jacobian(), start.jacobian(), null);
        normals = CommonOps_DDRM.multTransA(
                start.jacobian(), nodes.get(0).get(0).after.beforeNoise(spread).slope(start.offset()), null);
        DMatrixRMaj state = CommonOps_DDRM.add(start.offset(), Matrices.product(start.jacobian(), normals), null);
        start = linear.start(legs.get(0), normals);
        for (int index = 1; index < legs.size(); index++) {
            Leg leg = legs.get(index);
            for (Node node : nodes.get(index)) {
                node.state = state;
                LinearStep step = node.step;
                if (step != null) {
                    state = step.mean(state);
                    CommonOps_DDRM.multAdd(step.noise(), node.beforeNoise.slope(state), state);
                }
                if (leg.kind() == Leg.Kind.MOVE) {
                    linearise(node, leg, CommonOps_DDRM.add(0.5, node.state, 0.5, state, null));
                } else if (leg.kind() == Leg.Kind.EVENT) {
                    node.step = linear.event(leg, node.state);
                }
            }
        }
    }
}
