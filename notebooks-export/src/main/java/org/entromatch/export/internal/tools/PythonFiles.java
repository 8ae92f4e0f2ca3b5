package org.entromatch.export.internal.tools;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.export.internal.page.Resources;

/**
 * The notebook and the script of a run folder, with a copy of the package that they import. None holds any text of the
 * user's.
 */
public final class PythonFiles {
    private static final String PACKAGE = "entromatch";
    private static final List<String> MODULES =
            List.of("__init__.py", "run.py", "_results.py", "_arviz.py", "plots.py", "py.typed");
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

    /** A warning for each notebook or script that is not as shipped. In someone else's folder, it is their program. */
    public static List<String> altered(Path folder) {
        return EDITABLE.stream()
                .filter(name -> !isAsShipped(folder.resolve(name), name))
                .map(
                        name -> name
                                + " differs from the one that entromatch writes, and was kept. If the folder is someone else's, read it before you run it.")
                .toList();
    }

    private static boolean isAsShipped(Path file, String name) {
        try {
            return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                    && TextFiles.read(file, 1)
                            .equals(Resources.text("python/" + name).replace("\r\n", "\n"));
        } catch (InputException largeOrNotText) {
            return false;
        }
    }

    private static void copy(String name, OutputFolder folder) {
        folder.write(name, Resources.text("python/" + name));
    }
}
