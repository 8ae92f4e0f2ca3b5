package org.entromatch.cli;

import java.nio.file.Path;
import org.entromatch.export.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Redraws a run folder. */
@Command(
        name = "report",
        description =
                "Writes a fit's report, figures and Stan CSV again from its folder. An edited notebook or script is kept.",
        footer = {"%nExample:", "  entromatch report runs/first"})
final class ReportCommand implements Runnable {
    @Parameters(paramLabel = "DIR", description = "A run folder that fit wrote.")
    private Path folder;

    @Mixin
    private RandomOptions randomOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Screen screen = Screen.of(spec);
        screen.warn(Report.write(folder, randomOptions.threads()));
        screen.say("Wrote " + folder.resolve(Report.FILE));
    }
}
