package org.entromatch.forward.internal.process;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.TooExpensive;
import org.jspecify.annotations.Nullable;

/**
 * Many paths at one time: each state as one array, with the paths' random streams and log weights. It keeps its arrays
 * when it is used again. One thread's.
 */
public final class Swarm {
    /** SplitMix64's increment (Steele, Lea and Flood 2014). */
    private static final long GOLDEN = 0x9E3779B97F4A7C15L;

    private final boolean mayLosePaths;
    private final RandomGenerator ofCurrent = () -> nextBits(this.current);
    private double[][] states;
    private double[][] spare;
    private double[] logWeights = {};
    private long[] streams = {};
    private int size;
    private int current;
    private long seed;
    private long streamsBegun;
    private long maxJumps = Limits.JUMPS;
    private double maxFirings = Double.POSITIVE_INFINITY;
    private double cost;
    private double maxCost = Double.POSITIVE_INFINITY;
    private @Nullable Supplier<NumericalException> loss;

    /** A path that blows up either loses its weight, or ends the work with the cause. */
    public Swarm(int states, boolean mayLosePaths) {
        this.states = new double[states][0];
        spare = new double[states][0];
        this.mayLosePaths = mayLosePaths;
    }

    /** Begins again with a range of a seed's streams, and with equal weights that sum to one. */
    public void reset(int count, long newSeed, long first) {
        seed = mixed(newSeed + GOLDEN);
        streamsBegun = first;
        size = 0;
        cost = 0;
        loss = null;
        resize(count);
        Arrays.fill(logWeights, 0, count, -Math.log(count));
    }

    private void resize(int count) {
        if (count > streams.length) {
            logWeights = Arrays.copyOf(logWeights, count);
            streams = Arrays.copyOf(streams, count);
            Arrays.setAll(states, i -> Arrays.copyOf(states[i], count));
            spare = new double[states.length][count];
        }
        for (int path = size; path < count; path++) {
            streams[path] = mixed(seed + GOLDEN * ++streamsBegun);
        }
        size = count;
    }

    /** Replaces the paths by copies of some of them. The streams stay in their places, and the caller sets the weights. */
    public void select(int[] parents, int count) {
        resize(count);
        for (int i = 0; i < states.length; i++) {
            double[] from = states[i];
            double[] to = spare[i];
            for (int path = 0; path < count; path++) {
                to[path] = from[parents[path]];
            }
        }
        double[][] old = states;
        states = spare;
        spare = old;
    }

    public int size() {
        return size;
    }

    /** One state of every path. Like {@link #logWeights}, the array may be longer, and holds until the next selection. */
    public double[] state(int index) {
        return states[index];
    }

    public double[] logWeights() {
        return logWeights;
    }

    public boolean isAlive(int path) {
        return logWeights[path] > Double.NEGATIVE_INFINITY;
    }

    /** A factor that is infinite or not a number ends the path. */
    public void weigh(int path, double logFactor) {
        logWeights[path] += logFactor < Double.POSITIVE_INFINITY ? logFactor : Double.NEGATIVE_INFINITY;
    }

    public double[] take(int path, double[] into) {
        for (int i = 0; i < states.length; i++) {
            into[i] = states[i][path];
        }
        return into;
    }

    public void put(int path, double[] from) {
        for (int i = 0; i < states.length; i++) {
            states[i][path] = from[i];
        }
    }

    /** A path's stream, until the next call. */
    public RandomGenerator random(int path) {
        current = path;
        return ofCurrent;
    }

    long nextBits(int path) {
        streams[path] += GOLDEN;
        return mixed(streams[path]);
    }

    private static long mixed(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    void lose(int path, Supplier<NumericalException> cause) {
        if (!mayLosePaths) {
            throw cause.get();
        }
        loss = cause;
        logWeights[path] = Double.NEGATIVE_INFINITY;
    }

    /** Why the last path that blew up did so. */
    public Optional<NumericalException> loss() {
        return Optional.ofNullable(loss).map(Supplier::get);
    }

    /** A path that needs more between two times has blown up. */
    public void limitJumps(long most) {
        maxJumps = most;
    }

    /** As {@link #limitJumps}, and so has one that leaps past so many. */
    public void limitFirings(long most) {
        maxJumps = Math.min(most, Limits.JUMPS);
        maxFirings = most;
    }

    double maxFirings() {
        return maxFirings;
    }

    long maxJumps() {
        return maxJumps;
    }

    /** Past this {@link #cost}, any work on the paths ends with {@link TooExpensive}. */
    public void limitCost(double most) {
        maxCost = most;
    }

    /** About how many nanoseconds have gone into these paths. It is counted, never timed. */
    public double cost() {
        return cost;
    }

    public void spend(double more) {
        cost += more;
        if (cost > maxCost) {
            throw new TooExpensive("`method(particle)` would take too long here. Use `method(em)`.");
        }
    }
}
