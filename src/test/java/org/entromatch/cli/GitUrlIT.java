package org.entromatch.cli;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("installation")
class GitUrlIT {
    @Test
    void pipBuildsTheJarAndThePackageFits() throws IOException {
        System.out.println(
                PythonEnvironment.execute(Map.of(), PythonEnvironment.python(), "-m", "pytest", "-m", "installation"));
    }
}
