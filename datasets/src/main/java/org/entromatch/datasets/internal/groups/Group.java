package org.entromatch.datasets.internal.groups;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.entromatch.common.Design;

/**
 * The data of one label. They are kept compressed, since there may be tens of thousands of groups.
 *
 * @param table in the plain form
 * @param error why there is no table; or empty
 */
public record Group(String label, byte[] table, Design design, List<String> warnings, String error) {
    static Group of(String label, CharSequence plain, Design design, List<String> warnings) {
        var bytes = new ByteArrayOutputStream();
        try (var out = new DeflaterOutputStream(bytes)) {
            out.write(plain.toString().getBytes(StandardCharsets.UTF_8));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return new Group(label, bytes.toByteArray(), design, warnings, "");
    }

    static Group failed(String label, String error) {
        return new Group(label, new byte[0], Design.SNAPSHOT, List.of(), error);
    }

    /** The table, unpacked. */
    String text() {
        try (var in = new InflaterInputStream(new ByteArrayInputStream(table))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
