package org.entromatch.forward.internal.process;

import java.util.List;
import org.entromatch.forward.internal.compile.Slots;

/** The process of a model in which only events change the state, as in a map from one generation to the next. */
record Standstill() implements MarkovProcess, MarkovProcess.Compiled {
    @Override
    public void advance(Swarm paths, double from, double to) {}

    @Override
    public void advance(Swarm paths, List<? extends Stretch> stretches, double strength) {}

    @Override
    public MarkovProcess bind(Slots slots, Steps steps, Assignments assignments) {
        return this;
    }

    @Override
    public boolean takesSteps() {
        return false;
    }
}
