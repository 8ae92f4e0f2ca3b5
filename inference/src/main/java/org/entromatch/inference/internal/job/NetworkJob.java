package org.entromatch.inference.internal.job;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.inference.internal.network.Edge;
import org.entromatch.inference.internal.network.NetworkSearch;
import org.entromatch.inference.internal.network.Perturbations;
import org.entromatch.inference.internal.network.Reconstruction;
import org.entromatch.inference.internal.work.Progress;
import org.entromatch.inference.internal.work.Work;

/** A search for the wiring of a network. */
public final class NetworkJob extends Job<Reconstruction> {
    private final TimeCourses data;
    private final NetworkSearch.Options options;
    private final long seed;
    private final Set<Edge> truth;

    /** The true edges, if any are given, bear only on the score that is written with the result. */
    public NetworkJob(TimeCourses data, NetworkSearch.Options options, long seed, Set<Edge> truth) {
        super(Kind.NETWORK);
        this.data = data;
        this.options = options;
        this.seed = seed;
        this.truth = truth;
    }

    static NetworkJob unpack(Unpacker in) {
        return new NetworkJob(
                in.get(TimeCourses.class), in.get(NetworkSearch.Options.class), in.get(Long.class), Set.of());
    }

    @Override
    List<Object> parts() {
        return List.of(data, options, seed);
    }

    @Override
    Identity identity() {
        Perturbations.Window window = options.experiment().perturbed();
        Map<String, Set<String>> knockouts = new TreeMap<>();
        options.experiment().knockouts().forEach((label, genes) -> knockouts.put(label, new TreeSet<>(genes)));
        return Inputs.describe(data, Identity.ofThisProgram())
                .with(
                        "--perturbed",
                        window == null ? null : Numbers.exact(window.from()) + ":" + Numbers.exact(window.to()))
                .withChecksum("knock-outs", knockouts)
                .withChecksum("edges for --known", sorted(options.known().entrySet()))
                .withChecksum("edges for --truth", sorted(truth))
                .with("--regulators", options.regulators())
                .with("--sweeps", options.sweeps())
                .with("--seed", seed);
    }

    private static List<String> sorted(Set<?> items) {
        return items.stream().map(Object::toString).sorted().toList();
    }

    @Override
    Reconstruction run(TaskRunner runner, Progress progress, Store store) {
        return NetworkSearch.run(data, options, new Work(seed, runner, progress, store));
    }
}
