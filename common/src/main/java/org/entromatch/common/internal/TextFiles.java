package org.entromatch.common.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;

/** Users' files as text, however an editor, a spreadsheet or an instrument saved them. */
public final class TextFiles {
    private static final char MARK = '\uFEFF';
    private static final char UNDECODED = '\uFFFD';
    private static final char DOS_END_OF_FILE = 0x1A;
    private static final int SAMPLE = 4096;

    private TextFiles() {}

    /** The file's text, without a byte-order mark and with {@code \n} for every line end. */
    public static String read(Path file) {
        return read(file, Limits.FILE_MB);
    }

    /** The same, for a kind of file that is never larger than so many megabytes. */
    public static String read(Path file, int megabytes) {
        return decode(bytes(file, megabytes), file.toString());
    }

    /** The same, for a file that another file names. That may not be a pipe or a device, which could block for ever. */
    public static String readNamed(Path file, int megabytes) {
        if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
            throw new InputException(file + " is not an ordinary file");
        }
        return read(file, megabytes);
    }

    /** The file's bytes. It is opened once, so it may be a pipe, or {@code -} for standard input. */
    public static byte[] bytes(Path file) {
        return bytes(file, Limits.FILE_MB);
    }

    private static byte[] bytes(Path file, int megabytes) {
        if (Files.isDirectory(file)) {
            throw new InputException(file + " is a folder, not a file");
        }
        try {
            int most = megabytes * Limits.MEGABYTE;
            boolean piped = file.toString().equals("-") && !Files.exists(file);
            if (piped || Files.size(file) <= most) {
                byte[] bytes = piped
                        ? System.in.readNBytes(most + 1)
                        : Files.isRegularFile(file) ? Files.readAllBytes(file) : start(file, most + 1);
                if (bytes.length <= most) {
                    return bytes;
                }
            }
            throw new InputException(file + " is larger than the limit of " + megabytes + " MB for such a file");
        } catch (NoSuchFileException missing) {
            throw new InputException(file + ": no such file", missing);
        } catch (AccessDeniedException denied) {
            throw new InputException(file + ": permission denied", denied);
        } catch (IOException failure) {
            throw new InputException(file + " cannot be read: " + failure.getMessage(), failure);
        }
    }

    private static byte[] start(Path pipe, int length) throws IOException {
        try (InputStream in = Files.newInputStream(pipe)) {
            return in.readNBytes(length);
        }
    }

    /** As {@link #read}, for bytes already in hand. */
    public static String decode(byte[] bytes, String source) {
        Charset charset = charset(bytes);
        String text = new String(bytes, charset);
        if (charset.equals(StandardCharsets.UTF_8) && text.indexOf(UNDECODED) >= 0) {
            text = utf8OrWindows(bytes);
        }
        int end = text.length();
        while (end > 0 && (text.charAt(end - 1) == DOS_END_OF_FILE || text.charAt(end - 1) == 0)) {
            end--;
        }
        text = text.substring(0, end);
        if (text.indexOf(0) >= 0) {
            throw new InputException(source + " is not a text file");
        }
        // Joining files leaves marks in the middle, and a double conversion leaves two returns.
        text = text.replace(String.valueOf(MARK), "");
        return text.indexOf('\r') < 0
                ? text
                : text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    }

    /** The encoding of a file that is too large to decode whole, from its start. */
    public static Charset charsetOfSample(byte[] start) {
        Charset charset = charset(start);
        // The sample may end inside a letter.
        String text = new String(start, charset);
        int undecoded = text.indexOf(UNDECODED);
        return charset.equals(StandardCharsets.UTF_8) && undecoded >= 0 && undecoded < text.length() - 1
                ? Charset.forName("windows-1252")
                : charset;
    }

    private static Charset charset(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        }
        if (startsWith(bytes, 0xFF, 0xFE) || mostlyZeroAt(bytes, 1)) {
            return StandardCharsets.UTF_16LE;
        }
        if (startsWith(bytes, 0xFE, 0xFF) || mostlyZeroAt(bytes, 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return StandardCharsets.UTF_8;
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        return bytes.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> bytes[i] == (byte) prefix[i]);
    }

    /** Unmarked UTF-16 shows in the zero half of each ASCII character. */
    private static boolean mostlyZeroAt(byte[] bytes, int half) {
        int pairs = Math.min(bytes.length, SAMPLE) / 2;
        long ascii = IntStream.range(0, pairs)
                .filter(pair -> bytes[2 * pair + half] == 0 && bytes[2 * pair + 1 - half] != 0)
                .count();
        return 2 * ascii > pairs;
    }

    /** Bytes that are not UTF-8 are Windows-1252, one by one, since two editors may have saved parts of one file. */
    private static String utf8OrWindows(byte[] bytes) {
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        Charset windows = Charset.forName("windows-1252");
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put(new String(new byte[] {in.get()}, windows));
        }
        return out.flip().toString();
    }
}
