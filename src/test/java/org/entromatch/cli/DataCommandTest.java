package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private int run(String... args) {
        return Main.run(new PrintWriter(out), new PrintWriter(err), args);
    }

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    @Test
    void printsAPlateInThePlainFormWithoutAModel() throws IOException {
        String plate = file("plate.txt", "Time;A1;A2\n0:30:00;1,5;OVRFLW\n1:00:00;2,5;7\n");
        assertThat(run("data", plate, "--wide", "od", "--time-unit", "h")).isZero();
        assertThat(out).hasToString("cell,time,od\nA1,0.5,1.5\nA1,1,2.5\nA2,1,7\n");
        assertThat(err.toString()).contains("tracked, 2 cells", "warning: left out 1 value");
    }

    @Test
    void takesTheObservablesFromAModelUnderAnyName() throws IOException {
        String model = file("model.em.txt", "state λ = 1\nd(λ) = 0*dt\nobserve y ~ normal(λ, 1)\n");
        String data = file("data.csv", "time,GFP,RFP\n1,2,3\n");
        assertThat(run("data", model, data, "--column", "y=RFP", "--likelihood", "snapshot"))
                .isZero();
        assertThat(out).hasToString("time,y\n1,3\n");
        assertThat(err.toString()).contains("snapshot", "left out: GFP");
    }

    @ParameterizedTest
    @CsvSource({"--table,0", "--time-unit,fortnight", "--sheet,first"})
    void aWrongFlagIsNamed(String flag, String value) throws IOException {
        assertThat(run("data", file("data.csv", "time,y\n1,2\n"), flag, value)).isEqualTo(2);
        assertThat(err.toString()).contains(flag);
    }
}
