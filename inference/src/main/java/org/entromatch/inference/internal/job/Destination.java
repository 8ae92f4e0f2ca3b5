package org.entromatch.inference.internal.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.entromatch.inference.internal.run.OutputFolder;

/**
 * Where a job's results go, and what is to happen to whatever is there.
 *
 * @param guarded the names that only {@code overwrite} may replace, unless they are the resumed run's own
 * @param expected files that a finished run must still have for there to be nothing to do
 */
public record Destination(
        String command, Path folder, List<String> guarded, List<String> expected, boolean resume, boolean overwrite) {
    /** Refuses what it can without knowing the job, and so before any input is read. */
    public void checkEarly() {
        OutputFolder.claim(folder, guarded, resume || overwrite || Files.exists(stateFile()));
    }

    /** Each command has its own, since a scan may share a fit's folder. */
    String stateName() {
        return "." + command + ".state";
    }

    Path stateFile() {
        return folder.resolve(stateName());
    }
}
