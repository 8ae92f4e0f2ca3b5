package org.entromatch.datasets;

import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.course.PlainForm;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.layout.DataReader;
import org.entromatch.datasets.internal.layout.Reading;
import org.entromatch.forward.Model;
import org.jspecify.annotations.Nullable;

/** Measured time courses, matched to a model's observables and inputs. */
public final class Dataset {
    private final Reading reading;
    private final List<Path> files;

    private Dataset(Reading reading, List<Path> files) {
        this.reading = reading;
        this.files = files;
    }

    /**
     * Reads a text table or a workbook, and finds its design.
     *
     * @throws org.entromatch.common.InputException if the file is wrong or ambiguous, or lacks an observable
     */
    public static Dataset read(Path file, Model model) {
        return read(List.of(file), model, new ReadOptions());
    }

    /** As {@link #read(Path, Model)}, under a design of the caller's choice. */
    public static Dataset read(Path file, Model model, Design design) {
        return read(List.of(file), model, new ReadOptions().likelihood(design));
    }

    /**
     * For the other modules; the argument's type is not part of the API.
     *
     * @hidden
     */
    public static Dataset of(TimeCourses courses) {
        return of(Reading.of(courses));
    }

    /**
     * For the other modules; the argument's type is not part of the API.
     *
     * @hidden
     */
    public static Dataset of(Reading reading) {
        return new Dataset(reading, List.of());
    }

    /** Reads one file, or several as conditions. Without a model, every series of the first table is an observable. */
    public static Dataset read(List<Path> files, @Nullable Model model, ReadOptions options) {
        return new Dataset(
                DataReader.read(files, model == null ? null : model.network(), options.hints()), List.copyOf(files));
    }

    /** The files that were read; none for data from memory. */
    public List<Path> files() {
        return files;
    }

    public Design design() {
        return courses().design();
    }

    /** A line or two on what was understood, and what was left out. */
    public List<String> description() {
        return reading.description();
    }

    public List<String> warnings() {
        return reading.warnings();
    }

    /** Writes the data as a plain CSV, which reads back the same under {@link #design()}. */
    public void write(Path file) {
        PlainForm.write(courses(), file);
    }

    /** The same table, to a stream. */
    public void writeCsv(Appendable out) {
        PlainForm.write(courses(), out);
    }

    /**
     * For the other modules; the result's type is not part of the API.
     *
     * @hidden
     */
    public TimeCourses courses() {
        return reading.courses();
    }
}
