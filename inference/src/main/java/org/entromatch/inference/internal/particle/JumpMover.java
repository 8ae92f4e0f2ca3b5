package org.entromatch.inference.internal.particle;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.stochastic.Jumps;
import org.entromatch.forward.internal.stochastic.MarkovProcess;
import org.jspecify.annotations.Nullable;

/**
 * Moves particles by jumps under a conditioned hazard (Golightly and Wilkinson 2015): a reaction with the change v has
 * its rate multiplied by {@code 1 + v·∇ log ψ}, where ψ is the guide's information. For a Poisson process that is the
 * exact bridge.
 */
final class JumpMover implements Mover {
    /** No reaction is held back further, since one that fired all the same would take all the weight. */
    private static final double SLOWEST = 0.15;

    /** The factors are worked out again once chance has moved them by about this much. */
    private static final double STALE = 0.15;

    private final int n;
    private final Jumps.@Nullable Tilted tilted;
    private final MarkovProcess plain;
    private final double[][] changes;
    private final double[] path;
    private final double[] slope;
    private final double workOfAJump;

    JumpMover(ParticleModel model, Jumps jumps, Slots slots) {
        n = model.n;
        tilted = jumps.isAutonomous() ? jumps.tilted(slots) : null;
        plain = jumps.bind(slots);
        changes = model.prepared.network().reactions().stream()
                .map(reaction -> IntStream.range(0, n)
                        .mapToDouble(i -> reaction.change().getOrDefault(i, 0.0))
                        .toArray())
                .toArray(double[][]::new);
        path = new double[n + changes.length];
        slope = new double[n];
        workOfAJump = 12 + 2.0 * changes.length;
    }

    @Override
    public double move(
            Swarm swarm, Leg leg, List<Guide.Node> nodes, double strength, double longest, RandomGenerator random) {
        Jumps.Tilted jumps = tilted;
        if (jumps == null) {
            return thinned(swarm, leg, nodes, random);
        }
        boolean guided = strength > 0 && !nodes.isEmpty();
        int[] patience =
                nodes.stream().mapToInt(node -> patience(node, strength)).toArray();
        long allowed = nodes.isEmpty()
                ? ParticleModel.MAX_JUMPS
                : (long) Math.min(ParticleModel.MAX_JUMPS, 2e4 + 100 * expected(nodes));
        long before = jumps.fired();
        long refreshes = 0;
        Arrays.fill(path, 1);
        for (int particle = 0; particle < swarm.size(); particle++) {
            long limit = jumps.fired() + allowed;
            double time = swarm.isAlive(particle) ? leg.from() : leg.to();
            swarm.take(particle, path);
            for (int k = 0; time < leg.to() && jumps.fired() < limit; refreshes++) {
                if (guided) {
                    k += time < nodes.get(k).to ? 0 : 1;
                    tilt(nodes.get(k), time, strength);
                }
                time = jumps.advance(
                        path, time, guided ? nodes.get(k).to : leg.to(), guided ? patience[k] : 10_000, random);
            }
            double logRatio = jumps.takeLogRatio();
            swarm.weigh(particle, time < leg.to() ? Double.NaN : logRatio);
            swarm.put(particle, path);
        }
        return workOfAJump * (jumps.fired() - before) + (30.0 + n * (n + changes.length)) * refreshes;
    }

    /** How many jumps the guide's path has in a move. */
    static double expected(List<Guide.Node> nodes) {
        return nodes.stream()
                .mapToDouble(node -> node.flow == null ? 0 : node.flow.activity() * (node.to - node.from))
                .sum();
    }

    private int patience(Guide.Node node, double strength) {
        double[] omega = node.information.omega().data;
        double sharpest = 0;
        for (double[] change : changes) {
            double curvature = 0;
            for (int at = 0; at < n * n; at++) {
                curvature += change[at / n] * omega[at] * change[at % n];
            }
            sharpest = Math.max(sharpest, strength * curvature);
        }
        return (int) Math.max(1, Math.min(10_000, Math.pow(STALE / sharpest, 2)));
    }

    /** The information is that of the stretch's start, so the drift since then is taken off the state. */
    private void tilt(Guide.Node node, double time, double strength) {
        double[] omega = node.information.omega().data;
        double[] drift = Objects.requireNonNull(node.flow).drift().data;
        for (int i = 0; i < n; i++) {
            double pull = node.information.eta().data[i];
            for (int j = 0; j < n; j++) {
                pull -= omega[i * n + j] * (path[j] - (time - node.from) * drift[j]);
            }
            slope[i] = strength * pull;
        }
        for (int j = 0; j < changes.length; j++) {
            path[n + j] = Math.max(SLOWEST, 1 + Vectors.dot(changes[j], slope));
        }
    }

    /** Rates that change in time are not tilted, so such particles are guided by resampling alone. */
    private double thinned(Swarm swarm, Leg leg, List<Guide.Node> nodes, RandomGenerator random) {
        var streams = new RandomGenerator[] {random};
        swarm.change(path, () -> plain.advance(path, leg.from(), leg.to(), streams));
        return 4 * workOfAJump * swarm.size() * (nodes.isEmpty() ? 1000 : 3 + expected(nodes));
    }
}
