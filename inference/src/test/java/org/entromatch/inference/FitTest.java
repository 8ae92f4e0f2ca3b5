package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.tools.ToolProvider;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.Sampler;
import org.entromatch.datasets.Dataset;
import org.entromatch.forward.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
    /** Four values with mean 3 and sd 2 against a normal(1, 1) prior: the posterior is normal(2, sqrt(1/2)). */
    private static final String MODEL =
            """
            param m = 0 ~ normal(1, 1)
            param s = 2
            state x = m
            d(x) = 0*dt
            observe y ~ normal(x, s)
            """;

    private static final String DATA = "time,y\n1,1\n1,2\n2,4\n2,5\n";

    @TempDir
    Path folder;

    private Fit.Builder fit(String modelText) throws IOException {
        Model model = Model.parse(modelText, "model");
        return Fit.of(model, Dataset.read(Files.writeString(folder.resolve("data.csv"), DATA), model));
    }

    @ParameterizedTest
    @EnumSource(names = {"NUTS", "INDEPENDENCE", "METROPOLIS", "SMC", "LAPLACE"})
    void givesTheConjugatePosterior(Sampler sampler) throws IOException {
        Fit fit = fit(MODEL).sampler(sampler).run();
        Estimate m = fit.estimate("m");
        assertThat(fit.converged()).isTrue();
        assertThat(fit.warnings()).isEmpty();
        assertThat(m.best()).isCloseTo(2, within(1e-4));
        assertThat(m.mean()).isCloseTo(2, within(4 * m.mcse()));
        assertThat(m.sd()).isCloseTo(Math.sqrt(0.5), within(4 * m.sd() / Math.sqrt(2 * m.essTail())));
    }

    @ParameterizedTest
    @ValueSource(strings = {"uniform(0.5, 4)", "loguniform(0.5, 4)"})
    void aFlatPriorLeavesTheBestPointAtTheGreatestLikelihood(String prior) throws IOException {
        Fit fit = fit(MODEL.replace("0 ~ normal(1, 1)", "1 ~ " + prior))
                .sampler(Sampler.NONE)
                .run();
        assertThat(fit.estimate("m").best()).isCloseTo(3, within(1e-3));
        assertThat(fit.estimate("m").mean()).isNaN();
    }

    @Test
    void rivalOptimaAreWeighed() throws IOException {
        // The likelihood is even in m, so the prior alone sets the odds of m = 1.732 to m = -1.732.
        String twoModes =
                MODEL.replace("x = m", "x = m^2").replace("s = 2", "s = 0.1").replace("(1, 1)", "(1, 2)");
        double expected = 1 / (1 + Math.exp(-Math.sqrt(3) / 2));
        Fit fit = fit(twoModes).run();
        double positive = Arrays.stream(fit.draws("m"))
                .flatMapToDouble(Arrays::stream)
                .map(m -> m > 0 ? 1 : 0)
                .average()
                .orElseThrow();
        assertThat(positive)
                .isCloseTo(
                        expected, within(4 * 0.5 / Math.sqrt(fit.estimate("m").essBulk())));
        assertThat(fit.toString()).contains("reweighted", "Another optimum");

        Fit oneSided = fit(twoModes).sampler(Sampler.NUTS).run();
        assertThat(oneSided.converged()).isFalse();
        assertThat(oneSided.warnings()).anyMatch(warning -> warning.contains("`sampler(smc)`"));
    }

    @Test
    void proposalsAreChosenForAGaussianButNotForAFunnel() throws IOException {
        assertThat(fit(MODEL).run().toString()).contains("Sampling: independence");

        // Equal values leave the error free to shrink, and the mean's width shrinks with it.
        Model funnel = Model.parse(MODEL.replace("s = 2", "s = 1 ~ lognormal(0, 1.5)"), "model");
        Dataset twins = Dataset.read(Files.writeString(folder.resolve("twins.csv"), "time,y\n1,1\n2,1\n"), funnel);
        assertThat(Fit.of(funnel, twins).run().toString()).contains("Sampling: nuts");
    }

    @Test
    void tooFewDrawsAreNotCalledConverged() throws IOException {
        Fit fit = fit(MODEL).draws(20).run();
        assertThat(fit.converged()).isFalse();
        assertThat(fit.warnings()).anyMatch(warning -> warning.contains("Not converged after 20 draws"));
    }

    @Test
    void aModelWithoutPriorsIsRefused() {
        assertThatThrownBy(() -> fit(MODEL.replace(" ~ normal(1, 1)", "")).run())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("nothing to estimate");
    }

    @Test
    void aSavedFitOpensAndIsNotOverwritten() throws IOException {
        Fit fit = fit(MODEL).run();
        fit.save(folder.resolve("run"));
        assertThat(Fit.open(folder.resolve("run")).estimates()).isEqualTo(fit.estimates());
        assertThatThrownBy(() -> fit.save(folder.resolve("run"))).isInstanceOf(InputException.class);
    }

    @Test
    void theManualsExampleRuns() throws Exception {
        String page = Files.readString(Path.of(System.getProperty("entromatch.root"), "docs", "reference", "java.md"));
        int start = page.indexOf("```java") + "```java".length();
        Path source =
                Files.writeString(folder.resolve("Example.java"), page.substring(start, page.indexOf("```", start)));
        String classPath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", classPath, source.toString()))
                .isZero();
        String[] arguments = {
            Files.writeString(folder.resolve("model.em"), MODEL).toString(),
            Files.writeString(folder.resolve("data.csv"), DATA).toString(),
            folder.resolve("run").toString()
        };
        try (var loader = new URLClassLoader(
                new java.net.URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            loader.loadClass("Example").getMethod("main", String[].class).invoke(null, (Object) arguments);
        }
        assertThat(Fit.open(folder.resolve("run")).estimate("m").best()).isCloseTo(2, within(1e-4));
    }
}
