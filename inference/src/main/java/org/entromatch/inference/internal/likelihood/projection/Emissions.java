package org.entromatch.inference.internal.likelihood.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.master.ProbabilityFlow;
import org.entromatch.forward.internal.master.Projection;
import org.entromatch.forward.internal.observation.WorkingScale;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.RowDensity;
import org.jspecify.annotations.Nullable;

/**
 * The density of each reading in each state of a projection, averaged over the effects that only observables read. States that
 * differ only in what no observable reads form one class. Threads share it.
 */
final class Emissions {
    /** The numbers that are kept of the columns. */
    private static final long MAX_KEPT = 20_000_000;

    private static final double MAX_POINTS = 2e7;

    /** A density this far below a reading's highest, in its logarithm, counts as zero. */
    private static final double NEGLIGIBLE = -300;

    /** In nanoseconds, about: a density of any family, and a normal one. */
    private static final double WORK_OF_A_DENSITY = 60;

    private static final double WORK_OF_A_NORMAL = 8;

    final Projection projection;
    final Readings readings;

    /** By state. */
    final int[] classes;

    private final Measuring measuring;
    private final int classCount;

    /** By combination of the effects' nodes. */
    private final double[] weights;

    /** By observable. */
    private final List<Points> points = new ArrayList<>();

    private final Kept shared;

    /** A reading's density in a run of classes, over {@code exp(logScale)}. */
    record Column(int first, double[] densities, double logScale) {
        /** Four sums at once, since each addition must wait for the one before it. */
        double dot(double[] byClass) {
            double a = 0;
            double b = 0;
            double c = 0;
            double d = 0;
            int k = 0;
            for (; k + 3 < densities.length; k += 4) {
                a += densities[k] * byClass[first + k];
                b += densities[k + 1] * byClass[first + k + 1];
                c += densities[k + 2] * byClass[first + k + 2];
                d += densities[k + 3] * byClass[first + k + 3];
            }
            for (; k < densities.length; k++) {
                a += densities[k] * byClass[first + k];
            }
            return a + b + c + d;
        }
    }

    /** The different amounts that one observable reads, and which of them each class has at each node of the effects. */
    private record Points(List<double[]> amounts, int[] ofClass) {}

    private record Kept(AtomicReferenceArray<Column> columns, AtomicLong size) {
        Kept(int readings) {
            this(new AtomicReferenceArray<>(readings), new AtomicLong());
        }
    }

    Emissions(Projection projection, Measuring measuring, Readings readings) {
        this.projection = projection;
        this.measuring = measuring;
        this.readings = readings;
        Projection.Classes all = projection.classes(Arrays.stream(measuring.states)
                .flatMapToInt(Arrays::stream)
                .distinct()
                .toArray());
        classes = all.ofState();
        classCount = all.representatives().length;
        int[] effects = Arrays.stream(measuring.effects)
                .flatMapToInt(Arrays::stream)
                .distinct()
                .toArray();
        double[] nodes = projection.extent().effectNodes();
        double combinations = Math.pow(nodes.length, effects.length);
        if (combinations * classCount > MAX_POINTS) {
            throw new TooExpensive("`method(fsp)` would take too long to average over " + effects.length
                    + " values that vary. Use `method(mixture)`.");
        }
        double[][] normals = new double[(int) combinations][projection.amounts(0).length];
        for (int e = 0; e < normals.length; e++) {
            for (int d = 0, left = e; d < effects.length; d++, left /= nodes.length) {
                normals[e][effects[d]] = nodes[left % nodes.length];
            }
        }
        weights = Vectors.shares(
                Arrays.stream(normals).mapToDouble(z -> -Vectors.dot(z, z) / 2).toArray());
        for (int o = 0; o < measuring.states.length; o++) {
            points.add(points(o, all.representatives(), normals));
        }
        shared = new Kept(readings.all.size());
    }

    private Points points(int observable, int[] representatives, double[][] normals) {
        Projection.Classes own = projection.classes(measuring.states[observable]);
        Map<List<Double>, Integer> seen = new HashMap<>();
        List<double[]> distinct = new ArrayList<>();
        int[] ofNode = Arrays.stream(normals)
                .mapToInt(z -> seen.computeIfAbsent(
                        Arrays.stream(measuring.effects[observable])
                                .mapToObj(i -> z[i])
                                .toList(),
                        key -> {
                            distinct.add(z);
                            return distinct.size() - 1;
                        }))
                .toArray();
        int[] ofClass = new int[classCount * normals.length];
        Arrays.setAll(
                ofClass,
                at -> own.ofState()[representatives[at / normals.length]] * distinct.size()
                        + ofNode[at % normals.length]);
        return new Points(
                Arrays.stream(own.representatives())
                        .boxed()
                        .flatMap(state -> distinct.stream().map(z -> Vectors.plus(projection.amounts(state), 1, z)))
                        .toList(),
                ofClass);
    }

    boolean dependsOnParameters() {
        return measuring.readsParameters;
    }

    /** The sum of a vector over each class. */
    double[] byClass(double[] byState) {
        double[] sums = new double[classCount];
        for (int state = 0; state < classes.length; state++) {
            sums[classes[state]] += byState[state];
        }
        return sums;
    }

    /** One thread's reading, at one setting of the parameters. */
    final class Reader {
        private final ProbabilityFlow flow;
        private final Slots slots = measuring.equation.model().newSlots();
        private final BoundFunction read = measuring.arguments.bind(slots);
        private final RowDensity density = new RowDensity(measuring.observables);
        private final Kept kept = measuring.readsParameters ? new Kept(readings.all.size()) : shared;
        private Readings.@Nullable Reading entered;

        /** By observable and point. */
        private final double[][][] arguments = new double[points.size()][][];

        private final double[][][] adjoints = new double[points.size()][0][];
        private final double[][] logSds = new double[points.size()][];

        Reader(ProbabilityFlow flow, double[] parameters) {
            this.flow = flow;
            slots.set(0, parameters);
        }

        private void enter(Readings.Reading reading) {
            if (entered != null
                    && entered.time() == reading.time()
                    && Arrays.equals(entered.inputs(), reading.inputs())) {
                return;
            }
            flush();
            entered = reading;
            measuring.enter(reading, slots);
            for (int o = 0; o < arguments.length; o++) {
                List<double[]> amounts = points.get(o).amounts();
                arguments[o] = new double[amounts.size()][read.outputCount()];
                logSds[o] = new double[measuring.observables.get(o).law().isNormalOnScale() ? amounts.size() : 0];
                for (int k = 0; k < amounts.size(); k++) {
                    read.apply(reading.time(), amounts.get(k), arguments[o][k]);
                }
                for (int k = 0; k < logSds[o].length; k++) {
                    logSds[o][k] = Math.log(Math.abs(arguments[o][k][density.first(o) + 1]) * Math.sqrt(2 * Math.PI));
                }
            }
        }

        /** One observable's density at each of its points, over the highest, whose logarithm comes last. */
        private double[] densities(MeasuredRow row, int o) {
            double[][] given = arguments[o];
            double[] values = new double[given.length + 1];
            boolean normal = logSds[o].length > 0 && !row.censoring()[o].isLimit();
            WorkingScale scale = measuring.observables.get(o).scale();
            double value = scale.apply(row.values()[o]);
            double logJacobian = scale.logJacobian(row.values()[o]);
            int first = density.first(o);
            double highest = Double.NEGATIVE_INFINITY;
            for (int k = 0; k < given.length; k++) {
                double z = normal ? (value - given[k][first]) / given[k][first + 1] : Double.NaN;
                values[k] = Double.isFinite(z)
                        ? logJacobian - 0.5 * z * z - logSds[o][k]
                        : density.logDensity(row, o, given[k]);
                highest = values[k] > highest ? values[k] : highest;
            }
            for (int k = 0; k < given.length; k++) {
                values[k] = values[k] - highest > NEGLIGIBLE ? Math.exp(values[k] - highest) : 0;
            }
            values[given.length] = highest;
            if (measuring.readsParameters || kept.size().get() > MAX_KEPT) {
                flow.spend(
                        (normal ? WORK_OF_A_NORMAL : WORK_OF_A_DENSITY) * given.length + weights.length * classCount);
            }
            return values;
        }

        /** The joint density by class and node, times the node's weight. Its logarithmic scale comes last. */
        private double[] joint(Readings.Reading reading) {
            enter(reading);
            double[] joint = new double[classCount * weights.length + 1];
            for (int c = 0; c < classCount; c++) {
                System.arraycopy(weights, 0, joint, c * weights.length, weights.length);
            }
            for (int o = 0; o < arguments.length; o++) {
                if (reading.row().has(o)) {
                    double[] own = densities(reading.row(), o);
                    int[] ofClass = points.get(o).ofClass();
                    for (int at = 0; at < ofClass.length; at++) {
                        joint[at] *= own[ofClass[at]];
                    }
                    joint[ofClass.length] += own[own.length - 1];
                }
            }
            return joint;
        }

        Column column(int reading) {
            Column known = kept.columns().get(reading);
            if (known != null) {
                return known;
            }
            double[] joint = joint(readings.all.get(reading));
            double[] sums = new double[classCount];
            int first = classCount;
            int end = 0;
            for (int c = 0; c < classCount; c++) {
                for (int e = 0; e < weights.length; e++) {
                    sums[c] += joint[c * weights.length + e];
                }
                first = sums[c] > 0 ? Math.min(first, c) : first;
                end = sums[c] > 0 ? c + 1 : end;
            }
            var column =
                    new Column(first, Arrays.copyOfRange(sums, first, Math.max(first, end)), joint[joint.length - 1]);
            if (kept.size().getAndAdd(column.densities().length)
                    <= (measuring.readsParameters ? MAX_KEPT / 10 : MAX_KEPT)) {
                kept.columns().set(reading, column);
            }
            return column;
        }

        /** Gathers the score of a reading, given the adjoint of its column by class, as a multiple of an array. */
        void pullBack(int index, double factor, double[] byClass) {
            Readings.Reading reading = readings.all.get(index);
            double[] joint = joint(reading);
            for (int o = 0; o < arguments.length; o++) {
                double[] shares = new double[arguments[o].length];
                int[] ofClass = points.get(o).ofClass();
                for (int at = 0; at < ofClass.length; at++) {
                    shares[ofClass[at]] += factor * byClass[at / weights.length] * joint[at];
                }
                adjoints[o] = adjoints[o].length > 0 ? adjoints[o] : new double[shares.length][read.outputCount()];
                for (int k = 0; k < shares.length; k++) {
                    if (Math.abs(shares[k]) > 1e-14) {
                        density.addScore(reading.row(), o, arguments[o][k], shares[k], adjoints[o][k]);
                    }
                }
            }
        }

        private void flush() {
            double[] unused = new double[projection.amounts(0).length];
            for (int o = 0; entered != null && o < adjoints.length; o++) {
                for (int k = 0; k < adjoints[o].length; k++) {
                    read.pullback(entered.time(), points.get(o).amounts().get(k), adjoints[o][k], unused);
                }
                adjoints[o] = new double[0][];
            }
        }

        void drainGradient(double[] gradient) {
            flush();
            slots.drainAdjoint(0, gradient);
        }
    }
}
