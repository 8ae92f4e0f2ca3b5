package org.entromatch.forward.internal.master;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A {@link Channel} as it lies on one lattice. An unfolded burst has three: it begins, goes on and ends.
 *
 * @param output which of the channel's outputs is its rate
 * @param phase that of the points from which it leads
 * @param sized whether it is a burst with an edge for each size
 */
record Passage(int channel, int output, Channel.Motion motion, int[] step, int phase, int nextPhase, boolean sized) {
    static final int GOES_ON = 1;
    static final int ENDS = 2;

    static List<Passage> of(MasterEquation equation, Lattice lattice) {
        List<Passage> passages = new ArrayList<>();
        for (int k = 0; k < equation.channels.size(); k++) {
            Channel channel = equation.channels.get(k);
            int phase = 1 + lattice.unfolded.indexOf(k);
            passages.add(
                    new Passage(k, 0, channel.motion(), channel.step(), 0, phase, channel.burst() >= 0 && phase == 0));
            if (phase > 0) {
                int[] molecule = new int[equation.n];
                molecule[channel.burst()] = 1;
                passages.add(new Passage(k, GOES_ON, Channel.Motion.JUMP, molecule, phase, phase, false));
                passages.add(new Passage(k, ENDS, Channel.Motion.JUMP, new int[equation.n], phase, 0, false));
            }
        }
        return passages;
    }

    /** Visits its targets within the lattice, by ascending size if it has sizes, and tells of the sides by which it leaves. */
    void follow(MasterEquation equation, Lattice lattice, long point, Lattice.Visitor visitor, IntConsumer leaves) {
        int burst = equation.channels.get(channel).burst();
        lattice.move(
                point - phase + nextPhase,
                motion,
                step,
                !sized
                        ? visitor
                        : (target, share) -> {
                            leaves.accept(Lattice.side(burst, 1));
                            for (int size = 0;
                                    size < lattice.axes.get(burst).width() - lattice.coordinate(target, burst);
                                    size++) {
                                visitor.visit(target + size * lattice.stride(burst), share);
                            }
                        },
                leaves);
    }
}
