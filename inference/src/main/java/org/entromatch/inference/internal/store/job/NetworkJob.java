package org.entromatch.inference.internal.store.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.network.internal.Edge;
import org.entromatch.network.internal.NetworkOutput;
import org.entromatch.network.internal.NetworkSearch;
import org.entromatch.network.internal.Perturbations;
import org.entromatch.network.internal.Reconstruction;

/** A search for the wiring of a network. */
public final class NetworkJob extends ResumableJob<Reconstruction> {
    private final TimeCourses data;
    private final NetworkSearch.Options options;
    private final long seed;
    private final Set<Edge> truth;
    private final List<Path> sources;

    /** The true edges, if any are given, bear only on the score that is written with the result. */
    public NetworkJob(TimeCourses data, NetworkSearch.Options options, long seed, Set<Edge> truth, List<Path> sources) {
        super(Kind.NETWORK);
        this.data = data;
        this.options = options;
        this.seed = seed;
        this.truth = truth;
        this.sources = sources;
    }

    static NetworkJob unpack(Unpacker in) {
        return new NetworkJob(
                in.get(TimeCourses.class),
                in.get(NetworkSearch.Options.class),
                in.get(Long.class),
                Set.of(),
                List.of());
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
        return Identity.ofThisProgram()
                .with(data)
                .option(
                        "perturbed",
                        window == null ? null : Numbers.exact(window.from()) + ":" + Numbers.exact(window.to()))
                .withChecksum("knock-outs", knockouts)
                .withChecksum("edges for `known()`", sorted(options.known().entrySet()))
                .withChecksum("edges for `truth()`", sorted(truth))
                .option("regulators", options.regulators())
                .option("sweeps", options.sweeps())
                .option("seed", seed);
    }

    private static List<String> sorted(Set<?> items) {
        return items.stream().map(Object::toString).sorted().toList();
    }

    @Override
    public Reconstruction run(Work work) {
        return NetworkSearch.run(data, options, work.seeded(seed)).scored(truth);
    }

    @Override
    public List<String> guarded() {
        return NetworkOutput.NAMES;
    }

    @Override
    List<String> expected() {
        return List.of("edges.csv", "network.em", OutputFolder.REPORT);
    }

    @Override
    public BiConsumer<Reconstruction, OutputFolder> writer(Path folder) {
        NetworkOutput.spare(sources, folder);
        return NetworkOutput::write;
    }

    @Override
    public Reconstruction reworded(Reconstruction result, Wording wording) {
        return result.reworded(wording);
    }
}
