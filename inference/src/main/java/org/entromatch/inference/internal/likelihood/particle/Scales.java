package org.entromatch.inference.internal.likelihood.particle;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.Bench;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Layout;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.process.Swarm;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.RowDensity;

/** Weighs all particles by a row at once: in lanes where a family has a formula, and else one by one. One thread's. */
final class Scales {
    private static final double COST_OF_ONE = 40;

    private final Compiled compiled;
    private final Bench bench;
    private final BoundFunction read;
    private final RowDensity density;
    private final double[] state;
    private final double[] arguments;

    /** Threads share it. */
    static final class Compiled {
        private static final int WIDTH = 264;

        private final List<Observable> observables;
        private final CompiledFunction arguments;
        private final Layout layout;
        private final Layout.Column result;
        private final Layout.Setting value;
        private final Layout.Setting time;

        /** The states that the observables read, by their index. */
        private final Map<Integer, Layout.Column> states = new TreeMap<>();

        private final List<Optional<Sweep>> densities;

        Compiled(Prepared model) {
            observables = model.network().observables();
            List<Expr> symbols = model.network().stateSymbols();
            arguments = model.compile(RowDensity.arguments(observables), symbols);
            layout = new Layout(WIDTH, model.slotSymbols());
            result = layout.column();
            value = layout.setting();
            time = layout.setting();
            Set<Expr> used = Set.copyOf(Graphs.topological(RowDensity.arguments(observables)));
            IntStream.range(0, symbols.size())
                    .filter(i -> used.contains(symbols.get(i)))
                    .forEach(i -> states.put(i, layout.column(symbols.get(i))));
            densities = observables.stream()
                    .map(each -> each.family()
                            .logDensity(value.symbol(), each.law().arguments())
                            .map(formula -> Graphs.substitute(formula, Map.of(Exprs.TIME, time.symbol())))
                            .map(formula -> layout.sweep(Map.of(result, formula))))
                    .toList();
        }
    }

    Scales(Compiled compiled, Slots slots, int n) {
        this.compiled = compiled;
        bench = new Bench(compiled.layout, slots);
        read = compiled.arguments.bind(slots);
        density = new RowDensity(compiled.observables);
        state = new double[n];
        arguments = new double[read.outputCount()];
    }

    /**
     * Adds each particle's log density of a row to an array.
     *
     * @param blur by observable: if positive, the variance that stands in for no error
     */
    void weigh(Swarm swarm, double now, MeasuredRow row, double[] blur, double[] logs) {
        bench.set(compiled.time, now);
        for (int i = 0; i < blur.length; i++) {
            Optional<Sweep> sweep = compiled.densities.get(i);
            boolean inLanes = sweep.isPresent() && blur[i] == 0 && !row.censoring()[i].isLimit();
            bench.set(compiled.value, row.values()[i]);
            for (int first = 0; row.has(i) && first < swarm.size(); first += Compiled.WIDTH) {
                int count = Math.min(Compiled.WIDTH, swarm.size() - first);
                if (inLanes) {
                    run(sweep.get(), swarm, first, count);
                }
                for (int lane = 0; lane < count; lane++) {
                    double log = inLanes ? bench.values[compiled.result.offset() + lane] : Double.NaN;
                    logs[first + lane] +=
                            log < Double.POSITIVE_INFINITY ? log : ofOne(swarm, first + lane, now, row, i, blur[i]);
                }
                swarm.spend(bench.takeCost() + (inLanes ? 1 : COST_OF_ONE) * count);
            }
        }
    }

    private void run(Sweep sweep, Swarm swarm, int first, int count) {
        for (Map.Entry<Integer, Layout.Column> each : compiled.states.entrySet()) {
            System.arraycopy(
                    swarm.state(each.getKey()),
                    first,
                    bench.values,
                    each.getValue().offset(),
                    count);
        }
        bench.run(sweep, count);
    }

    private double ofOne(Swarm swarm, int particle, double now, MeasuredRow row, int observable, double blur) {
        if (!swarm.isAlive(particle)) {
            return Double.NEGATIVE_INFINITY;
        }
        read.apply(now, swarm.take(particle, state), arguments);
        double log = blur > 0
                ? density.logDensityBlurred(row, observable, arguments, blur)
                : density.logDensity(row, observable, arguments);
        return log < Double.POSITIVE_INFINITY ? log : Double.NEGATIVE_INFINITY;
    }
}
