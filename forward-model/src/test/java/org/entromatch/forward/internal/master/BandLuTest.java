package org.entromatch.forward.internal.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against EJML's dense solution of random matrices. */
class BandLuTest {
    @ParameterizedTest
    @CsvSource({
        "1, 1, 1",
        "3, 2, 2",
        "40, 1, 4",
        "40, 4, 2",
        "40, 4, 4",
        "40, 5, 1",
        "61, 9, 9",
        "61, 23, 11",
        "20, 19, 19"
    })
    void solvesAsADenseFactorisationDoes(int size, int below, int above) {
        var random = new Random(size + below);
        BandLu lu = BandLu.of(size, below, above);
        double[] band = new double[(int) lu.entries()];
        double[] sums = random.doubles(size).toArray();
        DMatrixRMaj dense = CommonOps_DDRM.diag(sums);
        for (int source = 0; source < size; source++) {
            for (int target = Math.max(0, source - above); target <= Math.min(size - 1, source + below); target++) {
                if (target != source) {
                    double rate = random.nextDouble();
                    band[lu.place(source, target)] = rate;
                    dense.set(target, source, -rate);
                    dense.add(source, source, rate);
                }
            }
        }
        double[] plain = random.doubles(size).toArray();
        double[] transposed = plain.clone();
        var right = new DMatrixRMaj(plain);
        assertThat(CommonOps_DDRM.invert(dense)).isTrue();

        lu.factor(band, sums);
        lu.solve(plain);
        lu.solveTransposed(transposed);

        assertThat(plain).containsExactly(CommonOps_DDRM.mult(dense, right, null).data, within(1e-11));
        assertThat(transposed).containsExactly(CommonOps_DDRM.multTransA(dense, right, null).data, within(1e-11));
    }
}
