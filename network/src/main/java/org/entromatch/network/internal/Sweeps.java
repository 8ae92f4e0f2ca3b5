package org.entromatch.network.internal;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;
import org.entromatch.common.internal.CountedRandom;
import org.entromatch.common.internal.work.Resumable;
import org.entromatch.common.internal.work.Work;

/**
 * The run of one chain.
 *
 * @param warmup sweeps over which the likelihood comes in by degrees, so that the first edges that help do not catch it
 */
record Sweeps(Setting setting, EdgePrior prior, int warmup, int kept) {
    private static final double FIRST_POWER = 0.05;

    /** Takes what is wanted from a chain after each kept sweep. What it gathers is plain data. */
    interface Gatherer<T> {
        T after(int sweep, NetworkChain chain, RandomGenerator random, T gathered);
    }

    int total() {
        return warmup + kept;
    }

    /** The listener hears how many sweeps are done. */
    <T> T run(RandomGenerator stream, Class<T> type, T nothing, Gatherer<T> gatherer, Work work, IntConsumer listener) {
        var random = new CountedRandom(stream);
        var chain = new NetworkChain(setting, prior, random);
        var gathered = new AtomicReference<>(nothing);
        var done = new AtomicInteger();
        BooleanSupplier step = () -> {
            int sweep = done.get();
            if (sweep == total()) {
                return false;
            }
            chain.sweep(sweep < warmup ? Math.pow(FIRST_POWER, Math.max(0, 1 - 1.5 * sweep / warmup)) : 1);
            if (sweep >= warmup) {
                gathered.set(gatherer.after(sweep - warmup, chain, random, Objects.requireNonNull(gathered.get())));
            }
            listener.accept(done.incrementAndGet());
            return true;
        };
        work.drive(
                step,
                Resumable.of(Integer.class, done::get, done::set),
                Resumable.of(Long.class, random::count, random::windTo),
                Resumable.of(NetworkChain.State.class, chain::state, chain::restore),
                Resumable.of(type, gathered::get, gathered::set));
        return Objects.requireNonNull(gathered.get());
    }
}
