package org.entromatch.benchmarks;

import java.util.stream.IntStream;
import org.entromatch.forward.internal.network.Network;

/**
 * A model of reactions for other tools, at its own values.
 *
 * @param changes by reaction and state
 */
record ExportedReactions(double[] location, StraightLine rates, double[][] changes) {

    static ExportedReactions of(Network network) {
        return new ExportedReactions(
                network.states().stream()
                        .mapToDouble(state -> state.initial().mean().value())
                        .toArray(),
                StraightLine.of(
                        network.reactions().stream()
                                .map(Network.Reaction::propensity)
                                .toList(),
                        StraightLine.numbered("y", network.stateSymbols())),
                network.reactions().stream()
                        .map(reaction -> IntStream.range(0, network.states().size())
                                .mapToDouble(i -> reaction.change().getOrDefault(i, 0.0))
                                .toArray())
                        .toArray(double[][]::new));
    }
}
