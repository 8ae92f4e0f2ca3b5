package org.entromatch.inference.internal.sample.mcmc;

import java.util.Arrays;
import java.util.List;

/**
 * The kept draws of one chain.
 *
 * @param draws by draw, then coordinate
 */
public record Chain(List<double[]> draws, List<Statistics> statistics) {
    /** Whether it stayed on one point for most of its length. */
    public boolean isStuck() {
        int longest = 0;
        int stay = 0;
        for (int i = 1; i < draws.size(); i++) {
            stay = Arrays.equals(draws.get(i), draws.get(i - 1)) ? stay + 1 : 0;
            longest = Math.max(longest, stay);
        }
        return draws.size() >= 4 && longest > draws.size() / 2;
    }
}
