package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fits some runs, and hands them to the Python tests in a virtual environment of their own. */
class PythonIT {
    private static final Path ENVIRONMENT = Runs.ROOT.resolve("target/python");
    private static final Path REQUIREMENTS = Runs.ROOT.resolve("notebooks-export/src/test/python/requirements.txt");

    @TempDir
    Path runs;

    @Test
    void notebooksScriptsAndReportsWork() throws IOException, InterruptedException {
        Path python = ENVIRONMENT.resolve(
                System.getProperty("os.name").startsWith("Windows") ? "Scripts/python.exe" : "bin/python");
        Path installed = ENVIRONMENT.resolve("requirements.txt");
        if (!Files.exists(installed) || Files.mismatch(installed, REQUIREMENTS) >= 0) {
            execute(System.getenv().getOrDefault("PYTHON", "python3"), "-m", "venv", "--clear", ENVIRONMENT);
            execute(
                    python,
                    "-m",
                    "pip",
                    "install",
                    "--quiet",
                    "--no-compile",
                    "--disable-pip-version-check",
                    "-r",
                    REQUIREMENTS);
            Files.copy(REQUIREMENTS, installed);
        }
        Runs.eyam(runs.resolve("eyam"));
        Runs.eyam(runs.resolve("unsampled"), "--sampler", "none", "--correct", "off");
        Runs.odd(runs.resolve("odd"));
        System.out.println(execute(python, "-m", "pytest"));
    }

    private String execute(Object... command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(
                        Arrays.stream(command).map(Object::toString).toList())
                .directory(Runs.ROOT.toFile())
                .redirectErrorStream(true);
        builder.environment().put("ENTROMATCH_RUNS", runs.toString());
        builder.environment().put("MPLBACKEND", "agg");
        // The launcher would take byte code among the sources for a change.
        builder.environment()
                .put("PYTHONPYCACHEPREFIX", ENVIRONMENT.resolve("cache").toString());
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor())
                .as("%s (Python 3.11 or later is needed; $PYTHON names it)%n%s", builder.command(), output)
                .isZero();
        return output;
    }
}
