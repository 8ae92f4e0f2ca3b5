package org.entromatch.benchmarks;

import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;

/**
 * A model of reactions for other tools, at its own values.
 *
 * @param changes by reaction and state
 */
record ExportedReactions(List<String> names, double[] location, StraightLine rates, double[][] changes) {
    static ExportedReactions of(Model model) {
        return of(Prepared.of(model.network(), List.of()).network());
    }

    static ExportedReactions of(Network network) {
        return new ExportedReactions(
                network.states().stream().map(Network.State::name).toList(),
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
