package org.entromatch.network.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A Markov chain over networks. New links, shapes and pushes are proposed from their priors, or reversibly under them,
 * so those priors cancel from the acceptance ratio.
 */
final class NetworkChain {
    private static final double LAG_SD = 0.8;
    private static final int SHAPE_MOVES = 3;
    private static final int KINETIC_MOVES = 2;
    private static final int SWAPS = 3;

    /** All that changes from sweep to sweep. */
    record State(
            TargetGene[] targets,
            double[] evidence,
            int[] lags,
            int[] outDegree,
            int commonLag,
            boolean[][] firstLeads) {}

    private final Setting setting;
    private final EdgePrior prior;
    private final RandomGenerator random;
    private final Regression regression;
    private final boolean perturbed;
    private TargetGene[] targets;
    private double[] evidence;
    /** By regulator: the index of its protein's lag, and how many of its open edges are present. */
    private int[] lags;

    private int[] outDegree;
    /** The lag around which all proteins' lags lie. */
    private int commonLag;

    /**
     * By pair of genes, the earlier first. Only one of the two may be explained by the other's measurement at the end of
     * the same step: otherwise the noise that an edge passes on would also count as evidence for its reverse.
     */
    private boolean[][] firstLeads;

    private double power = 1;

    NetworkChain(Setting setting, EdgePrior prior, RandomGenerator random) {
        this.setting = setting;
        this.prior = prior;
        this.random = random;
        int genes = setting.panel().genes().size();
        regression = new Regression(setting.panel());
        perturbed = setting.panel().isPerturbed();
        targets = new TargetGene[genes];
        evidence = new double[genes];
        lags = new int[genes];
        outDegree = new int[genes];
        firstLeads = new boolean[genes][genes];
        commonLag = 2;
        Arrays.fill(lags, commonLag);
        for (int gene = 0; gene < genes; gene++) {
            targets[gene] = TargetGene.unregulated(setting, gene);
            for (int regulator : prior.required(gene)) {
                targets[gene] = targets[gene].with(newLink(regulator, gene));
            }
            evidence[gene] = regression.logEvidence(targets[gene]);
        }
    }

    /** It shares the chain's arrays. */
    State state() {
        return new State(targets, evidence, lags, outDegree, commonLag, firstLeads);
    }

    void restore(State state) {
        targets = state.targets;
        evidence = state.evidence;
        lags = state.lags;
        outDegree = state.outDegree;
        commonLag = state.commonLag;
        firstLeads = state.firstLeads;
    }

    TargetGene target(int gene) {
        return targets[gene];
    }

    int lag(int gene) {
        return lags[gene];
    }

    Regression regression() {
        return regression;
    }

    double logLikelihood() {
        return Arrays.stream(evidence).sum();
    }

    /** Offers every open edge a change, under the likelihood raised to a power. */
    void sweep(double likelihoodPower) {
        power = likelihoodPower;
        for (int gene = 0; gene < targets.length; gene++) {
            for (int regulator : prior.candidates(gene)) {
                toggle(gene, regulator);
            }
            for (int move = 0; move < SWAPS; move++) {
                swap(gene);
            }
            for (int move = 0; move < SHAPE_MOVES; move++) {
                reshape(gene);
            }
            for (int move = 0; move < KINETIC_MOVES; move++) {
                retune(gene);
            }
            if (perturbed) {
                offer(repushed(targets[gene]), 0);
                if (power == 1) {
                    repushAll(gene);
                }
            }
            relag(gene);
            for (int other = 0; other < gene; other++) {
                changeLead(other, gene);
            }
        }
        moveCommonLag();
    }

    private void toggle(int gene, int regulator) {
        TargetGene target = targets[gene];
        if (target.indexOf(regulator) >= 0) {
            if (offer(
                    perhapsRepushed(target.without(regulator)), -prior.logOdds(regulator, outDegree[regulator] - 1))) {
                outDegree[regulator]--;
            }
        } else if (!isFull(gene)
                && offer(
                        perhapsRepushed(target.with(newLink(regulator, gene))),
                        prior.logOdds(regulator, outDegree[regulator]))) {
            outDegree[regulator]++;
        }
    }

    /** Trades one regulator for another, which passes between rival explanations without going through neither. */
    private void swap(int gene) {
        TargetGene target = targets[gene];
        List<Integer> candidates = prior.candidates(gene);
        if (target.links().isEmpty() || candidates.isEmpty()) {
            return;
        }
        int leaving = target.links().get(random.nextInt(target.links().size())).regulator();
        int coming = candidates.get(random.nextInt(candidates.size()));
        if (target.indexOf(coming) >= 0 || prior.required(gene).contains(leaving)) {
            return;
        }
        double logOdds = prior.logOdds(coming, outDegree[coming]) - prior.logOdds(leaving, outDegree[leaving] - 1);
        if (offer(perhapsRepushed(target.without(leaving).with(newLink(coming, gene))), logOdds)) {
            outDegree[leaving]--;
            outDegree[coming]++;
        }
    }

    private void reshape(int gene) {
        List<Link> links = targets[gene].links();
        if (!links.isEmpty()) {
            Link link = links.get(random.nextInt(links.size()));
            int regulator = link.regulator();
            Link.Shape shape = random.nextInt(5) == 0
                    ? Link.Shape.fromPrior(random)
                    : link.shape().nudged(random);
            offer(targets[gene].with(link(regulator, gene, shape)), 0);
        }
    }

    private void retune(int gene) {
        Kinetics current = targets[gene].kinetics();
        Kinetics proposed = current.nudged(random);
        if (Double.isFinite(proposed.logPrior())) {
            offer(targets[gene].with(proposed, setting), proposed.logPrior() - current.logPrior());
        }
    }

    /** An edge and a push can explain the same change, so they are sometimes changed together. */
    private TargetGene perhapsRepushed(TargetGene target) {
        return perturbed && random.nextBoolean() ? repushed(target) : target;
    }

    private TargetGene repushed(TargetGene target) {
        return target.with(random.nextInt(target.pushes().size()), Push.fromPrior(random));
    }

    /** Given the weights the series are independent, so each accepts or refuses a push of its own. */
    private void repushAll(int gene) {
        TargetGene target = targets[gene];
        double[] weights = regression.weights(target, random::nextGaussian).terms();
        List<Push> pushes = new ArrayList<>(target.pushes());
        pushes.replaceAll(push -> Push.fromPrior(random));
        double[] before = regression.bySeries(target, weights);
        double[] after = regression.bySeries(target.withPushes(pushes), weights);
        for (int series = 0; series < before.length; series++) {
            if (!accepts(after[series] - before[series])) {
                pushes.set(series, target.pushes().get(series));
            }
        }
        if (!pushes.equals(target.pushes())) {
            targets[gene] = target.withPushes(pushes);
            evidence[gene] = regression.logEvidence(targets[gene]);
        }
    }

    private void relag(int regulator) {
        int before = lags[regulator];
        int lag = before + (random.nextBoolean() ? 1 : -1);
        if (lag >= 0 && lag < Protein.LAG_COUNT) {
            lags[regulator] = lag;
            List<Edge> edges = IntStream.range(0, targets.length)
                    .mapToObj(gene -> new Edge(regulator, gene))
                    .toList();
            if (!offerRenewed(edges, logLagPrior(lag, commonLag) - logLagPrior(before, commonLag))) {
                lags[regulator] = before;
            }
        }
    }

    /** Hands the lead to the other gene of a pair, and sometimes turns their one edge round with it. */
    private void changeLead(int first, int second) {
        int kind = random.nextInt(3);
        if (kind == 0) {
            return;
        }
        firstLeads[first][second] ^= true;
        boolean forward = targets[second].indexOf(first) >= 0;
        boolean accepted;
        if (kind == 1 || forward == (targets[first].indexOf(second) >= 0)) {
            accepted = offerRenewed(List.of(new Edge(first, second), new Edge(second, first)), 0);
        } else {
            accepted = forward ? offerReversed(first, second) : offerReversed(second, first);
        }
        firstLeads[first][second] ^= !accepted;
    }

    private boolean offerReversed(int regulator, int gene) {
        if (!prior.candidates(gene).contains(regulator)
                || !prior.candidates(regulator).contains(gene)
                || isFull(regulator)) {
            return false;
        }
        double logOdds = prior.logOdds(gene, outDegree[gene]) - prior.logOdds(regulator, outDegree[regulator] - 1);
        boolean accepted = offer(
                List.of(targets[gene].without(regulator), targets[regulator].with(newLink(gene, regulator))), logOdds);
        if (accepted) {
            outDegree[regulator]--;
            outDegree[gene]++;
        }
        return accepted;
    }

    private boolean isFull(int gene) {
        return targets[gene].links().size() >= prior.required(gene).size() + EdgePrior.MAX_REGULATORS;
    }

    /** Offers those of the edges that are present, each with a target of its own, under the lags and leads of now. */
    private boolean offerRenewed(List<Edge> edges, double logPriorRatio) {
        List<TargetGene> renewed = new ArrayList<>();
        for (Edge edge : edges) {
            TargetGene target = targets[edge.target()];
            int index = target.indexOf(edge.regulator());
            if (index >= 0) {
                renewed.add(target.with(link(
                        edge.regulator(),
                        edge.target(),
                        target.links().get(index).shape())));
            }
        }
        return offer(renewed, logPriorRatio);
    }

    private void moveCommonLag() {
        int proposed = random.nextInt(Protein.LAG_COUNT);
        if (accepts(Arrays.stream(lags)
                .mapToDouble(lag -> logLagPrior(lag, proposed) - logLagPrior(lag, commonLag))
                .sum())) {
            commonLag = proposed;
        }
    }

    private static double logLagPrior(int lag, int common) {
        double total = 0;
        for (int other = 0; other < Protein.LAG_COUNT; other++) {
            total += Math.exp(logCloseness(other, common));
        }
        return logCloseness(lag, common) - Math.log(total);
    }

    private static double logCloseness(int lag, int common) {
        return -0.5 * (lag - common) * (lag - common) / (LAG_SD * LAG_SD);
    }

    private Link newLink(int regulator, int gene) {
        return link(regulator, gene, Link.Shape.fromPrior(random));
    }

    private Link link(int regulator, int gene, Link.Shape shape) {
        boolean leads = (regulator < gene) == firstLeads[Math.min(regulator, gene)][Math.max(regulator, gene)];
        return Link.of(regulator, setting.protein(regulator, lags[regulator], leads), shape);
    }

    private boolean offer(TargetGene proposed, double logPriorRatio) {
        return offer(List.of(proposed), logPriorRatio);
    }

    private boolean offer(List<TargetGene> proposed, double logPriorRatio) {
        double[] values = new double[proposed.size()];
        double logRatio = logPriorRatio;
        for (int i = 0; i < values.length; i++) {
            values[i] = regression.logEvidence(proposed.get(i));
            logRatio += power * (values[i] - evidence[proposed.get(i).gene()]);
        }
        boolean accepted = accepts(logRatio);
        for (int i = 0; accepted && i < values.length; i++) {
            targets[proposed.get(i).gene()] = proposed.get(i);
            evidence[proposed.get(i).gene()] = values[i];
        }
        return accepted;
    }

    private boolean accepts(double logRatio) {
        return -random.nextExponential() < logRatio;
    }
}
