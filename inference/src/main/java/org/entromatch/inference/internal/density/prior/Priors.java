package org.entromatch.inference.internal.density.prior;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.forward.internal.prior.Prior;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Reference;
import org.jspecify.annotations.Nullable;

/**
 * The joint prior of the estimated parameters. A position is a point of unconstrained space. Most parameters are
 * independent, and each has its own coordinate. One whose prior has estimated arguments is a {@link PooledPrior}.
 */
public final class Priors implements Reference {
    /** The share of each tail that starting points avoid: solves are slow there, and optima rare. */
    private static final double FRINGE = 0.01;

    private final List<ParameterPrior> each;

    /** By index, each after its parents. */
    private final Map<Integer, PooledPrior> pooled;

    public Priors(List<ParameterPrior> each) {
        this(each, Map.of());
    }

    private Priors(List<ParameterPrior> each, Map<Integer, PooledPrior> pooled) {
        this.each = each;
        this.pooled = pooled;
    }

    public static Priors of(List<Network.Parameter> estimated) {
        List<Prior> written = estimated.stream()
                .map(each -> Objects.requireNonNull(each.prior()))
                .toList();
        List<ParameterPrior> each = IntStream.range(0, written.size())
                .mapToObj(i -> ParameterPrior.of(estimated.get(i).name(), written.get(i)))
                .toList();
        List<Expr> symbols =
                estimated.stream().map(parameter -> symbol(parameter.name())).toList();
        Map<Integer, PooledPrior> waiting = new TreeMap<>();
        IntStream.range(0, each.size())
                .filter(i -> written.get(i).isHierarchical())
                .forEach(i -> waiting.put(i, PooledPrior.of(written.get(i), each.get(i), symbols)));
        Map<Integer, PooledPrior> ordered = new LinkedHashMap<>();
        // The model's reader has refused any circle.
        while (!waiting.isEmpty()) {
            waiting.forEach((i, prior) -> {
                if (Arrays.stream(prior.parents()).noneMatch(waiting::containsKey)) {
                    ordered.put(i, prior);
                }
            });
            waiting.keySet().removeAll(ordered.keySet());
        }
        return new Priors(each, ordered);
    }

    /** Each parameter's own prior; for one that {@link #isPooled}, that at the model's own values. */
    public List<ParameterPrior> each() {
        return each;
    }

    public boolean isPooled(int parameter) {
        return pooled.containsKey(parameter);
    }

    public boolean isHierarchical() {
        return !pooled.isEmpty();
    }

    /**
     * The same prior in coordinates that suit what the data say of each pooled parameter.
     *
     * @param data from the index to h and p of a {@link PooledPrior}
     */
    public Priors given(IntFunction<double[]> data) {
        Map<Integer, PooledPrior> changed = new LinkedHashMap<>(pooled);
        changed.replaceAll((i, prior) -> {
            double[] terms = data.apply(i);
            return prior.given(terms[0], terms[1]);
        });
        return new Priors(each, changed);
    }

    /** The same prior in coordinates that each decide one parameter alone. */
    public Priors separate() {
        return given(i -> new double[] {0, Double.NaN});
    }

    @Override
    public int dimension() {
        return each.size();
    }

    /** The parameters as written. */
    public double[] constrain(double[] position) {
        double[] parameters = new double[position.length];
        Arrays.setAll(parameters, i -> each.get(i).constrain(position[i]));
        pooled.forEach((i, prior) -> parameters[i] = prior.at(position[i], parameters)[PooledPrior.VALUE]);
        return parameters;
    }

    /** The position of some parameters. A value on or beyond a bound is moved just inside. */
    public double[] unconstrain(double[] parameters) {
        double[] position = new double[parameters.length];
        Arrays.setAll(position, i -> {
            ParameterPrior prior = each.get(i);
            double u = prior.unconstrain(parameters[i]);
            return Double.isFinite(u)
                    ? u
                    : prior.unconstrainedQuantile(prior.cdf(parameters[i]) < 0.5 ? FRINGE : 1 - FRINGE);
        });
        pooled.forEach((i, prior) -> {
            double u = prior.unconstrain(parameters[i], parameters);
            position[i] = Double.isFinite(u) ? u : 0;
        });
        return position;
    }

    /** A position drawn from the prior. */
    @Override
    public double[] draw(RandomGenerator random) {
        return drawWithin(0, random);
    }

    /** A position drawn from the central 98 % of each prior. */
    public double[] drawStart(RandomGenerator random) {
        return drawWithin(FRINGE, random);
    }

    /** The normalised log density of a position. */
    @Override
    public double at(double[] position, double @Nullable [] gradientOut) {
        return logDensity(position, gradientOut, true);
    }

    /**
     * Without the Jacobian, this is the density on each prior's own scale. A pooled parameter always keeps its Jacobian,
     * since its own density has no bound as its group's spread goes to zero.
     */
    public double logDensity(double[] position, double @Nullable [] gradientOut, boolean jacobian) {
        double[] parameters = isHierarchical() ? constrain(position) : position;
        double total = 0;
        for (int i = 0; i < position.length; i++) {
            PooledPrior prior = pooled.get(i);
            total += prior == null
                    ? each.get(i).logDensityAt(position[i], jacobian)
                    : prior.at(position[i], parameters)[PooledPrior.LOG_DENSITY];
        }
        if (gradientOut != null) {
            gradient(position, new double[position.length], 1, jacobian, gradientOut);
        }
        return Double.isFinite(total) ? total : Double.NEGATIVE_INFINITY;
    }

    /**
     * Sets the gradient by the position of a function plus a multiple of {@link #logDensity}.
     *
     * @param byParameter the function's gradient by the parameters, which is overwritten
     */
    public void gradient(double[] position, double[] byParameter, double weight, boolean jacobian, double[] out) {
        if (isHierarchical()) {
            double[] parameters = constrain(position);
            List<Map.Entry<Integer, PooledPrior>> reversed = new ArrayList<>(pooled.entrySet());
            Collections.reverse(reversed);
            for (Map.Entry<Integer, PooledPrior> entry : reversed) {
                int i = entry.getKey();
                double[] weights = {byParameter[i], weight};
                double[][] derivatives = entry.getValue().derivatives(position[i], parameters);
                out[i] = Vectors.dot(weights, derivatives[0]);
                for (int p = 1; p < derivatives.length; p++) {
                    byParameter[entry.getValue().parents()[p - 1]] += Vectors.dot(weights, derivatives[p]);
                }
            }
        }
        for (int i = 0; i < position.length; i++) {
            if (!isPooled(i)) {
                double slope = byParameter[i] * each.get(i).stretch(position[i]);
                out[i] = weight > 0 ? weight * each.get(i).slopeAt(position[i], jacobian) + slope : slope;
            }
        }
    }

    /** A gradient by the parameters, as one by the position. */
    public double[] byPosition(double[] position, double[] byParameter) {
        double[] out = new double[position.length];
        gradient(position, byParameter.clone(), 0, false, out);
        return out;
    }

    /** The inverse of {@link #byPosition}. */
    public double[] byParameter(double[] position, double[] byPosition) {
        double[] out = new double[position.length];
        Arrays.setAll(out, i -> isPooled(i) ? 0 : byPosition[i] / each.get(i).stretch(position[i]));
        double[] parameters = constrain(position);
        pooled.forEach((i, prior) -> {
            double[][] derivatives = prior.derivatives(position[i], parameters);
            double total = byPosition[i] / derivatives[0][PooledPrior.VALUE];
            out[i] += total;
            for (int p = 1; p < derivatives.length; p++) {
                out[prior.parents()[p - 1]] -= total * derivatives[p][PooledPrior.VALUE];
            }
        });
        return out;
    }

    /** Each parameter's sd under a Gaussian of positions, to first order. */
    public double[] sds(Gaussian gaussian) {
        return IntStream.range(0, dimension())
                .mapToObj(i -> gaussian.whitenGradient(byPosition(gaussian.mean(), Vectors.unit(dimension(), i))))
                .mapToDouble(row -> Math.sqrt(Vectors.dot(row, row)))
                .toArray();
    }

    private double[] drawWithin(double fringe, RandomGenerator random) {
        double[] levels = DoubleStream.generate(() -> random.nextDouble(fringe, 1 - fringe))
                .limit(dimension())
                .toArray();
        double[] position = new double[levels.length];
        Arrays.setAll(position, i -> isPooled(i) ? 0 : each.get(i).unconstrainedQuantile(levels[i]));
        double[] parameters = constrain(position);
        pooled.forEach((i, prior) -> {
            parameters[i] = prior.conditional(parameters)
                    .map(own -> own.quantile(levels[i]))
                    .orElse(Double.NaN);
            double u = prior.unconstrain(parameters[i], parameters);
            position[i] = Double.isFinite(u) ? u : 0;
        });
        return position;
    }
}
