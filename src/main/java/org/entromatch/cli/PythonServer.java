package org.entromatch.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import org.entromatch.common.InputException;
import org.entromatch.inference.LogLikelihood;
import picocli.CommandLine;

/**
 * Serves one Python process over standard input and output, and ends when that closes them. Each request is answered by
 * any text for the two streams, any values, and then an exit status.
 */
final class PythonServer {
    /** As the only argument, it starts the server. */
    static final String FLAG = "--serve-python";

    private final Frames frames;
    private final PrintWriter out;
    private final PrintWriter err;
    private final Map<Integer, LogLikelihood> problems = new ConcurrentHashMap<>();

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
        for (Optional<Frames.Frame> next = frames.receive(); next.isPresent(); next = frames.receive()) {
            Frames.Frame request = next.get();
            switch (request.kind()) {
                // A command has its own thread, so that the end of the input is seen while it runs.
                case 'R' -> new Thread(() -> answer(() -> Main.run(out, err, request.words()))).start();
                case 'N' -> answer(() -> open(request.body().getInt(), request.words()));
                case 'L' -> answer(() -> evaluate(request.body()));
                default -> problems.remove(request.body().getInt());
            }
        }
    }

    private void answer(IntSupplier work) {
        int status;
        try {
            status = work.getAsInt();
        } catch (RuntimeException | VirtualMachineError problem) {
            status = Failures.report(problem, err);
        }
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
