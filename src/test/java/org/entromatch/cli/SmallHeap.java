package org.entromatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs commands in one child JVM with a heap of 256 MB and the default stack, as a library's user may have. */
final class SmallHeap {
    private SmallHeap() {}

    /** Each line of the file is a command, with tabs between its words. Each gets a line of output. */
    public static void main(String[] arguments) throws IOException {
        List<String> answers = new ArrayList<>();
        for (String command : Files.readAllLines(Path.of(arguments[0]))) {
            Invocation result = Invocation.of((Object[]) command.split("\t", -1));
            answers.add(result.status() + " " + result.err().replaceAll("\\R", " "));
        }
        Files.write(Path.of(arguments[1]), answers);
    }

    /** For each command, its exit status and its messages. */
    static List<String> run(List<List<String>> commands, Path folder) throws IOException, InterruptedException {
        Path list = Files.write(
                folder.resolve("commands"),
                commands.stream().map(words -> String.join("\t", words)).toList());
        Path answers = folder.resolve("answers");
        Path log = folder.resolve("log");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SmallHeap.class.getName(),
                        list.toString(),
                        answers.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(child.waitFor(10, TimeUnit.MINUTES))
                    .as("a command hangs")
                    .isTrue();
        } finally {
            child.destroyForcibly();
        }
        assertThat(child.exitValue()).as(Files.readString(log, UTF_8)).isZero();
        return Files.readAllLines(answers);
    }
}
