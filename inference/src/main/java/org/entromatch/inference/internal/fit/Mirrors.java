package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.optimize.Optimum;
import org.entromatch.inference.internal.optimize.Search;

/**
 * Chooses between optima that fit every cell alike, such as those in which absorption and elimination change places. No
 * cell's data can tell them apart, so the model's values say which is meant, and the user is told of the others.
 *
 * @param search without those others
 */
record Mirrors(Search search, List<String> warnings) {
    static Mirrors of(Circumstances fit, ExactLikelihood likelihood, Search search) {
        double[] values = fit.plain().modelPosition();
        Optimum meant = Collections.min(search.contenders(), Comparator.comparingDouble(each -> {
            double[] away = each.gaussian().whiten(values);
            return Vectors.dot(away, away);
        }));
        if (!search.hasRivals() || !fit.settings().search().fromModel()) {
            return new Mirrors(search, List.of());
        }
        List<Optimum> kept = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        for (Optimum each : search.optima()) {
            double[] there = fit.priors().constrain(each.position());
            if (each.equals(meant) || !likelihood.areMirrored(fit.priors().constrain(meant.position()), there)) {
                kept.add(each);
            } else if (search.contenders().contains(each)) {
                warnings.add(
                        "A second solution fits every cell as well, and is "
                                + Numbers.rounded(Math.exp(each.logMass() - meant.logMass()), 2)
                                + " times as probable under these priors: "
                                + IntStream.range(0, there.length)
                                        .mapToObj(
                                                i -> fit.plain().names().get(i) + " = " + Numbers.rounded(there[i], 3))
                                        .collect(Collectors.joining(", "))
                                + ". The posterior shown is of the solution at the model's own values. Rule the other out with a prior, or sample both with `randomStarts()`.");
            }
        }
        return new Mirrors(new Search(search.climbs(), kept), warnings);
    }
}
