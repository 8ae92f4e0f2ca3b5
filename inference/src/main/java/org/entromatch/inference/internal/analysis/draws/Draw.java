package org.entromatch.inference.internal.analysis.draws;

import java.util.ArrayList;
import java.util.List;
import org.entromatch.common.internal.Thinning;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.sample.mcmc.Draws;

/**
 * One posterior draw, numbered from 1 as in {@code draws.csv}.
 *
 * @param chain 0 for the best point, which stands in for the draws of a fit that has none
 */
public record Draw(int chain, int number, double[] parameters) {
    /** At most so many evenly spaced draws, equally many from each chain that is used, chain after chain. */
    public static List<Draw> thinned(Run run, int most) {
        Draws draws = run.draws();
        if (draws.isEmpty()) {
            return List.of(new Draw(0, 0, run.best()));
        }
        int chains = Math.min(most, draws.chains().size());
        List<Draw> kept = new ArrayList<>();
        for (int chain = 0; chain < chains; chain++) {
            for (int index : Thinning.evenly(draws.perChain(), most / chains)) {
                kept.add(new Draw(
                        chain + 1, index + 1, draws.chains().get(chain).draws().get(index)));
            }
        }
        return kept;
    }

    public static List<double[]> values(List<Draw> draws) {
        return draws.stream().map(Draw::parameters).toList();
    }
}
