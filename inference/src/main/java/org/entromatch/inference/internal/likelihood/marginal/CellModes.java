package org.entromatch.inference.internal.likelihood.marginal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;

/** Finds and follows the separate modes of one cell's effects. Lists of them have the heaviest first. */
final class CellModes {
    /** Modes are also sought from this far along each effect. */
    private static final double ASIDE = 1.5;

    /** And from this far beside the best so far, since a switch can have a mode between each two measurements. */
    private static final double NEARBY = 0.4;

    /** In log mass. A mode this much lighter than the heaviest will not count anywhere in the posterior. */
    private static final double DEPTH = 10;

    /** In its sds. A mode's own nodes take in another that is closer. */
    private static final double APART = 2;

    private CellModes() {}

    /** Climbs from the modes at other parameters. */
    static List<CellIntegral.Peak> followed(CellIntegral integral, List<CellIntegral.Peak> near) {
        return separate(near.stream().map(integral::peak).toList());
    }

    /** The same, with further starts. */
    static List<CellIntegral.Peak> sought(CellIntegral integral, List<CellIntegral.Peak> near, double[] parameters) {
        List<CellIntegral.Peak> modes = followed(integral, near);
        int q = modes.get(0).gaussian().dimension();
        for (int k = 0; k < 4 * q; k++) {
            double[] axis = Vectors.times(k % 2 == 0 ? 1 : -1, Vectors.unit(q, k / 2 % q));
            double[] start = k < 2 * q
                    ? Vectors.times(ASIDE, axis)
                    : Vectors.plus(modes.get(0).gaussian().mean(), NEARBY, axis);
            try {
                modes = separate(Stream.concat(
                                modes.stream(), Stream.of(integral.peak(CellIntegral.Peak.ofPrior(parameters, start))))
                        .toList());
            } catch (NumericalException impossibleThere) {
                // The modes that were found stand.
            }
        }
        return modes;
    }

    private static List<CellIntegral.Peak> separate(List<CellIntegral.Peak> found) {
        List<CellIntegral.Peak> kept = new ArrayList<>();
        found.stream()
                .sorted(Comparator.comparingDouble(mode -> -mode.height()))
                .forEachOrdered(mode -> {
                    if (kept.stream().allMatch(higher -> isApart(higher, mode))) {
                        kept.add(mode);
                    }
                });
        kept.sort(Comparator.comparingDouble(mode -> -mode.logMass()));
        return kept.stream()
                .filter(mode -> mode.logMass() > kept.get(0).logMass() - DEPTH)
                .toList();
    }

    private static boolean isApart(CellIntegral.Peak higher, CellIntegral.Peak lower) {
        double[] away = higher.gaussian().whiten(lower.gaussian().mean());
        return Vectors.dot(away, away) > APART * APART;
    }
}
