package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandardOutputTest {
    private static StandardOutput failing(String cause) {
        return new StandardOutput(new OutputStream() {
            @Override
            public void write(int one) throws IOException {
                throw new IOException(cause);
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"No space left on device, 2, true", "Broken pipe, 141, false"})
    void aLongTableStopsAndTheStatusSaysSo(String cause, int status, boolean explained) {
        StandardOutput stream = failing(cause);
        var said = new StringWriter();
        var err = new PrintWriter(said, true);
        int own = Main.run(
                new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8)),
                err,
                "synth",
                System.getProperty("entromatch.root") + "/datasets/examples/eyam/model.em",
                "--times",
                "0:0.01:0.0001",
                "--cells",
                "2000",
                "--tracked");
        assertThat(own).isNotZero();
        assertThat(stream.status(own, err)).isEqualTo(status);
        assertThat(said.toString().contains(cause)).isEqualTo(explained);
    }
}
