package org.entromatch.forward.internal.process;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.network.Cycle;
import org.entromatch.forward.internal.network.Network;

/** Takes a swarm to a steady start: by letting it run, through the cycles of any recurring events, and on to each cell's own age. */
public final class RunIn implements Cycle.Traveller {
    /** Paths share so many ages, one at a random place in each equal share of the culture. */
    private static final int AGES = 64;

    private final Network network;
    private final MarkovProcess held;
    private final Assignments assignments;
    private final Swarm swarm;

    /** For a process in which time is held still. */
    public RunIn(Network network, MarkovProcess held, Assignments assignments, Swarm swarm) {
        this.network = network;
        this.held = held;
        this.assignments = assignments;
        this.swarm = swarm;
    }

    public void run(double length) {
        Optional<Cycle> cycle = Cycle.of(network).filter(each -> network.steady());
        if (cycle.isEmpty()) {
            pass(length);
            return;
        }
        for (double done = 0; done < length; done += cycle.get().period()) {
            cycle.get().run(this);
        }
        if (network.timing().unsynchronised()) {
            age(cycle.get());
        }
    }

    private void age(Cycle cycle) {
        double offset = swarm.random(0).nextDouble();
        List<Cycle.Age> ages = IntStream.range(0, AGES)
                .mapToObj(k -> new Cycle.Age(cycle.ageAt((k + offset) / AGES), 1.0 / AGES))
                .toList();
        int[] own = IntStream.range(0, swarm.size())
                .map(path -> swarm.random(path).nextInt(AGES))
                .toArray();
        double[][] kept = new double[own.length][network.states().size()];
        cycle.visit(this, ages, age -> IntStream.range(0, own.length)
                .filter(path -> ages.get(own[path]).equals(age))
                .forEach(path -> swarm.take(path, kept[path])));
        IntStream.range(0, own.length).forEach(path -> swarm.put(path, kept[path]));
    }

    @Override
    public void pass(double length) {
        held.advance(swarm, 0, length);
    }

    @Override
    public void fire(int event) {
        assignments.fire(swarm, event, network.startTime());
    }
}
