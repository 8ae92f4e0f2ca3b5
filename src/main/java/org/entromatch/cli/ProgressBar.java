package org.entromatch.cli;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.entromatch.common.Progress;
import org.jspecify.annotations.Nullable;

/** One line on standard error that is redrawn in place. Off a terminal it prints nothing. */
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

    ProgressBar(PrintWriter err, boolean visible) {
        this.err = err;
        this.visible = visible;
    }

    static ProgressBar on(PrintWriter err) {
        return new ProgressBar(err, err instanceof PythonServer.Watched || onTerminal());
    }

    @Override
    public void report(String stage, long done, long total) {
        if (visible) {
            draw(stage, done, total);
        }
    }

    @Override
    public synchronized void close() {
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
