package org.entromatch.export;

import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.export.internal.run.RunReport;
import org.entromatch.inference.Fit;

/** The report, figures, notebook and Stan CSV of a fit. */
public final class Report {
    /** The name of the page in a folder. */
    public static final String FILE = OutputFolder.REPORT;

    private Report() {}

    /**
     * Writes them into a run folder, such as {@link Fit#save} makes.
     *
     * @return warnings about what could not be drawn, such as PNG files on a machine without fonts, and about an
     *     edited notebook or script
     * @throws InputException if the folder holds no run, or cannot be written
     */
    public static List<String> write(Path runFolder) {
        return RunReport.redraw(runFolder, TaskRunner.allCores());
    }

    /** The same on at most so many threads. */
    public static List<String> write(Path runFolder, int threads) {
        return RunReport.redraw(runFolder, TaskRunner.threads(threads));
    }
}
