package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.entromatch.common.internal.Seeds;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real processes, stopped in every way. They must end with the bytes of a run that nothing disturbed. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It sends POSIX signals.")
@Timeout(600)
class InterruptionTest {
    private static final Path EXAMPLES = Runs.ROOT.resolve("datasets/examples");
    private static final String FIT = "fit eyam/model.em eyam/data.csv --correct on --draws 100 --no-predictive";
    private static final int KILLS = 3;

    private final List<Process> started = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void leaveNothingRunning() {
        started.forEach(Process::destroyForcibly);
    }

    private static Stream<Object> words(String command, Path out) {
        Stream<Object> words =
                Stream.of(command.split(" ")).map(word -> word.contains("/") ? EXAMPLES.resolve(word) : word);
        return Stream.concat(words, Stream.of("--out", out));
    }

    private Path finish(String command, String out) {
        Invocation.of(words(command, folder.resolve(out)).toArray()).succeeded();
        return folder.resolve(out);
    }

    /** The shell's commands come first, in the same process. */
    private Process start(String shell, String command) throws IOException {
        Stream<Object> java = Stream.of(
                "bash",
                "-c",
                shell + "\nexec \"$@\"",
                "bash",
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName());
        Process process = new ProcessBuilder(Stream.concat(java, words(command, folder.resolve("run")))
                        .map(Object::toString)
                        .toList())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        started.add(process);
        return process;
    }

    private static void await(Process process, BooleanSupplier moment) throws InterruptedException {
        while (!moment.getAsBoolean() && !process.waitFor(1, TimeUnit.MILLISECONDS)) {
            Thread.onSpinWait();
        }
    }

    private static void signal(String name, Process process) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("bash", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    private long saved(String out, String command) {
        return folder.resolve(out)
                .resolve("." + command.split(" ", 2)[0] + ".state")
                .toFile()
                .length();
    }

    /** Moments are drawn by how much has been saved, so that they fall within the work on a machine of any speed. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                FIT + "|summary.csv",
                "benchmark eyam/model.em --times 1,2 --cells 20 --replicates 16 --methods lna,em --starts 2|replicates.csv",
                "scan repressilator/model.em --grid n=1:3:6 --grid k=0.1:1:6:log --time 5 --checks 2 --runs 100|scan.csv",
                "network lynx-hare/data.csv --sweeps 1000|edges.csv"
            })
    void killedAtRandomMoments(String command, String firstResult) throws IOException, InterruptedException {
        Path unbroken = finish(command, "unbroken");
        Path run = folder.resolve("run");
        RandomGenerator random = Seeds.stream(command.hashCode(), 0);
        int unfinished = 0;
        for (int kill = 0; kill < KILLS; kill++) {
            double size = saved("unbroken", command) * (kill + random.nextDouble()) / (KILLS - 1);
            Process process = start("", command + " --resume --threads " + (1 + kill));
            // The last one falls among the files of results.
            await(
                    process,
                    kill < KILLS - 1
                            ? () -> saved("run", command) > size
                            : () -> Files.exists(run.resolve(firstResult)));
            int status = process.destroyForcibly().waitFor();
            assertThat(status).as(Files.readString(folder.resolve("log"))).isIn(0, 137);
            unfinished += status == 0 ? 0 : 1;
            Results.assertWhole(run, unbroken);
        }
        assertThat(unfinished).isPositive();
        Results.assertSame(finish(command + " --resume", "run"), unbroken);
    }

    @Test
    void aSecondProcessIsKeptOutAndCtrlCSaysHowToGoOn() throws IOException, InterruptedException {
        String command = "fit eyam/model.em eyam/data.csv --correct off --no-report --sampler nuts --draws 1000000";
        Process process = start("", command);
        await(process, () -> saved("run", command) > 100_000);
        Invocation second = Invocation.of(
                words(command + " --resume", folder.resolve("run")).toArray());
        assertThat(second.status()).isEqualTo(2);
        assertThat(second.err()).contains("another entromatch is writing");
        signal("INT", process);
        // A build that runs in the background has SIGINT ignored, and passes that on. Java treats SIGTERM the same.
        if (!process.waitFor(3, TimeUnit.SECONDS)) {
            process.destroy();
        }
        assertThat(process.waitFor()).isIn(130, 143);
        assertThat(folder.resolve("log")).content().contains("Interrupted. Repeat the command with --resume");
        assertThat(Invocation.of(words(command, folder.resolve("run")).toArray())
                        .err())
                .contains("holds an unfinished fit");
    }

    /** A limit on the size of files fails a write halfway, as a full disk does. */
    @Test
    void aFullDisk() throws IOException, InterruptedException {
        String command = "fit eyam/model.em eyam/data.csv --correct off --chains 1 --draws 50";
        Path unbroken = finish(command, "unbroken");
        long kilobytes = saved("unbroken", command) / 1024;
        for (long limit : new long[] {kilobytes / 2, kilobytes + 3}) {
            assertThat(start("ulimit -f " + limit, command + " --resume").waitFor())
                    .isEqualTo(2);
            assertThat(folder.resolve("log"))
                    .content()
                    .containsPattern(
                            (limit < kilobytes ? "\\.fit\\.state" : "\\.csv") + " cannot be written: .*add --resume")
                    .doesNotContain("\tat ");
            Results.assertWhole(folder.resolve("run"), unbroken);
        }
        Results.assertSame(finish(command + " --resume", "run"), unbroken);
    }
}
