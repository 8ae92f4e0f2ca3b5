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
import org.entromatch.forward.internal.stochastic.TiltedPaths;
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

    /** The particles that take turns. */
    private static final int PLACES = 6;

    private final int n;
    private final @Nullable TiltedPaths tilted;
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
        path = new double[n];
        slope = new double[n];
        workOfAJump = 12 + 2.0 * changes.length;
    }

    @Override
    public double move(
            Swarm swarm, Leg leg, List<Guide.Node> nodes, double strength, double longest, RandomGenerator random) {
        if (tilted == null) {
            return thinned(swarm, leg, nodes, random);
        }
        var passage = new Passage(tilted, swarm, leg, nodes, strength);
        tilted.run(passage.paths, passage, random);
        return workOfAJump * passage.jumps + (30.0 + n * (n + changes.length)) * passage.refreshes;
    }

    /** A swarm's way through one move. Each place takes the next particle when its own has arrived. */
    private final class Passage implements TiltedPaths.Steering {
        final TiltedPaths.Path[] paths = new TiltedPaths.Path[PLACES];
        long jumps;
        long refreshes;

        private final Swarm swarm;
        private final Leg leg;
        private final List<Guide.Node> nodes;
        private final double strength;
        private final int[] patience;
        private final long limit;

        /** By place: its particle or -1, its node, its jumps so far, and those that it was last allowed. */
        private final int[] particles = new int[PLACES];

        private final int[] stretches = new int[PLACES];
        private final long[] fired = new long[PLACES];
        private final long[] granted = new long[PLACES];
        private int next;

        Passage(TiltedPaths tilted, Swarm swarm, Leg leg, List<Guide.Node> nodes, double strength) {
            this.swarm = swarm;
            this.leg = leg;
            this.nodes = strength > 0 ? nodes : List.of();
            this.strength = strength;
            patience = new int[this.nodes.size()];
            Arrays.setAll(patience, k -> patience(nodes.get(k), strength));
            limit = nodes.isEmpty()
                    ? ParticleModel.MAX_JUMPS
                    : (long) Math.min(ParticleModel.MAX_JUMPS, 2e4 + 100 * expected(nodes));
            Arrays.fill(particles, -1);
            for (int place = 0; place < PLACES; place++) {
                paths[place] = tilted.newPath();
                Arrays.fill(paths[place].values, 1);
            }
        }

        @Override
        public boolean resume(int place) {
            TiltedPaths.Path path = paths[place];
            fired[place] += granted[place] - path.allowed;
            if ((particles[place] < 0 || !(path.time < leg.to() && fired[place] < limit)) && !exchange(place)) {
                return false;
            }
            refreshes++;
            path.until = leg.to();
            path.allowed = limit;
            if (!nodes.isEmpty()) {
                stretches[place] += path.time < nodes.get(stretches[place]).to ? 0 : 1;
                Guide.Node node = nodes.get(stretches[place]);
                tilt(node, path, strength);
                path.until = node.to;
                path.allowed = patience[stretches[place]];
            }
            granted[place] = path.allowed;
            return true;
        }

        /** Puts a particle back, as lost if it made too many jumps to arrive, and takes the next if there is one. */
        private boolean exchange(int place) {
            TiltedPaths.Path path = paths[place];
            if (particles[place] >= 0) {
                double logRatio = path.takeLogRatio();
                swarm.weigh(particles[place], path.time < leg.to() ? Double.NaN : logRatio);
                swarm.put(particles[place], path.values);
                jumps += fired[place];
            }
            while (next < swarm.size() && !swarm.isAlive(next)) {
                next++;
            }
            if (next == swarm.size()) {
                return false;
            }
            particles[place] = next;
            swarm.take(next++, path.values);
            path.time = leg.from();
            stretches[place] = 0;
            fired[place] = 0;
            return true;
        }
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
    private void tilt(Guide.Node node, TiltedPaths.Path path, double strength) {
        double[] omega = node.information.omega().data;
        double[] drift = Objects.requireNonNull(node.flow).drift().data;
        for (int i = 0; i < n; i++) {
            double pull = node.information.eta().data[i];
            for (int j = 0; j < n; j++) {
                pull -= omega[i * n + j] * (path.values[j] - (path.time - node.from) * drift[j]);
            }
            slope[i] = strength * pull;
        }
        for (int j = 0; j < changes.length; j++) {
            path.values[n + j] = Math.max(SLOWEST, 1 + Vectors.dot(changes[j], slope));
        }
    }

    /** Rates that change in time are not tilted, so such particles are guided by resampling alone. */
    private double thinned(Swarm swarm, Leg leg, List<Guide.Node> nodes, RandomGenerator random) {
        var streams = new RandomGenerator[] {random};
        swarm.change(path, () -> plain.advance(path, leg.from(), leg.to(), streams));
        return 4 * workOfAJump * swarm.size() * (nodes.isEmpty() ? 1000 : 3 + expected(nodes));
    }
}
