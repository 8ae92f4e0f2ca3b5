package org.entromatch.inference.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.entromatch.common.Correction;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunFolderTest {
    @TempDir
    Path scratch;

    private Path folder;
    private Path data;
    private Run run;

    @BeforeEach
    void fit() throws IOException {
        Model model = Model.parse(
                        """
                        param λ = 1 ~ lognormal(0, 1)
                        param draw = 1 ~ gamma(2, 2)
                        param s = 1
                        state x = draw
                        d(x) = -λ*x*dt + 0.1*dW(w)
                        observe y ~ normal(x, s)
                        """,
                        "model")
                .with("s", 0.25);
        data = Files.writeString(scratch.resolve("my data.csv"), "cell;Time;y\n=a;1;0,5\n=a;2;NA\nb;1;0,4\nb;3;0,1\n");
        var settings = new Settings(
                Solver.of(Method.LNA),
                SearchSettings.DEFAULT,
                Sampler.AUTO,
                new Schedule(2, Schedule.AUTOMATIC, 30),
                Correction.OFF,
                -5);
        run = new Fitting(new TableProblem(model, Dataset.read(data, model).courses()), settings, Work.serial(0))
                .run()
                .run();
        folder = scratch.resolve("runs/one");
        new RunWriter(folder, List.of(data), false).write(run);
    }

    private void edit(String name, String from, String to) throws IOException {
        String text = Files.readString(folder.resolve(name));
        assertThat(text).contains(from);
        Files.writeString(folder.resolve(name), text.replace(from, to));
    }

    @Test
    void readsBackAllThatWasWrittenWhereverItIsMoved() throws IOException {
        assertThat(folder.resolve("inputs/original/my data.csv")).hasSameBinaryContentAs(data);
        Files.delete(data);
        Run read = RunReader.read(Files.move(folder, scratch.resolve("moved")));
        assertThat(read)
                .usingRecursiveComparison()
                .ignoringFields("problem.model", "problem.reading.description")
                .isEqualTo(run);
        assertThat(read.model().overrides()).containsExactly(Map.entry("s", 0.25));
        assertThat(read.model().text()).isEqualTo(run.model().text());
    }

    @Test
    void survivesOtherLineEnds() throws IOException {
        for (String name : List.of("run.json", "draws.csv", "summary.csv", "inputs/model.em", "inputs/data.csv")) {
            edit(name, "\n", "\r\n");
        }
        assertThat(RunReader.read(folder).estimates()).isEqualTo(run.estimates());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "run.json|\"format\": 1|\"format\": 2|newer version",
                "run.json|\"seed\"|seed|run.json is damaged",
                "run.json|\"lna\"|\"other\"|'method'",
                "run.json|\"draws\": 30|\"draws\": 2000000000|expected the row 1,31",
                "run.json|\"chains\": 2|\"chains\": 3|should each have",
                "summary.csv|λ,|draw,|summary.csv:2: expected the row λ",
                "draws.csv|λ|k|draws.csv:1: expected the columns",
                "sampler.csv|2,30,|2,30,x|sampler.csv:61",
                "inputs/model.em|0.1|0.2|has changed since the fit"
            })
    void damageIsNamed(String file, String from, String to, String message) throws IOException {
        edit(file, from, to);
        assertThatThrownBy(() -> RunReader.read(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void overwritingReplacesOnlyWhatARunWrote() throws IOException {
        Path notes = Files.writeString(folder.resolve("inputs/original/notes.txt"), "mine");
        assertThatThrownBy(() -> new RunWriter(folder, List.of(), false)).hasMessageContaining("`overwrite()`");
        new RunWriter(folder, List.of(), true).write(run);
        assertThat(notes).hasContent("mine");
        assertThat(folder.resolve("inputs/original/my data.csv")).doesNotExist();
    }

    @Test
    void aWriteThatFailsLeavesNoRunAndNoFragment() throws IOException {
        Files.delete(folder.resolve("draws.csv"));
        Files.createDirectories(folder.resolve("draws.csv/obstacle"));
        assertThatThrownBy(() -> new RunWriter(folder, List.of(), true).write(run))
                .isInstanceOf(InputException.class);
        assertThatThrownBy(() -> RunReader.read(folder)).hasMessageContaining("no finished run");
        assertThat(folder).isDirectoryNotContaining("glob:**.partial");
    }
}
