package org.entromatch.inference.internal.particle;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.entromatch.common.Method;
import org.entromatch.common.Scheme;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.stochastic.Diffusion;
import org.entromatch.forward.internal.stochastic.Jumps;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.likelihood.RowDensity;
import org.jspecify.annotations.Nullable;

/** A model compiled for a particle filter, as jumps or as a diffusion. Threads share it. */
final class ParticleModel {
    /** A particle that needs more jumps between two times has blown up. */
    static final long MAX_JUMPS = 5_000_000;

    final Prepared prepared;
    final int n;
    final List<Observable> observables;
    final PathSimulator simulator;
    final CompiledFunction arguments;
    final @Nullable Jumps jumps;
    final @Nullable Diffusion diffusion;
    final @Nullable Linearisation linearisation;
    private final double[] molecules;

    ParticleModel(Prepared prepared, Method method) {
        this.prepared = prepared;
        Network network = prepared.network();
        n = network.states().size();
        observables = network.observables();
        molecules = network.molecules();
        simulator = new PathSimulator(prepared, Solver.of(method), Scheme.SPLITTING, network.stateSymbols(), MAX_JUMPS);
        arguments = simulator.compile(RowDensity.arguments(observables));
        jumps = method == Method.SSA ? new Jumps(prepared, MAX_JUMPS) : null;
        diffusion = method == Method.SSA ? null : new Diffusion(prepared, Scheme.SPLITTING);
        linearisation = n > 0 && !network.watchesState() && n <= Linearisation.MAX_STATES
                ? new Linearisation(prepared, diffusion)
                : null;
    }

    boolean diffuses() {
        return diffusion != null;
    }

    /** Into how many equal stretches a move is cut. Jumps are exact on any, and need them only for their guide. */
    int stretches(double length, double longest) {
        int count = (int) Math.min(1e7, Math.ceil(length / longest - 1e-9));
        return diffuses() ? Math.max(1, count) : Math.max(2, Math.min(12, count));
    }

    /** The square of the least that one molecule changes a signal with these slopes. */
    double squaredMolecule(DMatrixRMaj slopes) {
        return IntStream.range(0, n)
                .mapToDouble(i -> Math.pow(slopes.get(i) * molecules[i], 2))
                .filter(square -> square > 0)
                .min()
                .orElse(0);
    }

    Mover newMover(Slots slots) {
        if (prepared.timetable().watchesState()) {
            return new WatchedMover(this, slots);
        }
        return diffusion != null
                ? new DiffusionMover(this, diffusion, slots)
                : new JumpMover(this, Objects.requireNonNull(jumps), slots);
    }
}
