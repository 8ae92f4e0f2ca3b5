package org.entromatch.inference.internal.particle;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.stochastic.Diffusion;

/** Moves particles by the simulator's own splitting scheme, in lanes, with {@link GuidedNormals} for its noise. */
final class DiffusionMover implements Mover {
    private static final int LANES = CompiledFunction.LANES;

    private final ParticleModel model;
    private final int n;
    private final int m;
    private final BoundFunction[] steps;
    private final double[] variables;
    private final double[] moved;

    DiffusionMover(ParticleModel model, Diffusion diffusion, Slots slots) {
        this.model = model;
        n = model.n;
        m = diffusion.noises();
        steps = new BoundFunction[] {
            diffusion.step(0).bind(slots, LANES), diffusion.step(1).bind(slots, LANES)
        };
        variables = new double[(n + m + 2) * LANES];
        moved = new double[n * LANES];
    }

    @Override
    public double move(
            Swarm swarm, Leg leg, List<Guide.Node> nodes, double strength, double longest, RandomGenerator random) {
        int count = nodes.isEmpty() ? model.stretches(leg.length(), longest) : nodes.size();
        double[] lengths = new double[count + 1];
        var proposals = new GuidedNormals[count];
        for (int k = 0; k < count; k++) {
            lengths[k] = nodes.isEmpty() ? leg.length() / count : nodes.get(k).to - nodes.get(k).from;
            if (!nodes.isEmpty() && strength > 0 && m > 0) {
                Guide.Node node = nodes.get(k);
                DMatrixRMaj columns =
                        Objects.requireNonNull(node.flow).columns().copy();
                CommonOps_DDRM.scale(Math.sqrt(lengths[k]), columns);
                proposals[k] =
                        GuidedNormals.of(columns, node.after.before(Objects.requireNonNull(node.half)), strength);
            }
        }
        for (int first = 0; first < swarm.size(); first += LANES) {
            move(swarm, first, leg.from(), lengths, proposals, random);
        }
        return (double) swarm.size() * count * (6.0 * n + (strength > 0 ? 8 + n + m : 6.0) * m);
    }

    private void move(
            Swarm swarm, int first, double from, double[] lengths, GuidedNormals[] proposals, RandomGenerator random) {
        int used = Math.min(LANES, swarm.size() - first);
        for (int at = 0; at < n * LANES; at++) {
            variables[at] = swarm.states[(first + Math.min(at % LANES, used - 1)) * n + at / LANES];
        }
        step(0, from, 0, lengths[0] / 2);
        double time = from + lengths[0] / 2;
        for (int k = 0; k < proposals.length; k++) {
            for (int lane = 0; lane < used; lane++) {
                if (proposals[k] != null) {
                    swarm.weigh(
                            first + lane,
                            proposals[k].draw(variables, lane, variables, n * LANES + lane, LANES, random));
                } else {
                    for (int j = 0; j < m; j++) {
                        variables[(n + j) * LANES + lane] = random.nextGaussian();
                    }
                }
            }
            // The two half steps of drift between two steps of noise are taken as one.
            double drift = (lengths[k] + lengths[k + 1]) / 2;
            step(k, time, lengths[k], drift);
            time += drift;
        }
        for (int lane = 0; lane < used; lane++) {
            for (int i = 0; i < n; i++) {
                swarm.states[(first + lane) * n + i] = variables[i * LANES + lane];
                swarm.weigh(first + lane, Math.abs(variables[i * LANES + lane]) < 1e100 ? 0 : Double.NaN);
            }
        }
    }

    private void step(int turn, double time, double ofNoise, double ofDrift) {
        Arrays.fill(variables, (n + m) * LANES, (n + m + 1) * LANES, Math.sqrt(ofNoise));
        Arrays.fill(variables, (n + m + 1) * LANES, variables.length, ofDrift);
        steps[turn & 1].apply(time, variables, moved);
        System.arraycopy(moved, 0, variables, 0, moved.length);
    }
}
