package org.entromatch.cli;

import java.nio.file.Path;
import org.entromatch.export.ResultFolder;
import picocli.CommandLine.Option;

/** The flags that say what becomes of a folder's contents, for the commands that save their state. */
final class ResumeOptions {
    @Option(names = "--overwrite", description = "Replace what the folder holds, finished or not.")
    private boolean overwrite;

    @Option(
            names = "--resume",
            description =
                    "Go on from the state saved in the folder, or begin if there is none. A fit's --draws and a benchmark's --replicates may be raised.")
    private boolean resume;

    boolean resumes() {
        return resume;
    }

    ResultFolder at(Path folder) {
        return new ResultFolder(folder).resume(resume).overwrite(overwrite);
    }
}
