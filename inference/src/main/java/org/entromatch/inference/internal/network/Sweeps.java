package org.entromatch.inference.internal.network;

import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;
import org.entromatch.common.internal.store.Checkpoint;
import org.entromatch.common.internal.store.CountedRandom;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.store.Unpacker;

/**
 * The run of one chain, saved as it goes.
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
    <T> T run(
            RandomGenerator stream, Class<T> type, T nothing, Gatherer<T> gatherer, Store store, IntConsumer listener) {
        var random = new CountedRandom(stream);
        var chain = new NetworkChain(setting, prior, random);
        Checkpoint checkpoint = store.checkpoint();
        T gathered = nothing;
        int done = 0;
        Unpacker saved = checkpoint.saved().orElse(null);
        if (saved != null) {
            done = saved.get(Integer.class);
            random.windTo(saved.get(Long.class));
            chain.restore(saved.get(NetworkChain.State.class));
            gathered = saved.get(type);
        }
        while (done < total()) {
            if (done < warmup) {
                chain.sweep(Math.pow(FIRST_POWER, Math.max(0, 1 - 1.5 * done / warmup)));
            } else {
                chain.sweep(1);
                gathered = gatherer.after(done - warmup, chain, random, gathered);
            }
            listener.accept(++done);
            if (checkpoint.isDue()) {
                checkpoint.save(done, random.count(), chain.state(), gathered);
            }
        }
        return gathered;
    }
}
