package org.entromatch.inference.internal.likelihood.mixture;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.max;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Packed;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.mixture.GaussianMixture;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.ExactMethod;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.Observations;
import org.jspecify.annotations.Nullable;

/** Snapshots under a {@link GaussianMixture}: each cell has the average of the components' densities. */
public final class MixtureLikelihood extends ExactLikelihood {
    public static final ExactMethod METHOD = new ExactMethod() {
        @Override
        public Method name() {
            return Method.MIXTURE;
        }

        @Override
        public Optional<String> obstacle(Network network, TimeCourses data) {
            return ExactMethod.needsCells(data)
                    .or(() -> network.isRandom() && network.watchesState()
                            ? Optional.of(Dynamics.WATCHES_STATE + ". Use `method(particle)`")
                            : Optional.empty())
                    .or(() -> data.design() == Design.TRACKED
                            ? Optional.of("it serves snapshots, and these cells are tracked. Use `method(particle)`")
                            : network.isRandom()
                                    ? Optional.empty()
                                    : Optional.of("the model has no noise, so `method(ode)` is exact"));
        }

        @Override
        public Tunable prepare(Dynamics guide, Solver solver) {
            List<Observable> observables = guide.model().network().observables();
            CompiledFunction read = guide.compile(closure -> {
                List<Expr> packed = GaussianMaps.of(
                        closure, observables.stream().map(Observable::signal).toList());
                for (int i = 0; i < observables.size(); i++) {
                    int at = Packed.index(observables.size(), i, i);
                    packed.set(
                            at,
                            add(
                                    packed.get(at),
                                    max(
                                            Exprs.ZERO,
                                            closure.average(observables.get(i).errorVariance()))));
                }
                return packed;
            });
            var mixture = new GaussianMixture(guide);
            return (data, anchors, runner) -> {
                int components = solver.components() > 0
                        ? solver.components()
                        : anchors.precise() ? PRECISE_COMPONENTS : FIRST_COMPONENTS;
                var first = new MixtureLikelihood(
                                new Parts(mixture, read, solver.components() > 0, runner),
                                data,
                                mixture.resolution(
                                        components, FIRST_SPLITS * Math.cbrt((double) components / FIRST_COMPONENTS)))
                        .within(anchors);
                // A fit's first anchor is only its guide's optimum, where the data say little about the splits.
                return anchors.precise() ? first.tunedAt(anchors) : first;
            };
        }
    };

    private static final int FIRST_COMPONENTS = 256;
    private static final int PRECISE_COMPONENTS = 2048;
    private static final double FIRST_SPLITS = 8;
    private static final int MAX_SPLITS = 100;

    private final Parts parts;
    private final TimeCourses data;
    private final List<Observations> experiments;
    private final GaussianMixture.Resolution resolution;

    /**
     * What all settings share.
     *
     * @param given whether the user chose the components, which then stay
     */
    private record Parts(GaussianMixture mixture, CompiledFunction read, boolean given, TaskRunner runner) {}

    private MixtureLikelihood(Parts parts, TimeCourses data, GaussianMixture.Resolution resolution) {
        super(parts.mixture.dynamics().model());
        this.parts = parts;
        this.data = data;
        this.resolution = resolution;
        experiments = Observations.of(data);
    }

    @Override
    public Method method() {
        return Method.MIXTURE;
    }

    @Override
    public String settings() {
        return resolution.components() + " components";
    }

    @Override
    public double cost() {
        int size =
                Packed.size(parts.mixture.dynamics().model().network().states().size());
        return resolution.components()
                * experiments.stream()
                        .mapToDouble(each -> 50.0 * size * (each.rows().size() + resolution.splits() + 20)
                                + each.rows().stream()
                                        .flatMap(List::stream)
                                        .mapToDouble(row -> row.isCensored() ? 300 : 10)
                                        .sum())
                        .sum();
    }

    @Override
    public double error() {
        return Double.NaN;
    }

    @Override
    public boolean hasGradient() {
        return true;
    }

    /** Too few splits leave the closure's error, and too many leave gaps between the components. The data choose. */
    @Override
    public ExactLikelihood tunedAt(Anchors anchors) {
        MixtureLikelihood best = within(anchors);
        double highest = value(anchors.centre(), null);
        for (double factor : new double[] {2, 0.5}) {
            while (best.resolution.splits() * factor < MAX_SPLITS
                    && (factor > 1 || best.resolution.splits() <= resolution.splits())) {
                MixtureLikelihood other = best.scaled(1, factor);
                double value = other.newEvaluator().at(anchors.centre(), null);
                if (!(value > highest)) {
                    break;
                }
                best = other;
                highest = value;
            }
        }
        return best;
    }

    private MixtureLikelihood scaled(int components, double splits) {
        return new MixtureLikelihood(
                parts,
                data,
                parts.mixture.resolution(components * resolution.components(), splits * resolution.splits()));
    }

    private MixtureLikelihood within(Anchors anchors) {
        if (cost() > anchors.maxCost()) {
            throw new TooExpensive(
                    "`method(mixture)` would take too long here. Ask for fewer `components()`, or use `method(em)`.");
        }
        return this;
    }

    @Override
    public ExactLikelihood finer() {
        return parts.given ? this : scaled(2, Math.cbrt(2));
    }

    @Override
    public Optional<Function<TimeCourses, Likelihood>> approximation() {
        return Optional.of(other -> new MixtureLikelihood(parts, other, resolution));
    }

    @Override
    public double[] terms(double[] parameters) {
        return Observations.pointwise(
                data,
                experiments,
                experiments.stream().map(each -> terms(each, parameters, null)).toList());
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        if (gradientOut != null) {
            Arrays.fill(gradientOut, 0);
        }
        return finite(
                experiments.stream()
                        .mapToDouble(each -> each.total(terms(each, parameters, gradientOut)))
                        .sum(),
                gradientOut,
                "no component of the mixture can give some row");
    }

    private double[][] terms(Observations experiment, double[] parameters, double @Nullable [] gradient) {
        parts.runner.poll();
        GaussianMixture.Solution solution = parts.mixture.solve(
                resolution, parts.read, parameters, experiment.protocol(), gradient != null, parts.runner);
        double[][][] values = solution.values();
        double[][][] adjoints =
                new double[gradient == null ? 0 : values.length][resolution.components()][parts.read.outputCount()];
        List<Observable> observables =
                parts.mixture.dynamics().model().network().observables();
        double[][] terms = parts.runner
                .map(values.length, stop -> new MixtureScore(
                                observables,
                                experiment.protocol().times()[stop],
                                values[stop],
                                gradient == null ? null : adjoints[stop])
                        .score(experiment.rows().get(stop)))
                .toArray(double[][]::new);
        if (gradient != null) {
            solution.addGradient(adjoints, gradient);
        }
        return terms;
    }
}
