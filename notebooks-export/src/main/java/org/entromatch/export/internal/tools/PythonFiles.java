package org.entromatch.export.internal.tools;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.List;
import org.entromatch.export.internal.page.Resources;
import org.entromatch.inference.internal.run.OutputFolder;

/** The notebook and the script of a run folder, with a copy of the package that they import. None holds any text of the user's. */
public final class PythonFiles {
    private static final String PACKAGE = "entromatch";
    private static final List<String> MODULES = List.of("__init__.py", "run.py", "plots.py", "py.typed");
    private static final List<String> EDITABLE = List.of("posterior.ipynb", "plot_posterior.py");

    private PythonFiles() {}

    /** A notebook or script that is already there may have been edited, and is kept. */
    public static void write(OutputFolder folder) {
        // In a checkout, the launcher has the package's name.
        if (!Files.isRegularFile(folder.path().resolve(PACKAGE))) {
            MODULES.forEach(module -> copy(PACKAGE + "/" + module, folder));
        }
        EDITABLE.stream()
                .filter(name -> !Files.exists(folder.path().resolve(name), LinkOption.NOFOLLOW_LINKS))
                .forEach(name -> copy(name, folder));
    }

    private static void copy(String name, OutputFolder folder) {
        folder.write(name, Resources.text("python/" + name));
    }
}
