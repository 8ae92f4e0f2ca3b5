package org.entromatch.export.internal.figure;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Packs pixels as a PNG without row filters. ImageIO tries five filters on each row, which makes it four times slower. */
final class PngEncoder {
    private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    /** Eight bits for each of red, green and blue; not interlaced. */
    private static final byte[] FORMAT = {8, 2, 0, 0, 0};

    private static final int COMPRESSION = 3;

    private PngEncoder() {}

    /** The pixels are 0xRRGGBB, row after row. */
    static byte[] encode(int[] pixels, int width) {
        int height = pixels.length / width;
        byte[] rows = new byte[height * (1 + 3 * width)];
        for (int row = 0; row < height; row++) {
            unpack(pixels, row * width, width, rows, row * (1 + 3 * width) + 1);
        }
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(SIGNATURE);
        chunk(
                file,
                "IHDR",
                ByteBuffer.allocate(8 + FORMAT.length)
                        .putInt(width)
                        .putInt(height)
                        .put(FORMAT)
                        .array());
        chunk(file, "IDAT", deflated(rows));
        chunk(file, "IEND", new byte[0]);
        return file.toByteArray();
    }

    private static void unpack(int[] pixels, int first, int count, byte[] bytes, int at) {
        for (int i = 0; i < count; i++) {
            int pixel = pixels[first + i];
            bytes[at + 3 * i] = (byte) (pixel >> 16);
            bytes[at + 3 * i + 1] = (byte) (pixel >> 8);
            bytes[at + 3 * i + 2] = (byte) pixel;
        }
    }

    private static byte[] deflated(byte[] bytes) {
        Deflater deflater = new Deflater(COMPRESSION);
        deflater.setInput(bytes);
        deflater.finish();
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        byte[] buffer = new byte[1 << 16];
        while (!deflater.finished()) {
            packed.write(buffer, 0, deflater.deflate(buffer));
        }
        deflater.end();
        return packed.toByteArray();
    }

    private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
        ByteBuffer chunk = ByteBuffer.allocate(12 + data.length)
                .putInt(data.length)
                .put(type.getBytes(StandardCharsets.US_ASCII))
                .put(data);
        CRC32 check = new CRC32();
        check.update(chunk.array(), 4, 4 + data.length);
        file.writeBytes(chunk.putInt((int) check.getValue()).array());
    }
}
