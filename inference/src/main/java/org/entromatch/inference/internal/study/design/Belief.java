package org.entromatch.inference.internal.study.design;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Seeds;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.analysis.parameters.Derived;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.run.Run;

/**
 * What is known before the experiment.
 *
 * @param points the positions, in unconstrained space, over which a plan is averaged
 * @param precision in that space
 * @param values the parameters that stand for them all
 */
public record Belief(Network network, Priors priors, List<double[]> points, DMatrixRMaj precision, double[] values) {
    private static final int DRAWS = 12;
    private static final int FOR_THE_SPREAD = 8000;

    /** The model's own values, and the spread of its priors. */
    public static Belief ofPriors(Network network) {
        if (network.estimated().isEmpty()) {
            throw new InputException(
                    "the model has nothing to estimate. Give a parameter a prior, as in 'param k = 2 ~ lognormal(0, 1)'.");
        }
        Priors priors = Priors.of(network.estimated());
        double[] values = network.estimated().stream()
                .mapToDouble(Network.Parameter::value)
                .toArray();
        RandomGenerator random = Seeds.stream(0, 0);
        DMatrixRMaj covariance = covariance(
                Stream.generate(() -> priors.draw(random)).limit(FOR_THE_SPREAD).toList());
        // Chance correlations would show in what stays open.
        Arrays.setAll(
                covariance.data,
                at -> priors.isHierarchical() || at % (values.length + 1) == 0 ? covariance.data[at] : 0);
        return new Belief(network, priors, List.of(priors.unconstrain(values)), inverse(covariance), values);
    }

    public static Belief ofPosterior(Run run) {
        if (run.draws().isEmpty()) {
            throw new InputException(
                    "the run has no draws, so nothing says how much is known. Fit again without `sampler(none)`.");
        }
        Network network = run.problem().network();
        Priors priors = Priors.of(network.estimated());
        return new Belief(
                network,
                priors,
                Draw.values(Draw.thinned(run, DRAWS)).stream()
                        .map(priors::unconstrain)
                        .toList(),
                inverse(covariance(
                        run.draws().pooled().stream().map(priors::unconstrain).toList())),
                run.estimates().stream().mapToDouble(Estimate::q50).toArray());
    }

    private static DMatrixRMaj covariance(List<double[]> positions) {
        DMatrixRMaj covariance = Matrices.scatter(positions);
        CommonOps_DDRM.divide(covariance, positions.size() - 1.0);
        return covariance;
    }

    private static DMatrixRMaj inverse(DMatrixRMaj covariance) {
        if (!CommonOps_DDRM.invertSPD(covariance, covariance)) {
            throw new InputException("the draws are too few to say how much is known. Fit again with more `draws()`.");
        }
        return covariance;
    }

    List<String> names() {
        return network.estimated().stream().map(Network.Parameter::name).toList();
    }

    /** The estimated parameters, and the named expressions of parameters alone, each as a function of the former. */
    Map<String, Expr> quantities() {
        Map<String, Expr> quantities = new LinkedHashMap<>();
        names().forEach(name -> quantities.put(name, Exprs.symbol(name)));
        Derived.definitions(network).forEach(each -> quantities.put(each.name(), each.value()));
        return quantities;
    }

    double value(Expr quantity, double[] parameters) {
        return Graphs.evaluate(quantity, symbol -> parameters[names().indexOf(symbol.name())]);
    }

    /** The slopes of some quantities by the position. */
    DMatrixRMaj slopes(List<Expr> quantities, double[] position) {
        var differentiator = new Differentiator();
        double[] parameters = priors.constrain(position);
        return new DMatrixRMaj(quantities.stream()
                .map(quantity -> priors.byPosition(
                        position,
                        names().stream()
                                .mapToDouble(name ->
                                        value(differentiator.derivative(quantity, Exprs.symbol(name)), parameters))
                                .toArray()))
                .toArray(double[][]::new));
    }
}
