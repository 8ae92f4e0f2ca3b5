package org.entromatch.inference.internal.particle;

import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.EventQueue;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.stochastic.Assignments;
import org.entromatch.forward.internal.stochastic.MarkovProcess;

/** Moves particles one by one and without a guide, through the events that their own states set off. */
final class WatchedMover implements Mover {
    private static final double WORK_OF_A_LOOK = 120;

    private final ParticleModel model;
    private final Slots slots;
    private final Assignments assignments;
    private final double[] path;

    WatchedMover(ParticleModel model, Slots slots) {
        this.model = model;
        this.slots = slots;
        assignments = model.simulator.assignments(slots);
        path = new double[model.n];
    }

    @Override
    public double move(
            Swarm swarm, Leg leg, List<Guide.Node> nodes, double strength, double longest, RandomGenerator random) {
        EventQueue queue = Objects.requireNonNull(assignments.queue());
        MarkovProcess process = model.simulator.watched(slots, longest, assignments);
        long before = queue.looks();
        swarm.change(path, () -> process.advance(path, leg.from(), leg.to(), new RandomGenerator[] {random}));
        return WORK_OF_A_LOOK * (queue.looks() - before);
    }
}
