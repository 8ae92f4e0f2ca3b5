package org.entromatch.common.internal.work;

import org.entromatch.common.internal.store.Tape;

/**
 * Every state of a computation whose steps are all wanted, as a chain's are. Saved steps are replayed. One thread's.
 */
public final class History {
    private final Tape tape;

    History(Tape tape) {
        this.tape = tape;
    }

    /** Brings the computation one step on: to the next state that was saved, or else by taking the step. */
    public <S> void advance(Resumable<S> computation, Runnable step) {
        S saved = tape.next(computation.stateType());
        if (saved == null) {
            step.run();
            tape.add(computation.state());
        } else {
            computation.restore(saved);
        }
    }

    /** Without this, steps are saved about once a second. */
    public void flush() {
        tape.save();
    }
}
