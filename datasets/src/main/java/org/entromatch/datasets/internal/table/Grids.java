package org.entromatch.datasets.internal.table;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.TextFiles;
import org.jspecify.annotations.Nullable;

/** From a file's bytes to its cells. The content decides the format, since names mislead. */
public final class Grids {
    private Grids() {}

    /** One grid for a text file; for a workbook, one for each sheet, or for the named one. */
    public static List<Grid> read(Path file, @Nullable String sheet) {
        byte[] bytes = TextFiles.bytes(file);
        String source = file.toString();
        if (startsWith(bytes, 'P', 'K', 3, 4)) {
            return Workbook.read(bytes, source, sheet);
        }
        if (startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw new InputException(source + " is an old .xls workbook, or has a password. Save it as .xlsx or CSV.");
        }
        if (startsWith(bytes, 0x1F, 0x8B)) {
            throw new InputException(source + " is compressed. Unpack it first, with gunzip.");
        }
        if (sheet != null) {
            throw new InputException("`sheet()` needs a workbook, and " + source + " is a text file");
        }
        String text = TextFiles.decode(bytes, source);
        if (text.isBlank()) {
            throw new InputException(source + " is empty");
        }
        return List.of(DelimitedText.read(text, source));
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        return bytes.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> bytes[i] == (byte) prefix[i]);
    }

    /** The cells of text that is known to be parted by commas. */
    public static Grid ofCommas(String text, String source) {
        return DelimitedText.split(text, source, ',', false);
    }
}
