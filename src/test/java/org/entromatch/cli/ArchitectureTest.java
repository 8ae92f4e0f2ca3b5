package org.entromatch.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final Pattern LITERAL = Pattern.compile("\"(?:[^\"\\\\\\n]++|\\\\.)*+\"");
    private static final Pattern FLAG = Pattern.compile("--[a-z]");
    private static final Pattern MENTION = Pattern.compile("`([a-z][A-Za-z]*)\\(");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.entromatch");

    @Test
    void dataFlowOneWay() {
        var rule = layeredArchitecture().consideringOnlyDependenciesInLayers();
        List<String> layers = List.of("common", "forward", "datasets", "network", "inference", "export", "cli");
        for (String layer : layers) {
            rule = rule.layer(layer).definedBy("org.entromatch." + layer + "..");
        }
        rule = rule.whereLayer("common").mayNotAccessAnyLayer();
        for (int i = 1; i < layers.size(); i++) {
            rule = rule.whereLayer(layers.get(i))
                    .mayOnlyAccessLayers(layers.subList(0, i).toArray(String[]::new));
        }
        rule.check(CLASSES);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.entromatch.(**)").should().beFreeOfCycles().check(CLASSES);
        slices().matching("org.entromatch.inference.internal.(*)..")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void theCommandLineUsesThePublicApiAlone() {
        noClasses()
                .that()
                .resideInAPackage("..cli..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.entromatch..internal..")
                .check(CLASSES);
    }

    @Test
    void onlyTheDriverKnowsTheJournal() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..common.internal.store", "..internal.work", "..store.job")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.entromatch.common.internal.store")
                .check(CLASSES);
    }

    @Test
    void onlyItsReaderKnowsPetab() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..internal.petab", "..internal.reader")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..internal.petab")
                .check(CLASSES);
    }

    @Test
    void noLikelihoodIsAskedForItsClass() {
        assertThat(CLASSES.stream()
                        .flatMap(type -> type.getInstanceofChecks().stream())
                        .filter(check -> check.getRawType()
                                .isAssignableTo("org.entromatch.inference.internal.likelihood.Likelihood")))
                .isEmpty();
    }

    @Test
    void noTwoClassesShareAName() throws IOException {
        assertThat(sources().stream()
                        .map(file -> file.getFileName().toString())
                        .filter(name -> !name.startsWith("package-info")))
                .doesNotHaveDuplicates();
    }

    /** A report may print the command that repeats its run, or that carries it on. */
    @Test
    void noMessageOfTheLibrariesNamesAFlag() throws IOException {
        Set<String> commands = Set.of("Repetition.java", "NetworkReport.java");
        for (Path file : sources()) {
            if (!Runs.ROOT.relativize(file).normalize().getName(0).toString().matches("src|benchmarks|cluster")
                    && !commands.contains(file.getFileName().toString())) {
                assertThat(literals(file)).as("%s", file).noneMatch(text -> FLAG.matcher(text)
                        .find());
            }
        }
    }

    @Test
    void theCommandLineHasAWordForEveryOptionThatTheLibrariesMention() throws IOException {
        List<String> mentioned = new ArrayList<>();
        for (Path file : sources()) {
            literals(file)
                    .forEach(text -> MENTION.matcher(text).results().forEach(found -> mentioned.add(found.group(1))));
        }
        assertThat(mentioned)
                .contains("draws", "timeUnit", "profile")
                .allMatch(name -> !Flags.WORDING.of(name, "").contains("`"));
    }

    @Test
    void everyPackageSaysWhatItIsForAndKeepsToWhatItMayUse() throws IOException {
        for (Path folder : sources().stream().map(Path::getParent).distinct().toList()) {
            String info = Files.readString(folder.resolve("package-info.java"));
            String name = info.replaceFirst("(?s).*\\npackage (.*);\\s*", "$1");
            String module = name.replaceFirst("^(\\w+\\.\\w+\\.\\w+).*", "$1");
            Stream<String> used = CLASSES.stream()
                    .filter(type -> type.getPackageName().equals(name))
                    .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                    .map(dependency ->
                            dependency.getTargetClass().getBaseComponentType().getPackageName())
                    .filter(other -> other.startsWith(module + ".internal.") && !other.equals(name))
                    .distinct();
            assertThat(info).as(name).contains("may use");
            if (name.contains(".internal")) {
                assertThat(used)
                        .as(name)
                        .allMatch(other -> info.contains(other.substring((module + ".internal.").length())));
            }
        }
    }

    private static List<Path> sources() throws IOException {
        List<Path> sources = new ArrayList<>();
        for (String module : List.of(
                "common",
                "forward-model",
                "datasets",
                "network",
                "inference",
                "notebooks-export",
                ".",
                "cluster",
                "benchmarks")) {
            try (Stream<Path> files = Files.walk(Runs.ROOT.resolve(module).resolve("src/main/java"))) {
                files.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
            }
        }
        return sources;
    }

    private static List<String> literals(Path file) throws IOException {
        return LITERAL.matcher(Files.readString(file))
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
