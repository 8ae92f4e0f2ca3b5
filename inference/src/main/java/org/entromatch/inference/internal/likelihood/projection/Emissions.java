package org.entromatch.inference.internal.likelihood.projection;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.master.ProbabilityFlow;
import org.entromatch.forward.internal.master.Projection;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.RowDensity;

/**
 * The density of each recorded row in each state of a projection. States that differ only in what no observable reads
 * form one class. Threads share it.
 */
final class Emissions {
    /** The numbers that are kept between evaluations, where the densities do not depend on the parameters. */
    private static final long MAX_KEPT = 20_000_000;

    /** About what one density takes, in nanoseconds. */
    private static final double WORK_OF_A_DENSITY = 40;

    final Projection projection;

    /** By state. */
    final int[] classes;

    private final int[] representatives;
    private final CompiledFunction function;
    private final List<Observable> observables;
    private final boolean fixed;
    private final Map<MeasuredRow, Column> kept = new ConcurrentHashMap<>();
    private final AtomicLong keptSize = new AtomicLong();

    /** The classes in which a row is possible, with its density in each over {@code exp(logScale)}. */
    record Column(int[] classes, double[] densities, double logScale) {}

    Emissions(Projection projection, Prepared model, CompiledFunction function) {
        this.projection = projection;
        this.function = function;
        observables = model.network().observables();
        Set<Expr> used = Set.copyOf(Graphs.topological(RowDensity.arguments(observables)));
        List<Expr> states = model.network().stateSymbols();
        int[] read = IntStream.range(0, states.size())
                .filter(i -> used.contains(states.get(i)))
                .toArray();
        fixed = model.free().stream().map(Exprs::symbol).noneMatch(used::contains);
        Map<List<Double>, Integer> seen = new HashMap<>();
        IntStream.Builder firsts = IntStream.builder();
        classes = IntStream.range(0, projection.size())
                .map(state -> seen.computeIfAbsent(
                        Arrays.stream(read)
                                .mapToObj(i -> projection.amounts(state)[i])
                                .toList(),
                        key -> {
                            firsts.add(state);
                            return seen.size();
                        }))
                .toArray();
        representatives = firsts.build().toArray();
    }

    boolean dependsOnParameters() {
        return !fixed;
    }

    /** The sum of a vector over each class. */
    double[] byClass(double[] byState) {
        double[] sums = new double[representatives.length];
        for (int state = 0; state < classes.length; state++) {
            sums[classes[state]] += byState[state];
        }
        return sums;
    }

    /** One thread's reading, under the slots of a flow. */
    final class Reader {
        private final ProbabilityFlow flow;
        private final BoundFunction read;
        private final RowDensity density = new RowDensity(observables);

        Reader(ProbabilityFlow flow) {
            this.flow = flow;
            read = flow.bind(function);
        }

        private double[][] arguments(double time) {
            double[][] arguments = new double[representatives.length][read.outputCount()];
            for (int c = 0; c < arguments.length; c++) {
                read.apply(time, projection.amounts(representatives[c]), arguments[c]);
            }
            return arguments;
        }

        List<Column> columns(List<MeasuredRow> rows, double time) {
            if (!fixed || keptSize.get() > MAX_KEPT) {
                flow.spend(WORK_OF_A_DENSITY * rows.size() * representatives.length);
            }
            double[][] arguments = kept.keySet().containsAll(rows) ? new double[0][] : arguments(time);
            return rows.stream()
                    .map(row -> Optional.ofNullable(kept.get(row)).orElseGet(() -> column(row, arguments)))
                    .toList();
        }

        private Column column(MeasuredRow row, double[][] arguments) {
            double[] logs = new double[arguments.length];
            Arrays.setAll(logs, c -> density.logDensity(row, arguments[c]));
            double scale = Arrays.stream(logs).max().orElse(Double.NEGATIVE_INFINITY);
            int[] possible = IntStream.range(0, logs.length)
                    .filter(c -> logs[c] - scale > -600)
                    .toArray();
            var column = new Column(
                    possible,
                    Arrays.stream(possible)
                            .mapToDouble(c -> Math.exp(logs[c] - scale))
                            .toArray(),
                    scale);
            if (fixed && keptSize.get() <= MAX_KEPT) {
                kept.put(row, column);
                keptSize.addAndGet(possible.length);
            }
            return column;
        }

        /**
         * Hands the slots the rows' scores, each class's weighted as given.
         *
         * @param weights by row, in the order of its column
         */
        void pullBack(List<MeasuredRow> rows, List<Column> columns, List<double[]> weights, double time) {
            double[][] arguments = arguments(time);
            double[][] adjoints = new double[arguments.length][read.outputCount()];
            for (int r = 0; r < rows.size(); r++) {
                int[] possible = columns.get(r).classes();
                for (int k = 0; k < possible.length; k++) {
                    if (Math.abs(weights.get(r)[k]) > 1e-14) {
                        density.addScore(rows.get(r), arguments[possible[k]], weights.get(r)[k], adjoints[possible[k]]);
                    }
                }
            }
            double[] unused = new double[projection.amounts(0).length];
            for (int c = 0; c < arguments.length; c++) {
                read.pullback(time, projection.amounts(representatives[c]), adjoints[c], unused);
            }
        }
    }
}
