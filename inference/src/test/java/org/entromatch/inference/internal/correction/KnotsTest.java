package org.entromatch.inference.internal.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.junit.jupiter.api.Test;

class KnotsTest {
    private static final double[] TIMES =
            IntStream.range(0, 1000).mapToDouble(i -> 1e-5 * i * i).toArray();

    private static TimeCourses snapshots(double[] input) {
        var experiment = new Experiment("", "", TIMES, new double[][] {TIMES}, new double[][] {input}, List.of());
        return new TimeCourses(Design.SNAPSHOT, List.of("y"), List.of("u"), List.of(experiment));
    }

    @Test
    void anErrorThatIsLinearInTimeIsInterpolatedExactly() {
        Knots knots = Knots.of(snapshots(new double[TIMES.length]), false);
        double[] moved = knots.binned().experiments().get(0).times();
        assertThat(moved).containsExactly(TIMES, within(0.06));
        Offset[] atKnots = Arrays.stream(moved)
                .distinct()
                .mapToObj(time -> new Offset(new double[] {3 - time}, new double[][] {{1 + 2 * time}}))
                .toArray(Offset[]::new);
        assertThat(atKnots).hasSize(200);
        Offset[] offsets = knots.interpolate(new Offset[][] {atKnots})[0];
        for (int i = 0; i < TIMES.length; i++) {
            assertThat(offsets[i].shift()[0]).isCloseTo(3 - TIMES[i], within(1e-9));
            assertThat(offsets[i].factor()[0][0]).isCloseTo(1 + 2 * TIMES[i], within(1e-9));
        }
    }

    @Test
    void rowsThatActOnTheCellsKeepTheirTimes() {
        assertThat(Knots.of(snapshots(TIMES), false)
                        .binned()
                        .experiments()
                        .get(0)
                        .times())
                .isEqualTo(TIMES);
        assertThat(Knots.of(snapshots(new double[TIMES.length]), true)
                        .binned()
                        .experiments()
                        .get(0)
                        .times())
                .isEqualTo(TIMES);
    }
}
