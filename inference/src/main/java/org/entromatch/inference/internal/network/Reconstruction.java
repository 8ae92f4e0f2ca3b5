package org.entromatch.inference.internal.network;

import java.util.List;
import org.entromatch.datasets.internal.course.TimeCourses;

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
        List<String> warnings) {
    public String regulator(EdgeEstimate estimate) {
        return genes.get(estimate.edge().regulator());
    }

    public String target(EdgeEstimate estimate) {
        return genes.get(estimate.edge().target());
    }
}
