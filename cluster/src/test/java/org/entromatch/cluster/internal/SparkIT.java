package org.entromatch.cluster.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/how-to/cluster.md on a standalone master with two workers, and again without Spark. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It types commands into a POSIX shell.")
@Timeout(600)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SparkIT {
    private static final Path ROOT = Path.of(System.getProperty("entromatch.root"));
    private static final Path BIN = ROOT.resolve("cluster/spark-home/bin");
    private static final String SPARK = "spark-submit --master \"$MASTER\" target/entromatch-spark.jar ";
    private static final String ALONE = "\"$JAVA_HOME/bin/java\" -XX:TieredStopAtLevel=1 -jar target/entromatch.jar ";
    private static final List<Process> STARTED = new ArrayList<>();

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    static Path folder;

    private static Process cluster;
    private static String master;

    @BeforeAll
    @Timeout(300)
    static void startTheCluster() throws IOException {
        Files.createSymbolicLink(folder.resolve("target"), ROOT.resolve("target"));
        Files.createSymbolicLink(folder.resolve("datasets"), ROOT.resolve("datasets"));
        cluster = shell("exec standalone \"$PWD\"")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        master = cluster.inputReader().readLine();
        assertThat(master).startsWith("spark://127.0.0.1:");
    }

    @AfterAll
    static void stopEverything() throws IOException, InterruptedException {
        STARTED.forEach(Process::destroyForcibly);
        List<ProcessHandle> all = cluster.descendants().toList();
        cluster.getOutputStream().close();
        cluster.waitFor(30, TimeUnit.SECONDS);
        all.forEach(ProcessHandle::destroyForcibly);
        Files.delete(folder.resolve("target"));
        Files.delete(folder.resolve("datasets"));
    }

    private static ProcessBuilder shell(String command) {
        var builder = new ProcessBuilder("bash", "-c", command).directory(folder.toFile());
        builder.environment().put("PATH", BIN + ":" + System.getenv("PATH"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("MASTER", String.valueOf(master));
        builder.environment().put("SPARK_LOCAL_DIRS", folder.resolve("local").toString());
        return builder;
    }

    private static Process start(String command) throws IOException {
        Process process = shell("exec " + command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("said").toFile())
                .start();
        STARTED.add(process);
        return process;
    }

    private static String finish(Process process, int expected) throws IOException, InterruptedException {
        int status = process.waitFor();
        String said = Files.readString(folder.resolve("said"));
        assertThat(status).as(said).isEqualTo(expected);
        return said;
    }

    private static String run(String command) throws IOException, InterruptedException {
        return finish(start(command), 0);
    }

    /** What follows the jar in the manual's example of a command. */
    private static String documented(String command) throws IOException {
        return Files.readString(ROOT.resolve("docs/how-to/cluster.md"))
                .replaceAll("\\\\\\n *", "")
                .lines()
                .map(String::strip)
                .filter(line -> line.startsWith(SPARK + command))
                .findFirst()
                .orElseThrow()
                .substring(SPARK.length());
    }

    private static void assertSameTables(String one, String other, String... atLeast) throws IOException {
        try (Stream<Path> files = Files.walk(folder.resolve(other))) {
            // That one has a column of seconds.
            List<Path> tables = files.filter(file -> file.toString().endsWith(".csv") && !file.endsWith("recovery.csv"))
                    .map(folder.resolve(other)::relativize)
                    .toList();
            assertThat(tables).map(Path::toString).contains(atLeast);
            for (Path table : tables) {
                assertThat(folder.resolve(one).resolve(table))
                        .hasSameBinaryContentAs(folder.resolve(other).resolve(table));
            }
        }
    }

    /** By the logs of its executors. */
    private static long tasksFinishedBy(String worker) throws IOException {
        long count = 0;
        for (Path application : list(folder.resolve(worker))) {
            for (Path executor : list(application)) {
                Path log = executor.resolve("stderr");
                count += Files.exists(log) ? Files.readString(log).split("Finished task", -1).length - 1 : 0;
            }
        }
        return count;
    }

    private static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.toList();
        }
    }

    private static void awaitTasks(String worker, int more, Process driver) throws IOException, InterruptedException {
        long wanted = tasksFinishedBy(worker) + more;
        while (tasksFinishedBy(worker) < wanted) {
            if (driver.waitFor(20, TimeUnit.MILLISECONDS)) {
                throw new AssertionError("the run ended too soon:\n" + Files.readString(folder.resolve("said")));
            }
        }
    }

    @Test
    void aFitsStartsAndChainsRunThereAndItGoesOnWithoutSpark() throws IOException, InterruptedException {
        String fit = documented("fit") + " --draws 100";
        long before = tasksFinishedBy("worker-1") + tasksFinishedBy("worker-2");
        run(SPARK + fit);
        assertThat(tasksFinishedBy("worker-1") + tasksFinishedBy("worker-2") - before)
                .as("eight starts, then four chains that warm up and draw")
                .isGreaterThanOrEqualTo(8 + 2 * 4);
        run(ALONE + fit + " --out alone/fit");
        assertSameTables("runs/spark-fit", "alone/fit", "draws.csv", "starts.csv", "summary.csv");

        // This reads the run folder with methods that Spark's own Jackson lacks.
        assertThat(run(SPARK + fit + " --resume")).contains("is finished already", "beta");
        assertThat(run(ALONE + documented("fit") + " --resume --draws 120 --no-report"))
                .contains("Resuming", "480 were resampled");
    }

    @Test
    void aBatchsGroupsRunThere() throws IOException, InterruptedException {
        Files.writeString(
                folder.resolve("mean.em"), "param k = 1 ~ normal(0, 10)\nstate x = k\nobserve y ~ normal(x, 1)\n");
        Files.writeString(folder.resolve("wells.csv"), "well,time,y\nA,1,3\nA,2,4\nB,1,NA\nC,1,0\n");
        run(SPARK + "batch mean.em wells.csv --by well --out runs/spark-batch");
        run(ALONE + "batch mean.em wells.csv --by well --out alone/batch");
        assertSameTables("runs/spark-batch", "alone/batch", "estimates.csv", "groups.csv");
    }

    @Test
    void aScansPointsRunThere() throws IOException, InterruptedException {
        run(SPARK + documented("scan"));
        run(ALONE + documented("scan") + " --out alone/scan");
        assertSameTables("runs/spark-scan", "alone/scan", "scan.csv", "spot-checks.csv");
    }

    @Test
    void aMistakeThatAnExecutorMeetsIsReportedAsWithoutSpark() throws IOException, InterruptedException {
        Files.writeString(
                folder.resolve("m.em"), "param n = 1\nfor i in 1..n { state x[i] = 1\nd(x[i]) = -x[i]*dt }\n");
        String scan = "scan m.em --grid n=1:2:2";
        String message = finish(start(ALONE + scan), 2).strip();
        assertThat(message).contains("states change across the grid");
        assertThat(finish(start(SPARK.replace("\"$MASTER\"", "'local[2]'") + scan), 2))
                .contains(message)
                .doesNotContain("\tat ");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aStudyOutlivesItsDriverAndAWorker() throws IOException, InterruptedException {
        String study = documented("benchmark");
        Process driver = start(SPARK + study);
        awaitTasks("worker-1", 5, driver);
        driver.destroyForcibly().waitFor();
        assertThat(folder.resolve("runs/spark-study/replicates.csv")).doesNotExist();
        assertThat(finish(start(ALONE + study.replace("--resume", "")), 2)).contains("holds an unfinished benchmark");

        driver = start(SPARK + study);
        // The first driver's executors may still be ending, so only a new application's tasks are counted.
        int applications = list(folder.resolve("worker-2")).size();
        while (driver.isAlive() && list(folder.resolve("worker-2")).size() == applications) {
            driver.waitFor(20, TimeUnit.MILLISECONDS);
        }
        awaitTasks("worker-2", 3, driver);
        ProcessHandle worker = ProcessHandle.of(Long.parseLong(
                        Files.readString(folder.resolve("worker-2.pid")).strip()))
                .orElseThrow();
        List<ProcessHandle> executors = worker.descendants().toList();
        worker.destroyForcibly();
        executors.forEach(ProcessHandle::destroyForcibly);
        assertThat(finish(driver, 0)).contains("Resuming", "Lost executor");

        run(ALONE + study + " --out alone/study");
        assertSameTables("runs/spark-study", "alone/study", "replicates.csv");
    }
}
