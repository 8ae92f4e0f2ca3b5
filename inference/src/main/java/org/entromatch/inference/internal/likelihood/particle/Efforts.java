package org.entromatch.inference.internal.likelihood.particle;

import java.util.Arrays;
import java.util.List;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.process.Swarm;
import org.entromatch.inference.internal.density.Resampling;

/**
 * Finds the rows that a bootstrap filter has trouble with, such as those after a rare switch. Giving each move particles in
 * proportion to the root of its weights' spread makes the sum of their variances least for its cost.
 */
final class Efforts implements ParticleFilter.Listener {
    static final int PARTICLES = 512;

    /** By row: the particles over what they are worth. */
    private final double[] spreads;

    Efforts(int rows) {
        spreads = new double[rows + 1];
    }

    @Override
    public void row(Leg leg, Swarm swarm) {
        double spread = swarm.size()
                / Resampling.effectiveSize(Vectors.shares(Arrays.copyOf(swarm.logWeights(), swarm.size())));
        spreads[leg.index()] = Double.isFinite(spread) ? spread : swarm.size();
    }

    /** A row also chooses among the particles of the row before, so that has half its trouble. */
    double[] byLeg(List<Leg> legs) {
        double[] efforts = new double[legs.size()];
        double effort = 1;
        for (int i = legs.size() - 1; i >= 0; i--) {
            if (legs.get(i).kind() == Leg.Kind.ROW) {
                int row = legs.get(i).index();
                effort = Math.floor(Math.sqrt(Math.max(1, Math.max(spreads[row], spreads[row + 1] / 2))));
            }
            efforts[i] = effort;
        }
        return efforts;
    }
}
