package org.entromatch.common.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.entromatch.common.InputException;
import org.mozilla.universalchardet.UniversalDetector;

/** Users' files as text, however an editor, a spreadsheet or an instrument saved them. */
public final class TextFiles {
    private static final char MARK = '\uFEFF';

    private static final char DOS_END_OF_FILE = 0x1A;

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
        String text = new String(bytes, charsetOfSample(bytes));
        int end = text.length();
        while (end > 0 && (text.charAt(end - 1) == DOS_END_OF_FILE || text.charAt(end - 1) == 0)) {
            end--;
        }
        text = text.substring(0, end);
        if (text.indexOf(0) >= 0) {
            throw new InputException(
                    source + " is not a text file, or is UTF-16 without a byte-order mark. Save it as UTF-8.");
        }
        // Joining files leaves marks in the middle, and a double conversion leaves two returns.
        text = text.replace(String.valueOf(MARK), "");
        return text.indexOf('\r') < 0
                ? text
                : text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    }

    /** The encoding of a file, from all its bytes or from its start. */
    public static Charset charsetOfSample(byte[] bytes) {
        try {
            String name = UniversalDetector.detectCharset(new ByteArrayInputStream(bytes));
            // What follows a sample of ASCII may go beyond it.
            return name == null || name.equals("US-ASCII") ? StandardCharsets.UTF_8 : Charset.forName(name);
        } catch (IOException | IllegalArgumentException unknown) {
            throw new InputException("a file is in an encoding that Java lacks. Save it as UTF-8.", unknown);
        }
    }
}
