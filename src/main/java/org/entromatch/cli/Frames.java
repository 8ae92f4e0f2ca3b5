package org.entromatch.cli;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;

/** The messages between the Python package and its JVM: a kind, a length, and so many bytes, all little-endian. */
final class Frames {
    private final DataInputStream in;
    private final OutputStream out;

    record Frame(char kind, ByteBuffer body) {
        /** The body as words with a zero byte between them. */
        String[] words() {
            return StandardCharsets.UTF_8.decode(body).toString().split("\0", -1);
        }
    }

    Frames(InputStream in, OutputStream out) {
        this.in = new DataInputStream(new BufferedInputStream(in));
        this.out = out;
    }

    static ByteBuffer over(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Empty once the other side has gone. */
    Optional<Frame> receive() throws IOException {
        try {
            char kind = (char) in.readByte();
            byte[] body = new byte[Integer.reverseBytes(in.readInt())];
            in.readFully(body);
            return Optional.of(new Frame(kind, over(body)));
        } catch (EOFException gone) {
            return Optional.empty();
        }
    }

    synchronized void send(char kind, byte[] body) {
        try {
            byte[] frame = new byte[5 + body.length];
            over(frame).put((byte) kind).putInt(body.length).put(body);
            out.write(frame);
        } catch (IOException gone) {
            throw new StandardOutput.Abandoned();
        }
    }

    void send(char kind, String text) {
        send(kind, text.getBytes(StandardCharsets.UTF_8));
    }

    /** Sends what is written, at each flush or when much has gathered. */
    Writer writer(char kind) {
        return new OutputStreamWriter(
                new OutputStream() {
                    @Override
                    public void write(int one) {
                        send(kind, new byte[] {(byte) one});
                    }

                    @Override
                    public void write(byte[] bytes, int from, int length) {
                        send(kind, Arrays.copyOfRange(bytes, from, from + length));
                    }
                },
                StandardCharsets.UTF_8);
    }
}
