package org.entromatch.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.entromatch.export.internal.page.Page;
import org.entromatch.export.internal.run.RunReport;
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
        PrintWriter err = spec.commandLine().getErr();
        RunReport.redraw(folder, randomOptions.runner()).forEach(warning -> err.println("warning: " + warning));
        err.println("Wrote " + folder.resolve(Page.FILE));
    }
}
