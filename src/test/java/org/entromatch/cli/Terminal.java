package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** A user's bash session: the folder and the exported variables carry over from one command to the next. */
final class Terminal {
    private final Path session;
    private final ProcessBuilder shell;

    /** Opens in {@code folder}, and keeps its own files under {@code scratch}. */
    Terminal(Path folder, Path scratch) throws IOException {
        session = Files.createTempDirectory(scratch, "terminal");
        Files.createFile(session.resolve("state"));
        shell = new ProcessBuilder()
                .directory(folder.toFile())
                .redirectOutput(session.resolve("out").toFile())
                .redirectError(session.resolve("err").toFile());
        shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
        shell.environment().remove("JAVA_OPTS");
    }

    Terminal export(String name, Object value) throws IOException {
        run("export " + name + "=\"$1\"", value);
        return this;
    }

    /** Runs a command that must succeed. It finds the arguments as $1, $2 and so on. */
    Invocation run(String command, Object... arguments) throws IOException {
        Invocation result = attempt(command, arguments);
        assertThat(result.status())
                .as("%s%n%s%n%s", command, result.out(), result.err())
                .isZero();
        return result;
    }

    Invocation attempt(String command, Object... arguments) throws IOException {
        String script =
                """
                state=$1; shift; source "$state"; set -o pipefail
                %s
                status=$?
                { export -p; printf 'cd %%q\\n' "$PWD"; } >"$state"
                exit $status
                """
                        .formatted(command);
        Stream<Object> words = Stream.of("bash", "-c", script, "bash", session.resolve("state"));
        Process process = shell.command(Stream.concat(words, Arrays.stream(arguments))
                        .map(Object::toString)
                        .toList())
                .start();
        process.getOutputStream().close();
        return new Invocation(process.onExit().join().exitValue(), said("out"), said("err"));
    }

    /** JUnit would warn of each link that leads out of a temporary folder. */
    static void removeLinks(Path scratch) throws IOException {
        try (Stream<Path> files = Files.walk(scratch)) {
            for (Path link : files.filter(Files::isSymbolicLink).toList()) {
                Files.delete(link);
            }
        }
    }

    private String said(String stream) throws IOException {
        return new String(Files.readAllBytes(session.resolve(stream)), StandardCharsets.UTF_8);
    }
}
