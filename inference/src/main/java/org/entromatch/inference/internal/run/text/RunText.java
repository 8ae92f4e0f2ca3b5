package org.entromatch.inference.internal.run.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.Estimate;
import org.entromatch.common.Method;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.inference.internal.run.CheckRecord;
import org.entromatch.inference.internal.run.Mode;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.sample.Sampled;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.search.Search;
import org.entromatch.inference.result.Shift;

/** A run as people read it on a terminal. Warnings are not part of it. */
public final class RunText {
    private static final int MAX_RIVALS = 5;
    private static final int MAX_NAMED = 4;
    private static final List<String> COLUMNS =
            List.of("parameter", "best", "mean", "sd", "5%", "50%", "95%", "R-hat", "bulk ESS", "tail ESS");

    private RunText() {}

    public static String of(Run run) {
        List<String> lines = new ArrayList<>();
        lines.add(table(run).toString());
        lines.addAll(search(run));
        if (!run.draws().isEmpty()) {
            lines.add(sampling(run));
        }
        Double evidence = run.outcome().details().logEvidence();
        Double error = run.outcome().details().logEvidenceSe();
        if (evidence != null) {
            lines.add("Log evidence: " + TextTable.fixed(evidence, 2)
                    + (error != null && Double.isFinite(error) ? " ± " + TextTable.fixed(error, 2) : ""));
        }
        lines.addAll(approximation(run));
        run.analysis().findings().sentences().stream()
                .filter(sentence -> !run.outcome().warnings().contains(sentence))
                .forEach(lines::add);
        return String.join("\n", lines) + "\n";
    }

    private static List<String> approximation(Run run) {
        String verdict = "Likelihood: " + run.outcome().likelihood() + ".\nApproximation ("
                + run.settings().solver().method() + "): " + run.outcome().verdict();
        CheckRecord check = run.outcome().check();
        if (check.reason().isEmpty()) {
            return List.of(verdict + ".");
        }
        String line = verdict
                + (run.outcome().verdict() == Verdict.UNRELIABLE ? ". See the warning." : "; " + check.reason());
        if (!check.applied()
                || (run.outcome().verdict() != Verdict.CORRECTED
                        && run.outcome().verdict() != Verdict.APPROXIMATE)
                || check.parameters().isEmpty()) {
            return List.of(line);
        }
        var table = new TextTable(List.of("  estimate of", "before", "after", "shift/sd"));
        for (Shift row : check.parameters()) {
            table.add(List.of(
                    "  " + row.parameter(),
                    withSd(row.before(), row.sdBefore()),
                    withSd(row.after(), row.sdAfter()),
                    TextTable.fixed(row.shiftSd(), 1)));
        }
        return List.of(line, table.toString().stripTrailing());
    }

    public static String withSd(double value, double sd) {
        return resolved(value, sd) + " ± " + digits(sd, 2);
    }

    private static TextTable table(Run run) {
        if (run.draws().isEmpty()) {
            var table = new TextTable(List.of("parameter", "best"));
            run.summary().forEach(e -> table.add(List.of(e.parameter(), Numbers.rounded(e.best(), 5))));
            return table;
        }
        int columns = run.hasChains() ? COLUMNS.size() : COLUMNS.indexOf("R-hat");
        var table = new TextTable(COLUMNS.subList(0, columns));
        for (Estimate e : run.summary()) {
            table.add(List.of(
                            e.parameter(),
                            resolved(e.best(), e.sd()),
                            resolved(e.mean(), e.sd()),
                            digits(e.sd(), 2),
                            resolved(e.q5(), e.sd()),
                            resolved(e.q50(), e.sd()),
                            resolved(e.q95(), e.sd()),
                            TextTable.fixed(e.rhat(), 3),
                            TextTable.fixed(e.essBulk(), 0),
                            TextTable.fixed(e.essTail(), 0))
                    .subList(0, columns));
        }
        return table;
    }

    /** With as many digits as reach the second digit of the sd, and at least three. */
    public static String resolved(double value, double sd) {
        double needed = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(sd)) + 2;
        return digits(value, Double.isFinite(needed) ? (int) Math.max(3, Math.min(12, needed)) : 4);
    }

    public static String digits(double value, int count) {
        return Math.abs(value) >= 1 && Math.abs(value) < 1e7 && Math.abs(value) >= Math.pow(10, count - 1) - 0.5
                ? TextTable.fixed(value, 0)
                : String.format(Locale.ROOT, "%." + count + "g", value);
    }

    public static List<String> search(Run run) {
        List<Mode> modes = run.outcome().modes();
        List<String> lines = new ArrayList<>();
        Method likelihood = run.outcome().likelihood();
        boolean guided = run.starts().size() == 1 && (likelihood == Method.FSP || likelihood == Method.MIXTURE);
        String found = guided
                ? "Search: the " + likelihood + " likelihood was climbed from the Gaussian guide's best optimum"
                : (likelihood == Method.PARTICLE ? "Search of the Gaussian guide: " : "Search: ")
                        + (modes.get(0).starts() == 0
                                ? "the best optimum was reached from a lower one, and by none of the "
                                        + run.starts().size() + " starts"
                                : modes.get(0).starts() + " of " + run.starts().size()
                                        + " starts found the best optimum");
        lines.add(found + ". Log-likelihood at the best point: "
                + TextTable.fixed(run.outcome().bestLoglik(), 3) + ".");
        modes.stream()
                .skip(1)
                .limit(MAX_RIVALS)
                .forEach(rival -> lines.add("  Another optimum, "
                        + TextTable.fixed(modes.get(0).logPosterior() - rival.logPosterior(), 1)
                        + " lower in log posterior, holds "
                        + (rival.share() < 1e-4 ? "under 0.01" : "about " + Numbers.rounded(100 * rival.share(), 2))
                        + " % of the mass"
                        + (rival.starts() == 0 ? "." : ", and was found by " + rival.starts() + " of the starts.")
                        + where(run, rival)));
        if (modes.size() > MAX_RIVALS + 1) {
            lines.add("  run.json lists all " + modes.size() + " optima.");
        }
        return lines;
    }

    /** The parameters in which an optimum that matters differs most from the best one. */
    private static String where(Run run, Mode rival) {
        double[] best = run.outcome().modes().get(0).values();
        double[] own = rival.values();
        return rival.share() < Search.COMPARABLE
                ? ""
                : IntStream.range(0, own.length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> -Math.abs(own[i] - best[i])
                                / run.estimates().get(i).sd()))
                        .limit(MAX_NAMED)
                        .sorted()
                        .map(i -> run.names().get(i) + " = " + digits(own[i], 3))
                        .collect(Collectors.joining(", ", " It has ", "."));
    }

    public static String sampling(Run run) {
        Draws draws = run.draws();
        int chains = draws.chains().size();
        String size = chains + " x " + draws.perChain() + " draws";
        String ending = run.outcome().converged() ? " Converged." : " NOT CONVERGED: see the warnings.";
        return switch (run.outcome().sampler()) {
            case LAPLACE ->
                "Sampling: " + size + " from the Gaussian at the mode (Laplace)."
                        + (run.outcome().converged() ? "" : ending);
            case SMC ->
                "Sampling: smc, " + size + " after " + draws.warmup()
                        + (draws.warmup() == 1 ? " temperature." : " temperatures.") + ending;
            case IMPORTANCE ->
                "Sampling: " + weights(run).orElse("reweighted draws") + "; " + chains * draws.perChain()
                        + " were resampled from them." + ending;
            case METROPOLIS -> "Sampling: metropolis, " + size + " after " + draws.warmup() + " of warm-up." + ending;
            default ->
                "Sampling: " + run.outcome().sampler() + ", " + size + " after " + draws.warmup() + " of warm-up, "
                        + draws.divergences() + " divergent." + ending;
        };
    }

    /** What reweighted draws are worth, as a clause. Older run folders do not say. */
    public static Optional<String> weights(Run run) {
        Sampled.Details details = run.outcome().details();
        return details.effectiveDraws() == null || details.paretoK() == null
                ? Optional.empty()
                : Optional.of(
                        details.weightedDraws() + " reweighted draws are worth " + Math.round(details.effectiveDraws())
                                + ", with a Pareto k of " + TextTable.fixed(details.paretoK(), 2));
    }
}
