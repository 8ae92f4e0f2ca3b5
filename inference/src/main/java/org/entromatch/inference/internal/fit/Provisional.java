package org.entromatch.inference.internal.fit;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.run.text.RunText;

/** What the user is told while a fit is still under way. */
final class Provisional {
    /** A usual search and its draws take about so many evaluations, and so many more for each pair of parameters. */
    private static final double EVALUATIONS = 2000;

    private static final double FOR_A_PAIR = 150;

    /** A slow likelihood stops at fewer. */
    private static final double FEWEST_EVALUATIONS = 900;

    /** And a usual correction so many rounds of simulation. */
    private static final double ROUNDS = 3;

    private static final int MAX_SHOWN = 12;

    private Provisional() {}

    static void estimates(Work work, Posterior posterior, SearchResult found) {
        Priors priors = posterior.priors();
        Gaussian peak = found.search().heaviest().gaussian();
        double[] values = priors.constrain(peak.mean());
        double[] sds = priors.sds(peak);
        work.progress()
                .announce("Provisional estimates: "
                        + IntStream.range(0, Math.min(MAX_SHOWN, values.length))
                                .mapToObj(i -> posterior.names().get(i) + " = " + RunText.withSd(values[i], sds[i]))
                                .collect(Collectors.joining(", "))
                        + (values.length > MAX_SHOWN ? ", and " + (values.length - MAX_SHOWN) + " more." : "."));
    }

    /** From the cost of one evaluation. */
    static void next(Work work, String what, double cost, int parameters) {
        double usual = EVALUATIONS + FOR_A_PAIR * parameters * (parameters - 1) / 2;
        say(work, what, (cost > Likelihood.SLOW ? FEWEST_EVALUATIONS : usual) * cost / 1e9);
    }

    /** From the cost of one round. */
    static void nextSimulation(Work work, double cost) {
        say(work, "a check against simulation, as no exact likelihood is affordable", ROUNDS * cost / 1e9);
    }

    /** Markov chains take about ten times the evaluations of the search. */
    static void nextChains(Work work, double secondsOfSearch) {
        say(work, "sampling", 10 * secondsOfSearch * Runtime.getRuntime().availableProcessors());
    }

    private static void say(Work work, String what, double cpuSeconds) {
        double seconds = cpuSeconds / Runtime.getRuntime().availableProcessors();
        work.progress()
                .announce("Next: " + what + ", which takes "
                        + (seconds < 10
                                ? "some seconds."
                                : seconds < 100
                                        ? "about " + Numbers.rounded(seconds, 1) + " s."
                                        : "about " + Math.round(seconds / 60) + " minutes."));
    }
}
