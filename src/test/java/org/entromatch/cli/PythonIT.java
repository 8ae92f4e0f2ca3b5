package org.entromatch.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fits some runs, and hands them to the Python tests. */
class PythonIT {
    @TempDir
    Path runs;

    @Test
    void notebooksScriptsAndReportsWork() throws IOException {
        Path python = PythonEnvironment.python();
        Runs.eyam(runs.resolve("eyam"));
        Runs.eyam(runs.resolve("unsampled"), "--sampler", "none", "--correct", "off");
        Runs.odd(runs.resolve("odd"));
        Runs.tracks(runs.resolve("tracks"));
        Map<String, String> variables = Map.of("ENTROMATCH_RUNS", runs.toString());
        System.out.println(PythonEnvironment.execute(variables, python, "-m", "pytest", "-m", "not installation"));
        String other = System.getenv("OTHER_ARVIZ_PYTHON");
        if (other != null) {
            System.out.println(PythonEnvironment.execute(
                    variables, other, "-m", "pytest", "notebooks-export/src/test/python/test_arviz.py"));
        }
    }
}
