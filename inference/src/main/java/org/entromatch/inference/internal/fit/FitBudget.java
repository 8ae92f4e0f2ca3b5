package org.entromatch.inference.internal.fit;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.entromatch.common.Correction;
import org.entromatch.common.Progress;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.run.Settings;

/**
 * The bounds on a fit's work. Operations are counted as {@link Likelihood#cost} does, and never timed, so that the result
 * depends on the seed alone. The user's limit in seconds only ever stops a fit, which a later one can resume.
 */
public final class FitBudget {
    /** Why something was left undone that a later attempt can do. */
    public static final String OUT_OF_TIME =
            "the time that `budget()` allows ran out. Repeat the command with `resume()` to go on from there.";

    /** About half an hour of two cores. */
    private static final double OPERATIONS = 3.6e12;

    /** The factor on that for whoever insists on a method or on a correction. */
    private static final double INSISTING = 10;

    private final double total;
    private double spent;
    private double seconds = Double.POSITIVE_INFINITY;
    private volatile double deadline = Double.POSITIVE_INFINITY;

    /** Thrown wherever the work is when the time runs out. */
    public static final class OutOfTime extends RuntimeException {
        private static final long serialVersionUID = 1L;

        OutOfTime() {
            super(OUT_OF_TIME, null, false, false);
        }
    }

    FitBudget(Settings settings) {
        boolean insists = !settings.solver().method().isGaussian() || settings.correction() == Correction.ON;
        total = (insists ? INSISTING : 1) * OPERATIONS;
    }

    /** What one of so many evaluations may cost. */
    double shareOf(double evaluations) {
        return total / evaluations;
    }

    boolean affords(double operations) {
        return spent + operations <= total;
    }

    void spend(double operations) {
        spent += operations;
    }

    /** What to say when it has not sufficed. */
    String advice() {
        return total > OPERATIONS ? "" : " `correct(on)` allows ten times the work.";
    }

    void limitSeconds(double most) {
        seconds = most;
    }

    void startClock() {
        deadline = System.nanoTime() / 1e9 + seconds;
    }

    /** Does something short, even if the time is up. */
    <T> T regardless(Supplier<T> stage) {
        double kept = deadline;
        deadline = Double.POSITIVE_INFINITY;
        try {
            return stage.get();
        } finally {
            deadline = kept;
        }
    }

    private void check() {
        if (System.nanoTime() / 1e9 > deadline) {
            throw new OutOfTime();
        }
    }

    /** The same work, which looks at the clock at each task and whenever it reports. */
    Work watching(Work work) {
        var runner = new TaskRunner() {
            @Override
            public <T> List<T> map(int count, IntFunction<T> task) {
                return work.runner().map(count, index -> {
                    check();
                    return task.apply(index);
                });
            }

            @Override
            public void poll() {
                check();
                work.runner().poll();
            }
        };
        var progress = new Progress() {
            @Override
            public void report(String stage, long done, long total) {
                check();
                work.progress().report(stage, done, total);
            }

            @Override
            public void announce(String text) {
                work.progress().announce(text);
            }
        };
        return new Work(work.seed(), runner, progress, work.store());
    }
}
