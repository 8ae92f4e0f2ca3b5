package org.entromatch.inference;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.entromatch.datasets.Dataset;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.store.job.NetworkJob;
import org.entromatch.inference.result.Regulation;
import org.entromatch.network.internal.Edge;
import org.entromatch.network.internal.EdgeRanking;
import org.entromatch.network.internal.EdgeTable;
import org.entromatch.network.internal.NetworkOutput;
import org.entromatch.network.internal.NetworkSearch;
import org.entromatch.network.internal.Perturbations;
import org.entromatch.network.internal.Reconstruction;
import org.jspecify.annotations.Nullable;

/** Which gene regulates which: every ordered pair of different genes, the most probable first. */
public final class Wiring extends Result<Regulation> {
    private final Reconstruction network;

    private Wiring(Reconstruction network, List<String> warnings) {
        super(
                NetworkOutput.edges(network).stream()
                        .map(edge -> new Regulation(
                                network.regulator(edge),
                                network.target(edge),
                                edge.probability(),
                                edge.sign(),
                                edge.strength(),
                                edge.error(),
                                edge.signProbability()))
                        .toList(),
                csv -> NetworkOutput.writeEdges(network, csv),
                NetworkOutput.text(network),
                Stream.concat(warnings.stream(), network.warnings().stream()).toList());
        this.network = network;
    }

    /** Infers the network from data that were read without a model, so that each gene is an observable. */
    public static Job<Wiring> job(Dataset data, Options options) {
        List<String> genes = data.courses().observables();
        List<String> warnings = new ArrayList<>();
        Map<Edge, Boolean> known =
                options.known == null ? Map.of() : EdgeTable.read(options.known, genes, warnings::add);
        Set<Edge> truth = options.truth == null
                ? Set.of()
                : EdgeRanking.presentIn(
                        EdgeTable.read(options.truth, genes, warnings::add), known.keySet(), genes.size());
        Map<String, Set<String>> knockouts = new LinkedHashMap<>();
        options.knockouts.forEach((label, absent) -> knockouts.put(label, new LinkedHashSet<>(absent)));
        var search = new NetworkSearch.Options(
                new Perturbations(options.perturbed, knockouts), known, options.regulators, options.sweeps);
        List<Path> read = Stream.concat(
                        data.files().stream(),
                        Stream.of(options.known, options.truth).filter(Objects::nonNull))
                .toList();
        return Job.of(
                new NetworkJob(data.courses(), search, options.seed, truth, read),
                network -> new Wiring(network, warnings));
    }

    /** The network of the edges with a probability above 0.5, with its data, ready to be fitted. */
    public Problem bestNetwork() {
        return Problem.of(Model.parse(network.model(), "network.em"), Dataset.of(network.data()));
    }

    /** The average precision of the ranking, if the true edges were given. */
    public OptionalDouble aupr() {
        EdgeRanking score = network.score();
        return score == null ? OptionalDouble.empty() : OptionalDouble.of(score.aupr());
    }

    /** What is known of the experiment and the network. */
    public static final class Options {
        private final Map<String, Set<String>> knockouts = new LinkedHashMap<>();
        private Perturbations.@Nullable Window perturbed;
        private @Nullable Path known;
        private @Nullable Path truth;
        private @Nullable Double regulators;
        private @Nullable Integer sweeps;
        private long seed = 1;

        /** Nothing is known. */
        public Options() {}

        /** Each series was under an unknown perturbation of its own between these times. */
        public Options perturbed(double from, double to) {
            perturbed = new Perturbations.Window(from, to);
            return this;
        }

        /** The condition or cell with this label lacks the gene. */
        public Options knockout(String label, String gene) {
            knockouts.computeIfAbsent(label, key -> new LinkedHashSet<>()).add(gene);
            return this;
        }

        /** A table of edges that are present or absent: regulator, target, and 1 or 0. */
        public Options known(Path file) {
            known = file;
            return this;
        }

        /** The true edges, in the same form, to score the result against. */
        public Options truth(Path file) {
            truth = file;
            return this;
        }

        /** How many regulators a gene is expected to have. Without it, 1.5, and fewer below 9 genes. */
        public Options regulators(double count) {
            regulators = count;
            return this;
        }

        /** Sweeps over all edges in each of 8 chains. Without it, 1500, and down to 200 for large data. */
        public Options sweeps(int count) {
            sweeps = count;
            return this;
        }

        public Options seed(long value) {
            seed = value;
            return this;
        }
    }
}
