package org.entromatch.inference.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.entromatch.common.Verdict;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvidenceTest {
    @ParameterizedTest
    @CsvSource(
            textBlock =
                    """
            # standing,  in time, converged, unknown, refined, Gaussian, verdict,   doubt
            EXACT,       true,    true,      0,       0,       0,        ACCURATE,
            EXACT,       true,    true,      0.01,    0.1,     0.3,      ACCURATE,
            EXACT,       true,    true,      0,       0,       0.31,     CORRECTED,
            EXACT,       true,    true,      0,       0,       NaN,      CORRECTED,
            APPROXIMATE, true,    true,      0,       0,       0,        APPROXIMATE,
            APPROXIMATE, true,    true,      0,       0,       9,        APPROXIMATE,
            UNCHECKED,   true,    true,      0,       0,       0,        UNCHECKED,
            UNCHECKED,   true,    false,     0,       0,       0,        UNCHECKED,
            UNCHECKED,   false,   true,      0,       0,       0,        UNRELIABLE, resume
            EXACT,       false,   true,      0,       0,       0,        UNRELIABLE, resume
            LAST_RESORT, true,    true,      0,       0,       0,        UNRELIABLE, fsp failed. Then particle failed.
            EXACT,       true,    false,     0,       0,       0,        UNRELIABLE, did not converge
            APPROXIMATE, true,    false,     0,       0,       0,        UNRELIABLE, did not converge
            EXACT,       true,    true,      0.02,    0,       0,        UNRELIABLE, about 2 % of the posterior
            APPROXIMATE, true,    true,      0.5,     0,       0,        UNRELIABLE, about 50 % of the posterior
            EXACT,       true,    true,      NaN,     0,       0,        UNRELIABLE, too expensive to compute
            EXACT,       true,    true,      0,       NaN,     0,        UNRELIABLE, too expensive to try
            EXACT,       true,    true,      0,       0.11,    0,        UNRELIABLE, by 0.11 sd
            """)
    void everyWayToEachVerdict(
            Standing standing,
            boolean inTime,
            boolean converged,
            double unknown,
            double refined,
            double gaussian,
            Verdict verdict,
            String doubt) {
        var evidence = new Evidence(
                standing, List.of("fsp failed.", "particle failed."), inTime, converged, unknown, refined, gaussian);
        assertThat(evidence.verdict()).isEqualTo(verdict);
        if (doubt == null) {
            assertThat(evidence.doubt()).isEmpty();
        } else {
            assertThat(evidence.doubt().orElseThrow()).contains(doubt);
        }
    }
}
