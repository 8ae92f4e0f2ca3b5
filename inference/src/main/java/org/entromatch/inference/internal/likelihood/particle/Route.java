package org.entromatch.inference.internal.likelihood.particle;

import java.util.List;
import org.entromatch.forward.internal.dynamics.Leg;

/**
 * What is kept of a {@link Guide} from one evaluation to the next: its stretches, and the path along which it linearises.
 *
 * @param parts by leg
 * @param normals those of the initial values on that path
 * @param blur as {@link Guide#blur}
 */
record Route(List<Part> parts, double[] normals, double[][] blur) {
    /**
     * The stretches of one leg.
     *
     * @param times their boundaries
     * @param states one after another, a state for each
     * @param jumps how many each has on that path
     * @param approach the first of the ever shorter ones before a precise measurement, or their number
     */
    record Part(Leg.Kind kind, double[] times, double[] states, double[] jumps, int approach) {
        /** Those from one stretch to the end. */
        double jumpsFrom(int first) {
            double total = 0;
            for (int k = first; k < jumps.length; k++) {
                total += jumps[k];
            }
            return total;
        }
    }

    /** False where other parameters have moved a switch or an event. */
    boolean follows(List<Leg> legs) {
        for (int i = 0; i < legs.size() && legs.size() == parts.size(); i++) {
            Part part = parts.get(i);
            Leg leg = legs.get(i);
            if (part.kind != leg.kind() || part.times[0] != leg.from() || part.times[part.jumps.length] != leg.to()) {
                return false;
            }
        }
        return legs.size() == parts.size();
    }
}
