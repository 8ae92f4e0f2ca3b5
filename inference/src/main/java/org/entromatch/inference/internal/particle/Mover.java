package org.entromatch.inference.internal.particle;

import java.util.List;
import java.util.random.RandomGenerator;
import org.entromatch.forward.internal.dynamics.Leg;

/** Takes a swarm through a move. One thread's. */
interface Mover {
    /**
     * Returns the work that it took, in about nanoseconds.
     *
     * @param nodes the guide's for this move; empty if there is no guide
     * @param strength the power to which the guide's information is raised
     * @param longest the longest step of a diffusion that has no guide
     */
    double move(Swarm swarm, Leg leg, List<Guide.Node> nodes, double strength, double longest, RandomGenerator random);
}
