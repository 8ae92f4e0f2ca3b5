package org.entromatch.inference.internal.likelihood.projection;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.master.CompoundPoisson;
import org.entromatch.forward.internal.master.Monomolecular;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.Observations;
import org.jspecify.annotations.Nullable;

/** The likelihood of counts in a {@link Monomolecular} network at rest, whose master equation needs no projection. */
final class CompoundLikelihood extends ExactLikelihood {
    /** The spacing of the ages at a fineness of one. */
    private static final double AGE_SPACING = 0.35;

    private static final double FINER = 0.7;
    private static final int MAX_REFINEMENTS = 12;

    private final Source source;
    private final double fineness;
    private final double[] centre;
    private final double error;
    private final Readings readings;

    /** By experiment and stop. */
    private final List<List<SeenCounts>> stops;

    private final double cost;
    private final int ages;

    /** The species are by observable. */
    private record Source(Monomolecular network, int[] species, ProjectedData data) {}

    /** At its first settings, which are yet to be tuned. Empty unless the data are counts of cells at rest. */
    static Optional<CompoundLikelihood> of(Monomolecular network, ProjectedData data, double[] centre) {
        return SeenCounts.species(data.measuring)
                .filter(species -> !data.tracked
                        && data.protocols.stream()
                                .allMatch(each -> network.restsThrough(Leg.of(data.equation.model(), centre, each)))
                        && data.experiments.stream()
                                .flatMap(each -> each.rows().stream())
                                .flatMap(List::stream)
                                .allMatch(SeenCounts::areCounts))
                .map(species -> new CompoundLikelihood(new Source(network, species, data), 1, centre, 0));
    }

    private CompoundLikelihood(Source source, double fineness, double[] centre, double error) {
        super(source.data.equation.model());
        this.source = source;
        this.fineness = fineness;
        this.centre = centre;
        this.error = error;
        readings = source.data.readingsByInputs(fineness);
        stops = readings.series.stream()
                .map(series -> series.stops().stream()
                        .map(stop -> new SeenCounts(source.data.measuring, source.species, readings, stop))
                        .toList())
                .toList();
        double work = 0;
        int most = 0;
        for (int i = 0; i < stops.size(); i++) {
            CompoundPoisson counts = counts(i, centre);
            work += counts.work()
                    + stops.get(i).stream()
                            .mapToDouble(stop -> stop.work(counts))
                            .sum();
            most = Math.max(most, counts.ages());
        }
        cost = work;
        ages = most;
    }

    private CompoundPoisson counts(int experiment, double[] parameters) {
        return source.network.counts(
                Leg.of(source.data.equation.model(), parameters, source.data.protocols.get(experiment)),
                AGE_SPACING * fineness);
    }

    @Override
    public Method method() {
        return Method.FSP;
    }

    @Override
    public String settings() {
        return "compound Poisson, on " + ages + " nodes";
    }

    @Override
    public double cost() {
        return cost;
    }

    @Override
    public double error() {
        return error;
    }

    @Override
    public boolean hasGradient() {
        return true;
    }

    @Override
    public CompoundLikelihood finer() {
        return new CompoundLikelihood(source, FINER * fineness, centre, error);
    }

    @Override
    public ExactLikelihood tunedAt(Anchors anchors) {
        CompoundLikelihood current = this;
        for (int round = 0; round < MAX_REFINEMENTS; round++) {
            CompoundLikelihood finer = current.finer();
            double change = 0;
            for (double[] point : anchors.points()) {
                try {
                    double own = Math.abs(finer.sum(point, 1, List.of()) - current.sum(point, 1, List.of()));
                    change = own > change ? own : change;
                } catch (NumericalException farOut) {
                    // Whether the posterior reaches that far shows when it is sampled.
                }
            }
            if (change <= source.data.tolerance(anchors)) {
                return new CompoundLikelihood(
                        source, (anchors.precise() ? finer : current).fineness, anchors.centre(), change);
            }
            current = finer;
        }
        throw new NumericalException("the master equation's value does not settle under finer settings");
    }

    /** It fills in each experiment's terms, if there is room for them. */
    private double sum(double[] parameters, double largestShare, List<double[][]> terms) {
        double[] logs = new double[readings.all.size()];
        double total = 0;
        for (int i = 0; i < stops.size(); i++) {
            source.data.runner.poll();
            CompoundPoisson counts = counts(i, parameters);
            Readings.Series series = readings.series.get(i);
            for (int stop = 0; stop < stops.get(i).size(); stop++) {
                stops.get(i).get(stop).score(counts, parameters, largestShare, logs);
                total += series.stops().get(stop).total(logs);
                if (!terms.isEmpty()) {
                    series.fill(terms.get(i), stop, logs);
                }
            }
        }
        return Double.isFinite(total) ? total : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double[] terms(double[] parameters) {
        List<double[][]> terms =
                source.data.experiments.stream().map(Observations::newTerms).toList();
        finite(sum(parameters, 1, terms), null, MasterLikelihood.IMPOSSIBLE);
        return source.data.pointwise(terms);
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        double value = sum(parameters, 1, List.of());
        if (gradientOut != null && Double.isFinite(value)) {
            // The formula goes on smoothly past a share of one, so it has a slope there too.
            Arrays.setAll(
                    gradientOut,
                    i -> MasterLikelihood.slope(
                            point -> sum(point, Double.POSITIVE_INFINITY, List.of()), parameters, i));
        }
        return finite(value, gradientOut, MasterLikelihood.IMPOSSIBLE);
    }
}
