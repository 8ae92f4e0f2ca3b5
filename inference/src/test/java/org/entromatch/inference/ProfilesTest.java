package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.datasets.Columns;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.entromatch.inference.result.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfilesTest {
    private static List<Profile> profiles(String parameters, String signal, double level, String... names) {
        Model model = Model.parse(parameters + "\nstate x = 0\nobserve y ~ normal(" + signal + ", 1)", "m.em");
        Dataset data = new Columns().with("time", 1, 2, 3).with("y", 4, 7, 7).read(model, new ReadOptions());
        return Profiles.job(Problem.of(model, data), new FitOptions(), List.of(names), level)
                .run()
                .rows();
    }

    @Test
    void equalTheIntervalsOfLinearRegression() {
        List<Profile> rows = profiles("param a = 1 ~ normal(0, 10)\nparam b = 1 ~ lognormal(0, 1)", "a + b*t", 0.95);
        assertThat(rows.get(1).lower().value()).isCloseTo(1.5 - 1.95996 / Math.sqrt(2), within(3e-3));
        assertThat(rows.get(1).upper().value()).isCloseTo(1.5 + 1.95996 / Math.sqrt(2), within(3e-3));
        assertThat(rows.get(0).lower().value()).isCloseTo(3 - 1.95996 * Math.sqrt(7.0 / 3), within(3e-3));
    }

    @Test
    void sayThatTheFactorsOfAProductAreNotIdentified() {
        assertThat(profiles("param a = 1 ~ lognormal(0, 1)\nparam b = 1 ~ lognormal(0, 1)", "a*b", 0.95))
                .hasSize(2)
                .allSatisfy(row -> {
                    assertThat(row.lower()).isEqualTo(new Profile.End(Profile.Kind.OPEN, 0));
                    assertThat(row.upper()).isEqualTo(new Profile.End(Profile.Kind.OPEN, Double.POSITIVE_INFINITY));
                    assertThat(row.sentence()).contains("is not identified");
                });
    }

    @Test
    void leaveOneEndOpenAtABound() {
        Profile row = profiles("param a = 1 ~ uniform(0, 5.5)", "a", 0.9).get(0);
        assertThat(row.sentence()).contains("a is bounded only from below");
        assertThat(row.lower().value()).isCloseTo(6 - Math.sqrt(0.25 + 2.70554 / 3), within(3e-3));
        assertThat(row.upper().value()).isEqualTo(5.5);
    }

    @ParameterizedTest
    @CsvSource({"95, a, 95", "0.95, z, 'z'"})
    void refuseBadInput(double level, String name, String message) {
        assertThatThrownBy(() -> profiles("param a = 1 ~ normal(0, 10)", "a", level, name))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
