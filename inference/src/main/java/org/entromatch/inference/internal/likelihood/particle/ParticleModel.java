package org.entromatch.inference.internal.likelihood.particle;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Cycle;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.LawSampler;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.jspecify.annotations.Nullable;

/** A model compiled for a particle filter. Threads share it. */
final class ParticleModel {
    final Prepared prepared;
    final int n;
    final List<Observable> observables;
    final PathSimulator simulator;
    final Scales.Compiled scales;
    final LawSampler laws;
    final boolean stepped;
    final @Nullable Linearisation linearisation;

    /** The observables that have no error and read an equation, so that no particle can meet them. */
    final BitSet blurred = new BitSet();

    private final double[] molecules;
    private @Nullable CompiledFunction lawArguments;

    ParticleModel(Prepared prepared, Solver solver) {
        this.prepared = prepared;
        Network network = prepared.network();
        n = network.states().size();
        observables = network.observables();
        molecules = network.molecules();
        stepped = network.timing().isStepped();
        simulator = PathSimulator.of(prepared, solver, network.stateSymbols());
        scales = new Scales.Compiled(prepared);
        laws = new LawSampler(observables.stream().map(Observable::law).toList());
        linearisation = n > 0
                        && !network.watchesState()
                        && !(network.steady() && Cycle.of(network).isPresent())
                        && n <= Linearisation.MAX_STATES
                ? new Linearisation(prepared)
                : null;
        for (int i = 0; i < observables.size(); i++) {
            blurred.set(i, isUnreachable(observables.get(i), network));
        }
    }

    /** What the {@link #laws} draw from. */
    synchronized CompiledFunction lawArguments() {
        lawArguments = lawArguments != null ? lawArguments : simulator.compile(laws.readouts());
        return lawArguments;
    }

    static boolean isUnreachable(Observable observable, Network network) {
        Set<Expr> read = Graphs.symbols(observable.signal());
        return observable.law().isExact()
                && (network.reactions().isEmpty()
                        || IntStream.range(0, network.states().size())
                                .filter(i ->
                                        read.contains(network.stateSymbols().get(i)))
                                .anyMatch(i -> !network.states().get(i).drift().is(0)
                                        || network.noises().stream().anyMatch(noise -> noise.coefficients()
                                                .containsKey(i))));
    }

    /** The square of the least that one molecule changes a signal with these slopes. */
    double squaredMolecule(DMatrixRMaj slopes) {
        return IntStream.range(0, n)
                .mapToDouble(i -> Math.pow(slopes.get(i) * molecules[i], 2))
                .filter(square -> square > 0)
                .min()
                .orElse(0);
    }
}
