package org.entromatch.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.IntSupplier;
import org.entromatch.common.InputException;
import org.entromatch.inference.LogLikelihood;
import picocli.CommandLine;

/**
 * Serves one Python process over standard input and output, and ends when that closes them. Each request is answered by
 * any text for the two streams, any values, and then an exit status. While it is at work it sends a pulse.
 */
final class PythonServer {
    /** As the only argument, it starts the server. */
    static final String FLAG = "--serve-python";

    private static final long PULSE_MILLIS = 200;

    private final Frames frames;
    private final PrintWriter out;
    private final PrintWriter err;
    private final Map<Integer, LogLikelihood> problems = new HashMap<>();
    private volatile boolean busy;

    /** Standard error for someone who wants to see progress. */
    static final class Watched extends PrintWriter {
        Watched(Writer writer) {
            super(writer, true);
        }
    }

    PythonServer(Frames frames) {
        this.frames = frames;
        out = new PrintWriter(frames.writer('O'));
        err = new Watched(frames.writer('E'));
    }

    void serve() throws IOException {
        var timer = new Timer("pulse", true);
        timer.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        pulse();
                    }
                },
                PULSE_MILLIS,
                PULSE_MILLIS);
        try {
            for (Optional<Frames.Frame> next = frames.receive(); next.isPresent(); next = frames.receive()) {
                Frames.Frame request = next.get();
                switch (request.kind()) {
                    case 'R' -> answer(() -> Main.run(out, err, request.words()));
                    case 'N' -> answer(() -> open(request.body().getInt(), request.words()));
                    case 'L' -> answer(() -> evaluate(request.body()));
                    default -> problems.remove(request.body().getInt());
                }
            }
        } catch (StandardOutput.Abandoned gone) {
            // Python ended before it had its answer.
        } finally {
            timer.cancel();
        }
    }

    /**
     * Nobody reads the input during a request, so only a write can show that Python was killed. Handing each request to
     * another thread would show it too, but would add two wakings to a call that takes microseconds.
     */
    private void pulse() {
        try {
            if (busy) {
                frames.send('P', new byte[0]);
            }
        } catch (StandardOutput.Abandoned gone) {
            System.exit(0);
        }
    }

    private void answer(IntSupplier work) {
        int status;
        busy = true;
        try {
            status = work.getAsInt();
        } catch (RuntimeException | VirtualMachineError problem) {
            status = Failures.report(problem, err);
        }
        busy = false;
        frames.send('X', new byte[] {(byte) status});
    }

    /** From the arguments of {@code loglik}. It answers with each parameter's name, value and bounds. */
    private int open(int number, String[] arguments) {
        var command = new LoglikCommand();
        try {
            Main.configured(new CommandLine(command), out, err).parseArgs(arguments);
        } catch (CommandLine.ParameterException misuse) {
            throw new InputException(String.valueOf(misuse.getMessage()), misuse);
        }
        LogLikelihood likelihood = command.likelihood();
        problems.put(number, likelihood);
        frames.send('V', String.join("\0", likelihood.parameters()));
        frames.send('V', bytes(List.of(likelihood.values(), likelihood.lowerBounds(), likelihood.upperBounds())));
        return 0;
    }

    /** It answers with each point's value, followed by its gradient if that is asked for. */
    private int evaluate(ByteBuffer request) {
        LogLikelihood problem = Objects.requireNonNull(problems.get(request.getInt()));
        int size = problem.parameters().size();
        int slopes = request.getInt() == 0 ? 0 : size;
        double[][] points = new double[request.getInt()][size];
        for (double[] point : points) {
            Arrays.setAll(point, i -> request.getDouble());
        }
        double[][] gradients = new double[points.length][slopes];
        double[] values = problem.atEach(points, gradients);
        List<double[]> rows = new ArrayList<>();
        for (int k = 0; k < values.length; k++) {
            double[] row = new double[1 + slopes];
            row[0] = values[k];
            System.arraycopy(gradients[k], 0, row, 1, slopes);
            rows.add(row);
        }
        frames.send('V', bytes(rows));
        return 0;
    }

    private static byte[] bytes(List<double[]> rows) {
        byte[] bytes = new byte[rows.isEmpty() ? 0 : Double.BYTES * rows.size() * rows.get(0).length];
        ByteBuffer buffer = Frames.over(bytes);
        rows.forEach(row -> Arrays.stream(row).forEach(buffer::putDouble));
        return bytes;
    }
}
