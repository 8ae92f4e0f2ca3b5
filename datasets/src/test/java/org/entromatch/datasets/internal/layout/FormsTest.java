package org.entromatch.datasets.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.course.PlainForm;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each form in which people save time courses, and each fault that must not pass in silence. */
class FormsTest {
    @TempDir
    Path folder;

    static Stream<Object[]> readable() throws IOException {
        return Sample.listedIn("readable.txt");
    }

    static Stream<Object[]> refused() throws IOException {
        return Sample.listedIn("refused.txt");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("readable")
    void readsAsExpectedAndWarnsOnlyWhereExpected(Sample sample, String expected) throws IOException {
        String[] parts = expected.split(" ! ", -1);
        Reading reading = sample.read(folder);
        assertThat(Sample.shown(reading)).as(sample.name()).isEqualTo(parts[0]);
        if (parts.length == 1) {
            assertThat(reading.warnings()).as(sample.name()).isEmpty();
        } else {
            assertThat(reading.warnings())
                    .as(sample.name())
                    .singleElement()
                    .asString()
                    .contains(parts[1]);
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("readable")
    void thePlainFormReadsBackTheSame(Sample sample) throws IOException {
        TimeCourses courses = sample.read(folder).courses();
        Path plain = folder.resolve("plain.csv");
        PlainForm.write(courses, plain);
        String flags = "model=" + String.join(",", courses.observables()) + " design=" + courses.design()
                + courses.inputs().stream().map(input -> " input=" + input).collect(Collectors.joining());
        assertThat(Sample.read(flags, plain).courses())
                .as(sample.name())
                .usingRecursiveComparison()
                .withEqualsForType(Double::equals, Double.class)
                .isEqualTo(courses);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("refused")
    void refusesWithThePlaceAndTheCause(Sample sample, String expected) {
        assertThatThrownBy(() -> sample.read(folder), sample.name())
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(expected.split(" & ", -1));
    }

    @Test
    void severalFilesAreConditions() throws IOException {
        Path low = Files.writeString(folder.resolve("low.csv"), "time,u,y\n1,1,2\n1,1,3\n");
        Path high = Files.writeString(folder.resolve("high.tsv"), "Y\tu\tt\n7\t5\t1\n8\t5\t1\n");
        assertThat(Sample.shown(Sample.read("input=u", low, high)))
                .isEqualTo("snapshot condition,time,u,y|low,1,1,2|low,1,1,3|high,1,5,7|high,1,5,8");
        assertThatThrownBy(() -> Sample.read("", low, low)).hasMessageContaining("twice");
    }

    @Test
    void filesOfDifferentDesignsNeedAChoice() throws IOException {
        Path many = Files.writeString(folder.resolve("many.csv"), "time,y\n1,2\n1,3\n");
        Path one = Files.writeString(folder.resolve("one.csv"), "time,y\n1,4\n2,5\n");
        assertThatThrownBy(() -> Sample.read("", many, one)).hasMessageContaining("`likelihood(snapshot)`");
        assertThat(Sample.read("design=snapshot", many, one).courses().experiments())
                .hasSize(2);
    }

    @Test
    void saysWhatItUnderstoodAndLeftOut() throws IOException {
        Sample sample = new Sample("", "cell,time,y,note|a,0,1,ok|a,2,3,|b,0,NA,|b,1,4,", "");
        assertThat(sample.read(folder).description())
                .containsExactly(
                        "Data: tracked, 2 cells, 3 times (0 to 2), observing y",
                        "  left out: 1 row without values, note");
    }

    @Test
    void damagedFilesEndInAResultOrAMessage() throws IOException {
        var random = new SplittableRandom(1);
        String noise = "|,;\t\" #.:-1e";
        int refused = 0;
        List<Object[]> samples = readable().toList();
        for (int trial = 0; trial < 600; trial++) {
            Sample sample = (Sample) samples.get(random.nextInt(samples.size()))[0];
            StringBuilder text = new StringBuilder(sample.text());
            for (int edit = 0; edit < 2; edit++) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(4), String.valueOf(noise.charAt(random.nextInt(noise.length()))));
            }
            Sample damaged = new Sample(sample.name(), text.toString(), sample.flags());
            Throwable problem = org.assertj.core.api.Assertions.catchThrowable(() -> damaged.read(folder));
            if (problem != null) {
                assertThat(problem).as(text + " -- " + sample.flags()).isInstanceOf(InputException.class);
                refused++;
            }
        }
        assertThat(refused).isBetween(50, 550);
    }
}
