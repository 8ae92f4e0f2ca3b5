package org.entromatch.inference.internal.analysis.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.entromatch.common.internal.Spelling;
import org.entromatch.inference.internal.run.findings.Movement;
import org.junit.jupiter.api.Test;

class SentencesTest {
    @Test
    void aParameterThatWasOnlyMovedIsNotCalledInformed() {
        List<String> sentences = Sentences.onParameters(
                List.of(new Movement("a", 0.1, 0.5, Double.NaN), new Movement("b", 2.7, 0.97, Double.NaN)), List.of());
        assertThat(sentences).containsExactly("The data move, but hardly narrow, b (270 % of its prior's width).");
    }

    @Test
    void aQuotedMessageEndsWithOneFullStop() {
        assertThat(Stream.of("it failed", "it failed.").map(Spelling::sentence)).containsOnly("it failed.");
    }
}
