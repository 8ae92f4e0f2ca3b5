package org.entromatch.cli;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.entromatch");

    @Test
    void dataFlowOneWay() {
        var rule = layeredArchitecture().consideringOnlyDependenciesInLayers();
        List<String> layers = List.of("common", "forward", "datasets", "inference", "export", "cli");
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
    }
}
