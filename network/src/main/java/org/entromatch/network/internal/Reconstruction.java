package org.entromatch.network.internal;

import java.util.List;
import java.util.Set;
import org.entromatch.common.Wording;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.jspecify.annotations.Nullable;

/**
 * A network as inferred.
 *
 * @param edges every ordered pair of different genes, the most probable first
 * @param model the best network as the text of a model file
 * @param data the data under that model's names, with its inputs
 */
public record Reconstruction(
        List<String> genes,
        List<EdgeEstimate> edges,
        int sweeps,
        String model,
        TimeCourses data,
        List<String> warnings,
        @Nullable EdgeRanking score) {
    /** The same with its score against these true edges, if there are any. */
    public Reconstruction scored(Set<Edge> truth) {
        return new Reconstruction(
                genes, edges, sweeps, model, data, warnings, truth.isEmpty() ? null : EdgeRanking.of(edges, truth));
    }

    public Reconstruction reworded(Wording wording) {
        return new Reconstruction(genes, edges, sweeps, model, data, wording.apply(warnings), score);
    }

    public String regulator(EdgeEstimate estimate) {
        return genes.get(estimate.edge().regulator());
    }

    public String target(EdgeEstimate estimate) {
        return genes.get(estimate.edge().target());
    }
}
