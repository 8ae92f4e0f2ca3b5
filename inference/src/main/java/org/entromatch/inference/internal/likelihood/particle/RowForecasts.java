package org.entromatch.inference.internal.likelihood.particle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.observation.LawSampler;
import org.entromatch.forward.internal.process.Swarm;
import org.entromatch.inference.internal.density.Resampling;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.Observations;
import org.entromatch.inference.internal.likelihood.RowFilter;
import org.jspecify.annotations.Nullable;

/** Listens to a filter, and before each row sends a copy of its particles ahead to see where the measured values rank. */
final class RowForecasts implements ParticleFilter.Listener {
    /** Beyond the simulated values, the tail is exponential with the mean excess of this share of them. */
    private static final double TAIL = 0.05;

    private final Observations cell;
    private final List<Leg> legs;
    private final int size;
    private final ParticleFilter ahead;
    private final LawSampler laws;
    private final BoundFunction read;
    private final double[] state;
    private final RandomGenerator random;
    private final List<RowFilter.FilteredRow> rows = new ArrayList<>();
    private double[] ranks = {};
    private int reached;
    private double total;

    private RowForecasts(Filters filters, Observations cell, List<Leg> legs, int size, long seed) {
        this.cell = cell;
        this.legs = legs;
        this.size = size;
        ahead = filters.newFilter();
        laws = filters.model.laws;
        read = ahead.bind(filters.model.lawArguments());
        state = new double[filters.model.n];
        random = Seeds.stream(seed, 0);
    }

    static List<RowFilter.FilteredRow> of(
            Filters filters, FilterSettings settings, Experiment cell, double[] parameters, long seed) {
        Observations data = Observations.of(cell, true);
        List<Leg> legs = Leg.of(filters.model.prepared, parameters, data.protocol());
        var forecasts = new RowForecasts(filters, data, legs, settings.particles(), seed);
        forecasts.forecast(null);
        ParticleFilter filter = filters.newFilter();
        filter.swarm().limitCost(Anchors.PATIENT);
        filter.track(data, legs, settings, null, new double[0], forecasts, seed);
        while (forecasts.rows.size() < data.rows().size()) {
            forecasts.add(Double.NaN, Double.NaN);
        }
        return forecasts.rows;
    }

    @Override
    public void row(Leg leg, Swarm swarm) {
        double[] logWeights = Arrays.copyOf(swarm.logWeights(), swarm.size());
        double before = total;
        total = Vectors.logSumExp(logWeights);
        boolean alive = Double.isFinite(total);
        add(total - before, alive ? Resampling.effectiveSize(Vectors.shares(logWeights)) : 0);
        if (alive && rows.size() < cell.rows().size()) {
            forecast(swarm);
        }
    }

    private void add(double loglik, double effectiveParticles) {
        rows.add(new RowFilter.FilteredRow(ranks, loglik, effectiveParticles));
        ranks = new double[ranks.length];
        Arrays.fill(ranks, Double.NaN);
    }

    private void forecast(@Nullable Swarm from) {
        int first = reached;
        do {
            reached++;
        } while (legs.get(reached).kind() != Leg.Kind.ROW);
        ahead.forecast(legs.subList(first, reached + 1), from, size, random);
        Leg leg = legs.get(reached);
        Swarm swarm = ahead.swarm();
        List<double[]> arguments = IntStream.range(0, size)
                .filter(swarm::isAlive)
                .mapToObj(particle -> {
                    double[] own = new double[read.outputCount()];
                    read.apply(leg.from(), swarm.take(particle, state), own);
                    return own;
                })
                .toList();
        MeasuredRow row = cell.at(leg.index());
        ranks = IntStream.range(0, row.values().length)
                .mapToDouble(i -> row.has(i) && !row.censoring()[i].isLimit() && !arguments.isEmpty()
                        ? rank(
                                row.values()[i],
                                arguments.stream()
                                        .mapToDouble(own -> laws.sample(i, own, random))
                                        .sorted()
                                        .toArray())
                        : Double.NaN)
                .toArray();
    }

    private double rank(double value, double[] sorted) {
        int count = sorted.length;
        long below = Arrays.stream(sorted).filter(each -> each < value).count();
        long above = Arrays.stream(sorted).filter(each -> each > value).count();
        if (below < count && above < count) {
            return (below + random.nextDouble() * (count + 1 - below - above)) / (count + 1);
        }
        int tail = (int) Math.ceil(TAIL * count);
        double[] outwards = IntStream.range(0, count)
                .mapToDouble(k -> below == count ? sorted[count - 1 - k] : -sorted[k])
                .toArray();
        double excess = StatUtils.mean(outwards, 0, tail) - outwards[Math.min(count - 1, tail)];
        double beyond = (below == count ? value : -value) - outwards[0];
        double chance = Math.max(1e-15, (excess > 0 ? Math.exp(-beyond / excess) : random.nextDouble()) / (count + 1));
        return below == count ? 1 - chance : chance;
    }
}
