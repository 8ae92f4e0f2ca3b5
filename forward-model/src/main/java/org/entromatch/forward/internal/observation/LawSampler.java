package org.entromatch.forward.internal.observation;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.entromatch.forward.internal.expression.Expr;

/** Draws from several laws, whose arguments a path or a solve has put side by side in one row. */
public final class LawSampler {
    private final List<Law> laws;
    private final int[] firsts;

    public LawSampler(List<Law> laws) {
        this.laws = laws;
        firsts = new int[laws.size() + 1];
        for (int i = 0; i < laws.size(); i++) {
            firsts[i + 1] = firsts[i] + laws.get(i).arguments().size();
        }
    }

    /** The formulas of a row. */
    public List<Expr> readouts() {
        return laws.stream().flatMap(law -> law.arguments().stream()).toList();
    }

    /** Where a law's arguments begin in a row. */
    public int first(int law) {
        return firsts[law];
    }

    public double[] arguments(int law, double[] row) {
        return Arrays.copyOfRange(row, firsts[law], firsts[law + 1]);
    }

    public double sample(int law, double[] row, RandomGenerator random) {
        return laws.get(law).family().sample(arguments(law, row), random);
    }
}
