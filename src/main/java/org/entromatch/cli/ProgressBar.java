package org.entromatch.cli;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.entromatch.common.Progress;
import org.jspecify.annotations.Nullable;

/** One line on standard error that is redrawn in place. Off a terminal it adds a line every half minute. */
final class ProgressBar implements Progress, AutoCloseable {
    private static final int WIDTH = 30;
    private static final long PAUSE_NANOS = 100_000_000;

    private final PrintWriter err;
    private final boolean visible;
    private long lastDrawn = System.nanoTime() - PAUSE_NANOS;
    private int length;
    private String timedStage = "";
    private long stageBegan;
    private long doneThen;
    private final long began = System.nanoTime();
    private final ScheduledExecutorService log = Executors.newSingleThreadScheduledExecutor(task -> {
        var thread = new Thread(task, "entromatch-progress");
        thread.setDaemon(true);
        return thread;
    });
    private volatile @Nullable Report latest;

    private record Report(String stage, long done, long total) {}

    @SuppressWarnings("FutureReturnValueIgnored") // It ends with its executor.
    ProgressBar(PrintWriter err, boolean visible, Duration betweenLines) {
        this.err = err;
        this.visible = visible;
        if (!visible) {
            log.scheduleAtFixedRate(
                    this::logLine, betweenLines.toMillis(), betweenLines.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    static ProgressBar on(PrintWriter err) {
        return new ProgressBar(err, err instanceof PythonServer.Watched || onTerminal(), Duration.ofSeconds(30));
    }

    @Override
    public void report(String stage, long done, long total) {
        latest = new Report(stage, done, total);
        if (visible) {
            draw(stage, done, total);
        }
    }

    @Override
    public synchronized void announce(String text) {
        if (length > 0) {
            show("");
        }
        err.println(Flags.WORDING.apply(text));
        err.flush();
    }

    private void logLine() {
        Report report = latest;
        announce("After " + Math.round((System.nanoTime() - began) / 1e9) + " s: "
                + (report == null ? "working" : report.stage + ", " + report.done + " of " + report.total) + ".");
    }

    @Override
    public synchronized void close() {
        log.shutdownNow();
        if (length > 0) {
            show("");
        }
    }

    private synchronized void draw(String stage, long done, long total) {
        if (System.nanoTime() - lastDrawn >= PAUSE_NANOS) {
            lastDrawn = System.nanoTime();
            int filled = (int) Math.min(WIDTH, WIDTH * done / Math.max(1, total));
            String bar = "#".repeat(filled) + "-".repeat(WIDTH - filled);
            show(String.format(Locale.ROOT, "%-12s [%s] %d/%d", stage, bar, done, total)
                    + timeLeft(stage, done, total));
        }
    }

    /** From the pace of this stage so far, once it has run for two seconds. */
    private String timeLeft(String stage, long done, long total) {
        if (!stage.equals(timedStage) || done < doneThen) {
            timedStage = stage;
            stageBegan = lastDrawn;
            doneThen = done;
        }
        double seconds = (lastDrawn - stageBegan) / 1e9;
        double left = seconds * (total - done) / (done - doneThen);
        return seconds < 2 || done == doneThen || done >= total
                ? ""
                : ", about " + (left < 100 ? Math.round(left) + " s" : Math.round(left / 60) + " min") + " left";
    }

    private void show(String line) {
        err.print("\r" + line + " ".repeat(Math.max(0, length - line.length())) + "\r");
        err.flush();
        length = line.length();
    }

    /** Java sees a terminal only on standard input and output; Linux can tell about standard error itself. */
    private static boolean onTerminal() {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException | UnsupportedOperationException elsewhere) {
            return isTerminal(System.console());
        }
    }

    /** From Java 22 on there may be a console without a terminal, and a method to tell. */
    private static boolean isTerminal(@Nullable Console console) {
        try {
            return console != null
                    && (boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException older) {
            return true;
        }
    }
}
