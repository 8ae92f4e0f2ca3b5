package org.entromatch.forward.internal.process;

import java.util.List;
import java.util.function.Supplier;
import org.entromatch.forward.internal.compile.Slots;
import org.jspecify.annotations.Nullable;

/** A process in which each path keeps its own time. It takes a swarm through an interval, one bench at a time. */
abstract class OwnClocks implements MarkovProcess {
    /** After so many sweeps, a few paths go on alone, so that one that runs away meets its limit soon. */
    private static final long IN_COMPANY = 1 << 20;

    private static final int FEW = 32;

    private final Frame frame;
    private final Supplier<Lanes> benches;
    private final Lanes lanes;
    private @Nullable Stretch stretch;
    private double strength;

    OwnClocks(Frame frame, Slots slots, Assignments assignments) {
        this.frame = frame;
        benches = () -> new Lanes(frame, slots, assignments);
        lanes = benches.get();
    }

    /** Moves the paths by about so many jumps, or as much other work. Those that have not arrived stay on the bench. */
    abstract void run(Lanes paths, double from, double to, long jumps);

    final Lanes newLanes() {
        return benches.get();
    }

    /** Gives a bench the present stretch's tilt. */
    final Lanes tilted(Lanes paths) {
        if (frame.tilt != null) {
            frame.tilt.set(paths.bench, stretch, strength);
        }
        return paths;
    }

    @Override
    public final void advance(Swarm paths, double from, double to) {
        stretch = null;
        cross(paths, from, to);
    }

    @Override
    public final void advance(Swarm paths, List<? extends Stretch> stretches, double power) {
        strength = power;
        for (Stretch each : stretches) {
            stretch = each;
            cross(paths, each.from(), each.to());
        }
    }

    private void cross(Swarm paths, double from, double to) {
        for (int next = 0; next < paths.size() && from < to; ) {
            next = tilted(lanes).load(paths, next, from, to);
            run(lanes, from, to, Math.min(IN_COMPANY, paths.maxJumps()));
            while (lanes.count > 0 && paths.maxJumps() > IN_COMPANY) {
                Lanes few = tilted(newLanes());
                while (lanes.count > 0 && few.count < Math.min(FEW, frame.layout.width())) {
                    lanes.move(lanes.count - 1, few);
                }
                run(few, from, to, paths.maxJumps() - IN_COMPANY);
                few.abandon();
            }
            lanes.abandon();
        }
    }
}
