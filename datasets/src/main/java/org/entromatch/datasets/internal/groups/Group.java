package org.entromatch.datasets.internal.groups;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.course.PlainForm;
import org.entromatch.datasets.internal.layout.DataReader;
import org.entromatch.datasets.internal.layout.GroupedTable;
import org.entromatch.datasets.internal.layout.Hints;
import org.entromatch.datasets.internal.layout.Reading;
import org.entromatch.datasets.internal.table.Grids;
import org.entromatch.forward.internal.network.Network;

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

    /** One group for each label of a column, in the order of the file. */
    public static List<Group> byColumn(Path file, String column, Network model, Hints hints) {
        List<Group> groups = new ArrayList<>();
        GroupedTable.split(file, column, model, hints, (label, grid) -> {
            try {
                Reading reading = DataReader.read(grid, model, hints.ofOneTable());
                var plain = new StringBuilder();
                PlainForm.write(reading.courses(), plain);
                groups.add(of(label, plain, reading.courses().design(), reading.warnings()));
            } catch (InputException fault) {
                groups.add(failed(label, String.valueOf(fault.getMessage())));
            }
        });
        return groups;
    }

    /** Unpacks the data, or throws the reason that there are none. */
    public Reading read(Network model) {
        if (!error.isEmpty()) {
            throw new InputException(error);
        }
        try (var in = new InflaterInputStream(new ByteArrayInputStream(table))) {
            Reading reading = DataReader.read(
                    Grids.ofCommas(new String(in.readAllBytes(), StandardCharsets.UTF_8), "its data"),
                    model,
                    Hints.design(design));
            return new Reading(reading.courses(), reading.description(), warnings);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }
}
