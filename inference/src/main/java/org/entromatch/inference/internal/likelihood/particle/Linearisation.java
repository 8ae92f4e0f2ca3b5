package org.entromatch.inference.internal.likelihood.particle;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.sum;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.closure.StepMoments;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.Observable;

/** A model's drift, events, initial values and signals with their Jacobians, compiled. Threads share it. */
final class Linearisation {
    /** A linearisation's work grows with the cube of the states. Larger models go unguided. */
    static final int MAX_STATES = 24;

    /**
     * Where a species is all but gone, its rates are taken at this share of a molecule, so that the guide keeps some
     * noise.
     */
    private static final double FEWEST = 0.3;

    final int n;
    private final double[] molecules;

    private final CompiledFunction flow;
    private final CompiledFunction start;
    private final CompiledFunction signals;
    private final List<CompiledFunction> events;

    /**
     * The drift about a state.
     *
     *
     * @param activity the total rate of the reactions
     */
    record Flow(DMatrixRMaj about, DMatrixRMaj drift, DMatrixRMaj jacobian, DMatrixRMaj intensity, double activity) {

        LinearStep over(double time) {
            return LinearStep.ofFlow(about, drift, jacobian, intensity, time);
        }
    }

    /** A function as {@code offset + jacobian · x}. */
    record Affine(DMatrixRMaj offset, DMatrixRMaj jacobian) {}

    /** The signals, on their working scales, and the variances of their errors. */
    record Signals(Affine signals, double[] variances) {}

    Linearisation(Prepared model) {
        Network network = model.network();
        List<Expr> states = network.stateSymbols();
        n = states.size();
        molecules = network.molecules();

        DriftDiffusion process =
                network.timing().isStepped() ? StepMoments.perUnitOfTime(network, true) : DriftDiffusion.of(network);
        List<Expr> outputs = withJacobian(
                process.drift().stream().map(model.timetable()::frozen).toList(), states);
        for (int at = 0; at < n * n; at++) {
            outputs.add(model.timetable()
                    .frozen(process.diffusion()
                            .get(Math.max(at / n, at % n))
                            .getOrDefault(Math.min(at / n, at % n), Exprs.ZERO)));
        }

        outputs.add(sum(network.reactions().stream()
                .map(reaction -> abs(model.timetable().frozen(reaction.propensity())))
                .toList()));
        flow = model.compile(outputs, states);
        List<Expr> normals =
                IntStream.range(0, n).mapToObj(i -> symbol("#normal" + i)).toList();
        start = model.compile(withJacobian(initialValues(network, normals), normals), normals);
        List<Expr> measured = withJacobian(
                network.observables().stream().map(Observable::signal).toList(), states);
        network.observables().forEach(observable -> measured.add(observable.errorVariance()));
        signals = model.compile(measured, states);
        events = network.events().stream()
                .map(event -> {
                    List<Law> laws = IntStream.range(0, n)
                            .mapToObj(i -> event.laws().getOrDefault(i, Law.exact(states.get(i))))
                            .toList();
                    List<Expr> after = withJacobian(laws.stream().map(Law::mean).toList(), states);
                    laws.forEach(law -> after.add(law.variance()));
                    return model.compile(after, states);
                })
                .toList();
    }

    /** As functions of one standard normal each. Where the family is no such function, its mean and sd stand in. */
    private static List<Expr> initialValues(Network network, List<Expr> normals) {
        Map<Expr, Expr> known = new LinkedHashMap<>();
        for (Network.State state : network.states()) {
            Law law = state.initial().map(value -> Graphs.substitute(value, known));
            Expr normal = normals.get(known.size());
            known.put(
                    symbol(state.name()),
                    law.isNormalOnScale() ? law.ofNormal(normal) : add(law.mean(), mul(sqrt(law.variance()), normal)));
        }
        return List.copyOf(known.values());
    }

    private static List<Expr> withJacobian(List<Expr> values, List<Expr> variables) {
        var differentiator = new Differentiator();
        List<Expr> outputs = new ArrayList<>(values);
        values.forEach(value -> variables.forEach(variable -> outputs.add(differentiator.derivative(value, variable))));
        return outputs;
    }

    /** On one thread's slots. */
    final class Bound {
        private final Slots slots;
        private final Map<CompiledFunction, BoundFunction> bound = new HashMap<>();

        Bound(Slots slots) {
            this.slots = slots;
        }

        private double[] apply(CompiledFunction function, Leg leg, double time, DMatrixRMaj at) {
            slots.set(0, leg.slots());
            double[] outputs = new double[function.outputCount()];
            bound.computeIfAbsent(function, key -> key.bind(slots)).apply(time, at.data, outputs);
            return outputs;
        }

        private DMatrixRMaj present(DMatrixRMaj state) {
            DMatrixRMaj present = state.copy();
            Arrays.setAll(
                    present.data,
                    i -> molecules[i] > 0 ? Math.max(FEWEST * molecules[i], state.data[i]) : state.data[i]);
            return present;
        }

        Flow flow(Leg leg, double time, DMatrixRMaj state) {
            DMatrixRMaj about = present(state);
            double[] all = apply(flow, leg, time, about);
            DMatrixRMaj intensity = block(all, n + n * n, n, n);
            // A rate that is negative at this state would make a variance so.
            for (int i = 0; i < n; i++) {
                intensity.set(i, i, Math.abs(intensity.get(i, i)));
            }
            for (int at = 0; at < n * n; at++) {
                double most = Math.sqrt(intensity.get(at / n, at / n) * intensity.get(at % n, at % n));
                intensity.data[at] = Math.max(-most, Math.min(most, intensity.data[at]));
            }
            return new Flow(about, block(all, 0, n, 1), block(all, n, n, n), intensity, all[all.length - 1]);
        }

        /** The initial values as a function of the normals. */
        Affine start(Leg leg, DMatrixRMaj normals) {
            return affine(apply(start, leg, leg.from(), normals), n, normals);
        }

        LinearStep event(Leg leg, DMatrixRMaj state) {
            double[] all = apply(events.get(leg.index()), leg, leg.from(), state);
            Affine affine = affine(all, n, state);
            return new LinearStep(
                    affine.jacobian(),
                    affine.offset(),
                    CommonOps_DDRM.diag(Arrays.stream(all, all.length - n, all.length)
                            .map(Math::abs)
                            .toArray()));
        }

        Signals signals(Leg leg, DMatrixRMaj state) {
            DMatrixRMaj about = present(state);
            double[] all = apply(signals, leg, leg.from(), about);
            int count = all.length / (n + 2);
            return new Signals(affine(all, count, about), Arrays.copyOfRange(all, all.length - count, all.length));
        }

        private Affine affine(double[] all, int count, DMatrixRMaj about) {
            var affine = new Affine(block(all, 0, count, 1), block(all, count, count, n));
            CommonOps_DDRM.multAdd(-1, affine.jacobian(), about, affine.offset());
            return affine;
        }
    }

    private static DMatrixRMaj block(double[] all, int first, int rows, int columns) {
        return DMatrixRMaj.wrap(rows, columns, Arrays.copyOfRange(all, first, first + rows * columns));
    }
}
