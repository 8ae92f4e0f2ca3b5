package org.entromatch.network.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Counts;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.work.Shares;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.jspecify.annotations.Nullable;

/** From time courses to a posterior over networks: smooths each gene, samples the wiring, and fits the best one. */
public final class NetworkSearch {
    public static final int CHAINS = 8;

    private static final int MIN_SWEEPS = 200;
    private static final int MAX_SWEEPS = 1500;
    /** Rows filtered by one chain, beyond which a large problem gets fewer sweeps. */
    private static final double ROW_BUDGET = 3e8;
    /** The filter's runs for one gene in one sweep, besides those that try an edge. */
    private static final int OTHER_MOVES = 14;

    private static final int SMOOTHING_SWEEPS = 100;
    private static final int SMOOTHING_DRAWS = 20;
    private static final int FITTING_SWEEPS = 300;

    private static final double LARGE_ERROR = 0.1;

    /**
     * What the user says.
     *
     * @param known true for an edge that is present, false for one that is absent
     * @param regulators how many a gene is expected to have, before the data are seen; null for the usual number
     * @param sweeps of each chain after its warm-up; null to suit the size of the problem
     */
    public record Options(
            Perturbations experiment, Map<Edge, Boolean> known, @Nullable Double regulators, @Nullable Integer sweeps) {
        public Options {
            if (regulators != null && !(regulators > 0 && Double.isFinite(regulators))) {
                throw new InputException("`regulators()` must be above 0, not " + Numbers.exact(regulators));
            }
            if (sweeps != null) {
                Counts.checked("sweeps", sweeps, 10, Counts.MAX_ITERATIONS);
            }
        }
    }

    /** Draws of each gene's course. */
    private record Smoothings(List<List<Course>> byGene) {}

    private record Best(double logLikelihood, List<Equation> equations) {}

    private final GenePanel panel;
    private final int genes;
    private final Work work;
    private final List<String> warnings = new ArrayList<>();

    private NetworkSearch(GenePanel panel, Work work) {
        this.panel = panel;
        this.work = work;
        genes = panel.genes().size();
    }

    public static Reconstruction run(TimeCourses data, Options options, Work work) {
        var search = new NetworkSearch(GenePanel.of(data, options.experiment()), work);
        var prior = new EdgePrior(
                search.genes,
                search.withoutConstantGenes(options.known()),
                options.regulators() == null ? EdgePrior.usualRegulators(search.genes) : options.regulators());
        int sweeps = options.sweeps() == null ? search.affordableSweeps() : options.sweeps();
        Setting setting = search.smoothed();
        List<EdgeEstimate> edges =
                search.sample(setting, prior, sweeps, options.known().keySet());
        search.warnOfLimits(edges, sweeps);
        List<Equation> best = search.fit(setting, edges);
        var model = new ModelWriter(search.panel, best, data.design());
        return new Reconstruction(
                data.observables(), edges, sweeps, model.text(), model.data(data), List.copyOf(search.warnings), null);
    }

    private Map<Edge, Boolean> withoutConstantGenes(Map<Edge, Boolean> known) {
        if (panel.profiles().stream().filter(GeneProfile::varies).count() < 2) {
            throw new InputException("a network needs at least two genes whose measurements vary");
        }
        Map<Edge, Boolean> all = new HashMap<>(known);
        for (int gene = 0; gene < genes; gene++) {
            if (!panel.profiles().get(gene).varies()) {
                warnings.add("the measurements of " + panel.genes().get(gene)
                        + " never vary, so no edge of it is looked for.");
                for (int other = 0; other < genes; other++) {
                    all.putIfAbsent(new Edge(gene, other), false);
                    all.putIfAbsent(new Edge(other, gene), false);
                }
            }
        }
        return all;
    }

    private int affordableSweeps() {
        double rowsPerSweep = (double) panel.rows() * genes * (genes + OTHER_MOVES);
        return (int) Math.max(MIN_SWEEPS, Math.min(MAX_SWEEPS, ROW_BUDGET / rowsPerSweep));
    }

    /**
     * Each gene is smoothed by its own measurements alone, so that no guess at the wiring feeds back into the evidence
     * for it. The second pass takes the size of the noise from the first pass's levels.
     */
    private Setting smoothed() {
        var setting = new Setting(
                panel, panel.profiles().stream().map(Course::measured).toList());
        for (int pass = 0; pass < 2; pass++) {
            RandomGenerator stream = work.part(0).random(pass);
            var run = new Sweeps(setting, EdgePrior.exactly(genes, Set.of()), SMOOTHING_SWEEPS, 2 * SMOOTHING_DRAWS);
            var none = new Smoothings(
                    Stream.<List<Course>>generate(ArrayList::new).limit(genes).toList());
            Course[] courses = work.in("smoothing " + pass)
                    .once(
                            Course[].class,
                            own ->
                                    run
                                            .run(stream, Smoothings.class, none, this::smooth, own, done -> {})
                                            .byGene
                                            .stream()
                                            .map(Course::pooled)
                                            .toArray(Course[]::new));
            setting = new Setting(panel, List.of(courses));
        }
        return setting;
    }

    private Smoothings smooth(int sweep, NetworkChain chain, RandomGenerator random, Smoothings draws) {
        for (int gene = 0; sweep % 2 == 1 && gene < genes; gene++) {
            TargetGene target = chain.target(gene);
            Regression regression = chain.regression();
            draws.byGene.get(gene).add(regression.smooth(target, regression.weights(target, random::nextGaussian)));
        }
        return draws;
    }

    private List<EdgeEstimate> sample(Setting setting, EdgePrior prior, int sweeps, Set<Edge> known) {
        var run = new Sweeps(setting, prior, sweeps / 3, sweeps);
        var progress = new Shares(work.progress(), "networks", CHAINS, run.total());
        BiFunction<Integer, Work, Tally> task = (index, own) -> run.run(
                work.part(1).random(index),
                Tally.class,
                Tally.empty(genes, sweeps),
                (sweep, chain, random, tally) -> tally.add(chain, panel, random),
                own,
                done -> progress.reach(index, done));
        List<Tally> tallies = work.in("chains").each(CHAINS, Tally.class, task, progress::finish);
        return IntStream.range(0, genes * genes)
                .mapToObj(pair -> new Edge(pair / genes, pair % genes))
                .filter(edge -> edge.regulator() != edge.target())
                .map(edge -> Tally.estimate(tallies, edge, known.contains(edge)))
                .sorted(Comparator.comparingDouble(EdgeEstimate::probability).reversed())
                .toList();
    }

    private void warnOfLimits(List<EdgeEstimate> edges, int sweeps) {
        long unsettled =
                edges.stream().filter(edge -> edge.error() > LARGE_ERROR).count();
        if (unsettled > 0) {
            warnings.add("the chains disagree on " + unsettled + (unsettled == 1 ? " edge" : " edges")
                    + ", where probability_se is above " + LARGE_ERROR + ". Try `sweeps(" + 4L * sweeps + ")`.");
        }
        double[] regulators = new double[genes];
        edges.stream()
                .filter(edge -> !edge.known())
                .forEach(edge -> regulators[edge.edge().target()] += edge.probability());
        for (int gene = 0; gene < genes; gene++) {
            if (regulators[gene] > EdgePrior.MAX_REGULATORS - 0.5) {
                warnings.add(panel.genes().get(gene) + " is at the limit of " + EdgePrior.MAX_REGULATORS
                        + " regulators. It has more, or something that the model lacks drives it.");
            }
        }
    }

    /** The most likely state that a chain meets on the network of the likely edges. */
    private List<Equation> fit(Setting setting, List<EdgeEstimate> edges) {
        Set<Edge> likely = edges.stream()
                .filter(EdgeEstimate::isLikely)
                .map(EdgeEstimate::edge)
                .collect(Collectors.toSet());
        var run = new Sweeps(setting, EdgePrior.exactly(genes, likely), FITTING_SWEEPS, FITTING_SWEEPS);
        List<Equation> best = work.in("best")
                .once(
                        Best.class,
                        own -> run.run(
                                work.part(2).random(0),
                                Best.class,
                                new Best(Double.NEGATIVE_INFINITY, List.of()),
                                (sweep, chain, random, soFar) -> better(soFar, chain),
                                own,
                                done -> work.progress().report("best network", done, run.total())))
                .equations;
        if (best.isEmpty()) {
            throw new NumericalException(
                    "no network gives the data a finite likelihood. Look for a stray value, far from all others.");
        }
        return best;
    }

    private Best better(Best soFar, NetworkChain chain) {
        if (!(chain.logLikelihood() > soFar.logLikelihood)) {
            return soFar;
        }
        return new Best(
                chain.logLikelihood(),
                IntStream.range(0, genes)
                        .mapToObj(gene -> new Equation(
                                chain.target(gene),
                                chain.regression().weights(chain.target(gene), () -> 0),
                                Protein.lag(chain.lag(gene))))
                        .toList());
    }
}
