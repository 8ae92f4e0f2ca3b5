package org.entromatch.export.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.entromatch.common.Estimate;
import org.entromatch.common.Method;
import org.entromatch.inference.internal.run.CheckRecord;
import org.entromatch.inference.internal.run.Outcome;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.text.RunText;

/** What was done in one fit, in the words of a paper's methods section. It says what went wrong, too. */
final class MethodsParagraph {
    private MethodsParagraph() {}

    static String of(Run run) {
        Outcome outcome = run.outcome();
        List<String> sentences = new ArrayList<>();
        sentences.add("We estimated the model's parameters with entromatch (seed "
                + run.settings().seed() + ").");
        sentences.add("The likelihood was " + likelihood(run) + ".");
        sentences.add(check(run));
        sentences.add(sampling(run));
        RunText.weights(run).ifPresent(weights -> sentences.add("The " + weights.replace(" are ", " were ") + "."));
        if (run.hasChains()) {
            sentences.add(diagnostics(run.estimates()));
        }
        if (!outcome.converged()) {
            sentences.add("The fit did not converge.");
        }
        sentences.add(
                switch (run.analysis().findings().agreement()) {
                    case FITS -> "Posterior predictive checks against simulated data found no misfit at the 1 % level.";
                    case MISFIT -> "Posterior predictive checks against simulated data showed a misfit (p < 0.01).";
                    case INCONCLUSIVE -> "Posterior predictive checks against simulated data were inconclusive.";
                    case UNCHECKED -> "";
                });
        sentences.removeIf(String::isEmpty);
        return String.join(" ", sentences);
    }

    private static String likelihood(Run run) {
        Method method = run.outcome().likelihood();
        if (method == Method.ODE || !run.problem().network().isRandom()) {
            return "that of the measurement errors about the solution of the rate equations";
        }
        return switch (method) {
            case FSP -> "computed from a numerical solution of the master equation";
            case PARTICLE -> "estimated without bias by a particle filter (Gordon, Salmond and Smith 1993)";
            case MARGINAL ->
                "integrated over each individual's random effects, about their modes (Pinheiro and Bates 1995)";
            case MIXTURE -> "approximated by a mixture of Gaussians, each moved by entropic matching";
            case LNA -> "Gaussian, with moments from the linear noise approximation";
            default -> "Gaussian, with moments from entropic matching (Ramalho, Selig, Gerland and Enßlin 2013)";
        };
    }

    private static String check(Run run) {
        CheckRecord record = run.outcome().check();
        boolean gaussian = run.outcome().likelihood().isGaussian();
        return switch (run.outcome().verdict()) {
            case UNRELIABLE -> "Its error could not be established, so the intervals may miss the true values.";
            case UNCHECKED -> "Its error was not checked.";
            case ACCURATE ->
                gaussian && record.paths() > 0 ? "A check against simulation showed that its error is negligible." : "";
            case APPROXIMATE ->
                record.paths() > 0
                        ? "Its bias and its scatter were measured on simulated data, and the estimates and intervals were corrected for them."
                        : "The intervals were widened for the scatter of the cells (White 1982).";
            case CORRECTED ->
                gaussian ? "Its error was measured, and the estimates and intervals were corrected for it." : "";
        };
    }

    private static String sampling(Run run) {
        String draws = "We took " + run.draws().chains().size() * run.draws().perChain() + " posterior draws ";
        return switch (run.outcome().sampler()) {
            case NONE -> "Only the best point was sought.";
            case LAPLACE -> draws + "from the Gaussian approximation at the mode.";
            case IMPORTANCE -> draws + "by adaptive importance sampling (Cornuet, Marin, Mira and Robert 2012).";
            case SMC -> draws + "by tempered sequential Monte Carlo.";
            case METROPOLIS -> draws + "by an adaptive Metropolis sampler.";
            case INDEPENDENCE -> draws + "by an independence sampler with some no-U-turn steps.";
            case NUTS, AUTO -> draws + "by the no-U-turn sampler (Hoffman and Gelman 2014).";
        };
    }

    private static String diagnostics(List<Estimate> estimates) {
        double rhat = estimates.stream().mapToDouble(Estimate::rhat).max().orElse(Double.NaN);
        double worth = estimates.stream()
                .mapToDouble(each -> Math.min(each.essBulk(), each.essTail()))
                .min()
                .orElse(Double.NaN);
        return Double.isFinite(rhat + worth)
                ? String.format(
                        Locale.ROOT,
                        "The largest R-hat was %.3f, and the smallest effective sample size %.0f.",
                        rhat,
                        worth)
                : "";
    }
}
