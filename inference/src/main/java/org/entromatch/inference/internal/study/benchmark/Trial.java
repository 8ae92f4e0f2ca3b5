package org.entromatch.inference.internal.study.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.Contender;
import org.entromatch.common.Estimate;
import org.entromatch.common.Verdict;
import org.entromatch.common.Wording;
import org.entromatch.inference.internal.run.Run;

/**
 * One fit of one simulated data set.
 *
 * @param replicate from 1
 * @param estimates empty if the fit failed
 * @param ranks for each parameter, how many of {@link #RANKED_DRAWS} evenly spaced draws lie below the truth
 * @param failure why it failed, or empty
 */
public record Trial(
        int replicate,
        Contender contender,
        double[] truth,
        List<Estimate> estimates,
        int[] ranks,
        Verdict verdict,
        boolean converged,
        double seconds,
        String failure) {
    public static final int RANKED_DRAWS = 99;

    static Trial of(int replicate, Contender contender, double[] truth, Run run, double seconds) {
        List<double[]> draws = run.draws().pooled();
        int[] ranks = new int[truth.length];
        Arrays.setAll(ranks, i -> (int) IntStream.range(0, RANKED_DRAWS)
                .filter(k -> draws.get((int) ((long) k * draws.size() / RANKED_DRAWS))[i] < truth[i])
                .count());
        return new Trial(
                replicate,
                contender,
                truth,
                run.estimates().subList(0, truth.length),
                ranks,
                run.outcome().verdict(),
                run.outcome().converged(),
                seconds,
                "");
    }

    static Trial failed(int replicate, Contender contender, double[] truth, double seconds, String why) {
        return new Trial(replicate, contender, truth, List.of(), new int[0], Verdict.UNCHECKED, false, seconds, why);
    }

    public boolean hasFailed() {
        return estimates.isEmpty();
    }

    boolean covers(int parameter) {
        return !hasFailed()
                && estimates.get(parameter).q5() <= truth[parameter]
                && truth[parameter] <= estimates.get(parameter).q95();
    }

    Trial reworded(Wording wording) {
        return new Trial(
                replicate, contender, truth, estimates, ranks, verdict, converged, seconds, wording.apply(failure));
    }
}
