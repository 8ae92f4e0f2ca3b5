package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The archive, unpacked away from the checkout in a path with spaces. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It types commands into a POSIX shell.")
class ArchiveIT {
    private static final String NAME = "entromatch-" + System.getProperty("entromatch.version");
    private static final Path PRODUCTS = Runs.ROOT.resolve("target");

    @TempDir
    static Path scratch;

    private static Path installed;
    private Path work;
    private Terminal terminal;

    @BeforeAll
    static void unpack() throws IOException {
        Path folder = Files.createDirectory(scratch.resolve("my programs"));
        new Terminal(folder, scratch).run("tar -xzf \"$1\"", PRODUCTS.resolve(NAME + ".tar.gz"));
        installed = folder.resolve(NAME);
    }

    @BeforeEach
    void openATerminal() throws IOException {
        work = Files.createTempDirectory(scratch, "my work");
        // Nothing can be made under a file, even by root.
        terminal = new Terminal(work, scratch)
                .export("XDG_CACHE_HOME", installed.resolve("LICENSE"))
                .export("PATH", installed + ":" + System.getenv("PATH"));
    }

    @AfterAll
    static void removeLinks() throws IOException {
        Terminal.removeLinks(scratch);
    }

    @Test
    void fitsWithOnlyARuntime() throws IOException {
        Path runtime = work.resolve("a runtime");
        String modules = ModuleFinder.ofSystem().find("jdk.random").isPresent() ? "java.se,jdk.random" : "java.se";
        assertThat(ToolProvider.findFirst("jlink")
                        .orElseThrow()
                        .run(System.out, System.err, "--add-modules", modules, "--output", runtime.toString()))
                .isZero();
        terminal.export("JAVA_HOME", "").export("XDG_CACHE_HOME", work.resolve("cache"));
        terminal.run(
                "mkdir tools && ln -sf /bin/* tools && ln -sf /usr/bin/* tools && rm -f tools/{java*,mvn*} && export PATH=\"$1:$2/bin:$PWD/tools\"",
                installed,
                runtime);
        assertThat(terminal.attempt("command -v mvn || command -v javac").out()).isEmpty();

        String next = lastLine(terminal.run("entromatch example eyam --out \"Eyam's plague\""));
        assertThat(next).startsWith("entromatch fit ");
        assertThat(terminal.run(next + " --draws 100").err()).doesNotContain("WARNING");
        Path run = work.resolve("Eyam's plague/run");
        assertThat(Invocation.cell(run.resolve("summary.csv"), "beta", "mean")).isCloseTo(0.0197, within(0.001));
        assertThat(run.resolve("report.html")).content().contains("<img alt=\"Data and fit\"");
    }

    @Test
    void honoursQuotesInJavaOpts() throws IOException {
        terminal.run("JAVA_OPTS='-Xmx200m -Xlog:gc*:file=\"my $log\"' entromatch --version");
        assertThat(work.resolve("my $log")).content().contains("Heap Max Capacity: 200M");
    }

    @Test
    void sharesClassesFromItsFirstUseOn() throws IOException {
        terminal.export("XDG_CACHE_HOME", Files.createTempDirectory(scratch, "cache"));
        assertThat(terminal.run("entromatch --version")).isEqualTo(version());
        terminal.run("JAVA_OPTS=-Xlog:class+load:file=classes.log entromatch --version");
        assertThat(Files.readAllLines(work.resolve("classes.log")))
                .anyMatch(line -> line.contains("org.entromatch.cli.Main source: shared objects file"));

        terminal.run(
                "for file in \"$XDG_CACHE_HOME\"/entromatch/*/classes.jsa; do rm -f \"$file\"; echo damaged >\"$file\"; done");
        assertThat(terminal.run("entromatch --version")).isEqualTo(version());
    }

    @Test
    void worksThroughLinksAndWithoutACache() throws IOException {
        terminal.run(
                "mkdir -p 'deep er/bin' && ln -s 'deep er/bin' bin && ln -s \"$1\" first && ln -s ../../first bin/second",
                installed.resolve("entromatch"));
        assertThat(terminal.run("bin/second --version")).isEqualTo(version());
        assertThat(terminal.run("env -u HOME -u XDG_CACHE_HOME bin/second --version"))
                .isEqualTo(version());
        Invocation refused = terminal.attempt("bin/second simulate 'no such *.em' --times 1");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("no such *.em: no such file");
    }

    @Test
    void saysWhenJavaIsMissingOrOld() throws IOException {
        terminal.export("JAVA_HOME", work);
        assertThat(terminal.attempt("entromatch --version").err()).contains("Java 17 or later", "was not found");
        terminal.run(
                "mkdir bin && echo \"$1\" >bin/java && chmod +x bin/java",
                "#!/bin/sh\necho 'openjdk version \"11.0.2\" 2019-01-15' >&2");
        Invocation old = terminal.attempt("entromatch --version");
        assertThat(old.status()).isEqualTo(1);
        assertThat(old.err()).contains("Java 17 or later", "is version 11.0.2");
        terminal.run("echo \"$1\" >bin/java", "#!/bin/sh\necho 'Unable to locate a Java Runtime.' >&2; exit 1");
        assertThat(terminal.attempt("entromatch --version").err())
                .contains("Java 17 or later", "does not say which version");
    }

    @Test
    void theJarAloneGivesAnExampleAndFitsIt() throws IOException {
        terminal.run("cp \"$1\" 'the program.jar'", PRODUCTS.resolve("entromatch.jar"));
        String next = lastLine(terminal.run("java -jar 'the program.jar' example eyam"));
        terminal.run(next + " --sampler laplace --correct off");
        assertThat(Invocation.cell(work.resolve("eyam/run/summary.csv"), "beta", "best"))
                .isCloseTo(0.0197, within(0.001));
    }

    @ParameterizedTest
    @CsvSource({
        "sim, simulate",
        "fit --samp, --sampler",
        "example ey, eyam",
        "fit --sampler l, laplace",
        "fit --optimizer l, lbfgs"
    })
    void bashCompletes(String typed, String expected) throws IOException {
        String offered = terminal.run(
                        """
                source "$1"; COMP_WORDS=(entromatch $2); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); COMP_LINE="entromatch $2"
                handler=$(complete -p entromatch | sed 's/.*-F \\([^ ]*\\).*/\\1/')
                $handler; echo "${COMPREPLY[*]}"
                """,
                        installed.resolve("completion.bash"),
                        typed)
                .out();
        assertThat(offered.strip()).isEqualTo(expected);
    }

    @Test
    void theZipHoldsTheSameAndALauncherForWindows() throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(PRODUCTS.resolve(NAME + ".zip"));
                Stream<Path> files = Files.walk(installed)) {
            List<String> names = files.filter(Files::isRegularFile)
                    .map(file -> installed.relativize(file).toString())
                    .toList();
            assertThat(names)
                    .contains(
                            "LICENSE",
                            "THIRD-PARTY.md",
                            "docs/tutorials/first-fit.md",
                            "datasets/examples/eyam/data.csv");
            for (String name : names) {
                assertThat(Files.mismatch(zip.getPath(NAME, name), installed.resolve(name)))
                        .as(name)
                        .isEqualTo(-1);
            }
        }
        assertThat(installed.resolve("entromatch.cmd"))
                .content()
                .contains("\r\n")
                .doesNotContainPattern("[^\r]\n");
    }

    private static Invocation version() {
        return new Invocation(0, NAME.replaceFirst("-", " ") + "\n", "");
    }

    private static String lastLine(Invocation invocation) {
        return invocation
                .out()
                .lines()
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .strip();
    }
}
