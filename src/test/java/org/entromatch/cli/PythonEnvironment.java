package org.entromatch.cli;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;

/** The virtual environment with the pinned packages, which is made once and kept in target/python. */
final class PythonEnvironment {
    private static final Path FOLDER = Runs.ROOT.resolve("target/python");
    private static final Path REQUIREMENTS = Runs.ROOT.resolve("notebooks-export/src/test/python/requirements.txt");

    /** The launcher would take byte code among the sources for a change. */
    static final Map<String, String> VARIABLES = Map.of(
            "MPLBACKEND", "agg", "PYTHONPYCACHEPREFIX", FOLDER.resolve("cache").toString());

    private PythonEnvironment() {}

    /** Tests in two JVMs may ask at once. */
    static Path python() throws IOException {
        try (FileChannel turn = FileChannel.open(FOLDER.resolveSibling("python.lock"), CREATE, WRITE)) {
            turn.lock();
            return install();
        }
    }

    private static Path install() throws IOException {
        Path python = FOLDER.resolve(
                System.getProperty("os.name").startsWith("Windows") ? "Scripts/python.exe" : "bin/python");
        Path installed = FOLDER.resolve("requirements.txt");
        if (!Files.exists(installed) || Files.mismatch(installed, REQUIREMENTS) >= 0) {
            execute(Map.of(), System.getenv().getOrDefault("PYTHON", "python3"), "-m", "venv", "--clear", FOLDER);
            execute(
                    Map.of(),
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
        return python;
    }

    /** Makes a Unix environment that sees the pinned packages, pip among them, and installs into its own folder. */
    static Path layer(Path folder) throws IOException {
        execute(Map.of(), python(), "-m", "venv", "--without-pip", folder);
        Files.writeString(packages(folder.resolve("bin/python")).resolve("pinned.pth"), packages(python()) + "\n");
        Path pip = Files.writeString(folder.resolve("bin/pip"), "#!/bin/sh\nexec \"${0%/*}/python\" -m pip \"$@\"\n");
        assertThat(pip.toFile().setExecutable(true)).isTrue();
        return folder;
    }

    /** Runs a command in the checkout, and returns its output. */
    static String execute(Map<String, String> variables, Object... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Arrays.stream(command).map(Object::toString).toList())
                .directory(Runs.ROOT.toFile())
                .redirectErrorStream(true);
        builder.environment().putAll(VARIABLES);
        builder.environment().putAll(variables);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.onExit().join().exitValue())
                .as("%s (Python 3.11 or later is needed; $PYTHON names it)%n%s", builder.command(), output)
                .isZero();
        return output;
    }

    private static Path packages(Path python) throws IOException {
        return Path.of(execute(Map.of(), python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))")
                .strip());
    }
}
