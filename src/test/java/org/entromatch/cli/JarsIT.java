package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the build's jars hold. */
class JarsIT {
    @ParameterizedTest
    @CsvSource({
        "common, common, Solver",
        "forward-model, forward, Model",
        "datasets, datasets, Dataset",
        "inference, inference, Fit",
        "notebooks-export, export, Report"
    })
    void aLibraryHasAModuleNameSourcesAndJavadocOfItsApi(String folder, String module, String type) throws IOException {
        String stem = Runs.ROOT.resolve(folder) + "/target/entromatch-" + folder + "-"
                + System.getProperty("entromatch.version");
        String path = "org/entromatch/" + module + "/" + type;
        assertThat(ModuleFinder.of(Path.of(stem + ".jar")).find("org.entromatch." + module))
                .isPresent();
        assertThat(entries(Path.of(stem + "-sources.jar"))).contains(path + ".java");
        assertThat(entries(Path.of(stem + "-javadoc.jar")))
                .contains(path + ".html")
                .noneMatch(name -> name.contains("internal"));
    }

    @Test
    void theNoticesNameEveryLibraryInTheRunnableJar() throws IOException {
        String notices = Files.readString(Runs.ROOT.resolve("src/main/resources/META-INF/THIRD-PARTY.md"));
        List<String> packages = Pattern.compile("`([a-z][a-z0-9.]+)`(,| \\|)")
                .matcher(notices)
                .results()
                .map(match -> match.group(1).replace('.', '/') + "/")
                .toList();
        List<String> entries = entries(Runs.ROOT.resolve("target/entromatch.jar"));
        assertThat(entries).contains("META-INF/THIRD-PARTY.md", "META-INF/NOTICE.txt", "META-INF/LICENSE.txt");
        assertThat(entries.stream()
                        .filter(name -> name.endsWith(".class") && !name.startsWith("org/entromatch/"))
                        .filter(name -> packages.stream().noneMatch(name::startsWith)))
                .isEmpty();
        assertThat(packages).allMatch(named -> entries.stream().anyMatch(name -> name.startsWith(named)));
    }

    private static List<String> entries(Path jar) throws IOException {
        try (var zip = new ZipFile(jar.toFile())) {
            return zip.stream().map(ZipEntry::getName).toList();
        }
    }
}
