package org.entromatch.forward.internal.ode;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.ode.Tableau.LAST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Formula;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/**
 * A step of a small system as one piece of code, from its stages to its error, which keeps the numbers in registers. It
 * serves equations that do not depend on time, so the formula's time is free to hold the step.
 */
final class FusedRungeKutta extends RungeKutta {
    /** In the right-hand side, with one for each output. A larger one gains nothing, and takes the JIT longer. */
    private static final int MAX_OPERATIONS = 60;

    private static final Map<CompiledFunction, Optional<Formula>> COMPILED =
            Collections.synchronizedMap(new WeakHashMap<>());

    private final BoundFunction slopes;
    private final Formula step;
    private final int size;

    /** Every stage after the first, then the slopes of the last two. */
    private final double[] results;

    private final double[] scratch;

    private FusedRungeKutta(OdeSystem system, ErrorNorm norm, BoundFunction slopes, Formula step) {
        super(system, norm);
        this.slopes = slopes;
        this.step = step;
        size = system.size();
        results = new double[(LAST + 2) * size];
        scratch = new double[step.scratchSize()];
    }

    /** A fused stepper where that pays, and otherwise a plain one. */
    static RungeKutta ifSmall(OdeSystem system, ErrorNorm norm) {
        BoundFunction slopes = system.straightLine();
        if (slopes == null || system.lanes() > 1) {
            return new RungeKutta(system, norm);
        }
        return COMPILED.computeIfAbsent(slopes.function(), function -> compile(function, system.meanCount()))
                .<RungeKutta>map(step -> new FusedRungeKutta(system, norm, slopes, step))
                .orElseGet(() -> new RungeKutta(system, norm));
    }

    private static Optional<Formula> compile(CompiledFunction function, int means) {
        int size = function.outputCount();
        if (!function.isAutonomousWithin(MAX_OPERATIONS - size)) {
            return Optional.empty();
        }
        List<Expr> y = ErrorEquations.symbols("from", size);
        List<List<Expr>> k = new ArrayList<>(List.of(ErrorEquations.symbols("slope", size)));
        List<Expr> values = new ArrayList<>();
        List<Expr> stage = y;
        for (int i = 1; i <= LAST; i++) {
            stage = combined(y, Tableau.A[i], k);
            values.addAll(stage);
            k.add(function.at(stage));
        }
        values.addAll(k.get(LAST - 1));
        values.addAll(k.get(LAST));
        List<Expr> results = ErrorEquations.symbols("result", values.size());
        Map<Expr, Expr> assignments = new LinkedHashMap<>();
        for (int i = 0; i < values.size(); i++) {
            assignments.put(results.get(i), values.get(i));
        }
        var norm = new ErrorEquations(means, size);
        assignments.putAll(norm.measure(y, stage, combined(Collections.nCopies(size, Exprs.ZERO), Tableau.ERROR, k)));
        return Optional.of(
                new Formula(assignments, function.coefficients(), List.of(y, k.get(0), norm.scales(), results)));
    }

    private static List<Expr> combined(List<Expr> base, double[] weights, List<List<Expr>> k) {
        List<Expr> sums = new ArrayList<>(base);
        for (int j = 0; j < weights.length; j++) {
            for (int i = 0; i < sums.size(); i++) {
                sums.set(
                        i,
                        add(
                                sums.get(i),
                                mul(weights[j], mul(Exprs.TIME, k.get(j).get(i)))));
            }
        }
        return sums;
    }

    @Override
    public double attempt(double time, double h, double[] y, double[] slope) {
        step.apply(h, slopes.coefficients(), y, slope, norm.scales, results, scratch);
        return norm.ofSums();
    }

    @Override
    public void accept(double[] y, double[] slope, AdjointTape tape) {
        System.arraycopy(results, (LAST - 1) * size, y, 0, size);
        System.arraycopy(results, (LAST + 1) * size, slope, 0, size);
        tape.push(results, LAST * size);
    }

    @Override
    boolean endedAt(double[] y) {
        return Arrays.equals(y, 0, size, results, (LAST - 1) * size, LAST * size);
    }

    @Override
    double stiffness() {
        for (int back = 0; back < 2; back++) {
            System.arraycopy(results, (LAST - 1 - back) * size, stages[LAST - back], 0, size);
            System.arraycopy(results, (LAST + 1 - back) * size, k[LAST - back], 0, size);
        }
        return super.stiffness();
    }
}
