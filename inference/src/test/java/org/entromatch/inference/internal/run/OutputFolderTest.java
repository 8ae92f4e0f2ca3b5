package org.entromatch.inference.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.files.OutputFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
    private static final int FOLDERS = 500;

    @TempDir
    Path root;

    /** Figures are drawn on several threads, and the first of them makes their folder. */
    @Test
    void aSubFolderMayAppearWhileItIsChecked() {
        var folder = new OutputFolder(root);
        var made = new AtomicInteger();
        TaskRunner.threads(2).map(2, task -> {
            while (made.get() < FOLDERS) {
                if (task == 0) {
                    folder.write(made.get() + "/figure.svg", "");
                    made.incrementAndGet();
                } else {
                    folder.delete(made.get() + "/other.svg");
                }
            }
            return task;
        });
        assertThat(root.toFile().list()).hasSize(FOLDERS);
    }
}
