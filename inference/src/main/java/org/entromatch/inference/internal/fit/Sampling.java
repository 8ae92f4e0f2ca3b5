package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.Numbers;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.JournaledDensity;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Mixture;
import org.entromatch.inference.internal.density.Reference;
import org.entromatch.inference.internal.density.Student;
import org.entromatch.inference.internal.density.ToleranceFactor;
import org.entromatch.inference.internal.mcmc.Convergence;
import org.entromatch.inference.internal.mcmc.ConvergenceMonitor;
import org.entromatch.inference.internal.mcmc.Draws;
import org.entromatch.inference.internal.mcmc.Laplace;
import org.entromatch.inference.internal.mcmc.Mcmc;
import org.entromatch.inference.internal.mcmc.Proposal;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.mcmc.Smc;
import org.entromatch.inference.internal.optimize.Search;
import org.entromatch.inference.internal.prior.Priors;
import org.entromatch.inference.internal.run.Json;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.run.TextTable;
import org.entromatch.inference.internal.transport.Straightened;
import org.entromatch.inference.internal.work.Work;

/** Chooses the sampler, runs it, and says in words what went wrong. */
public final class Sampling {
    private static final double MAX_DIVERGENT = 0.01;

    /** In more dimensions, hardly any posterior is Gaussian enough. */
    private static final int MAX_FOR_PROPOSALS = 30;

    /** A Laplace mass this far above the tempered evidence, in logs, suggests that tempering missed the mode. */
    private static final double MISSED_MASS = 3;
    /** The share of the guide that is spread over the prior, and the share that is spread evenly over the peaks. */
    private static final double HEDGE = 0.1;

    private final SamplingTarget target;
    private final Priors priors;
    private final Search search;
    private final Schedule schedule;
    private final double rtol;
    private final Work work;
    private final ConvergenceMonitor monitor;
    private final List<String> warnings = new ArrayList<>();

    private Sampling(SamplingTarget target, Priors priors, Search search, Settings settings, Work work) {
        this.target = target;
        this.priors = priors;
        this.search = search;
        schedule = settings.schedule();
        rtol = settings.solver().rtol();
        this.work = work;
        monitor = new ConvergenceMonitor(priors::constrain);
    }

    /** Makes the draws. The supplier then judges them, which is no part of the time that sampling takes. */
    public static Supplier<Sampled> run(
            SamplingTarget target, Priors priors, Search search, Settings settings, Work work) {
        return new Sampling(target, priors, search, settings, work).with(settings.sampler());
    }

    /** Heavy-tailed bumps on the peaks of a search, weighted by their mass, over a thin layer of the prior. */
    public static Reference guide(SamplingTarget target, Priors priors, Search search) {
        List<Reference> parts = new ArrayList<>();
        int heaviest = search.optima().indexOf(search.heaviest());
        double[] weights = Arrays.copyOf(search.shares(), search.optima().size() + 1);
        for (int i = 0; i < search.optima().size(); i++) {
            parts.add(new Student(
                    i == heaviest
                            ? target.approximation()
                            : search.optima().get(i).gaussian()));
            weights[i] = (1 - 2 * HEDGE) * weights[i] + HEDGE / search.optima().size();
        }
        parts.add(priors);
        weights[weights.length - 1] = HEDGE;
        return new Mixture(weights, parts);
    }

    private Supplier<Sampled> with(Sampler sampler) {
        return switch (sampler) {
            case AUTO ->
                search.hasRivals() && schedule.drawsOr(Smc.MIN_PARTICLES) >= Smc.MIN_PARTICLES
                        ? tempered(false)
                        : chains(sampler);
            case SMC -> tempered(true);
            case NUTS, METROPOLIS, INDEPENDENCE -> chains(sampler);
            case LAPLACE -> {
                Draws draws = Laplace.sample(target.density(), target.approximation(), schedule, work);
                yield () -> judgedLaplace(draws);
            }
            case NONE -> {
                if (search.hasRivals()) {
                    warnings.add(rivals() + ", and the best point is only one of them.");
                }
                yield () -> sampled(sampler, Draws.NONE, true, Map.of());
            }
        };
    }

    private Supplier<Sampled> chains(Sampler sampler) {
        Straightened exact = JournaledDensity.during(
                target.density(),
                work.store().in("ridges"),
                density -> Straightened.of(density, target.approximation(), work.part(-1)));
        ToleranceFactor tolerance = tolerance(exact.density(), exact.approximation());
        Straightened straight = exact.loosened(tolerance);
        Map<String, Object> details =
                Json.object("straightened_ridges", straight.ridges(), "sampling_rtol", loosened(tolerance));
        if (sampler == Sampler.INDEPENDENCE || (sampler == Sampler.AUTO && mayPropose())) {
            Proposal proposal = JournaledDensity.during(
                    straight.density(),
                    work.store().in("proposal"),
                    density -> Proposal.fit(density, exact.approximation(), work.part(-3)));
            if (sampler == Sampler.INDEPENDENCE || proposal.isUseful()) {
                Draws draws = Mcmc.independence(proposal, straight, monitor, schedule, work.part(-4));
                if (sampler == Sampler.INDEPENDENCE || isSound(draws)) {
                    details.put("proposals_per_draw", proposal.perDraw());
                    return () -> judged(Sampler.INDEPENDENCE, draws, details);
                }
                straight = straight.spending(draws.gradients());
            }
        }
        Sampler chosen = sampler == Sampler.AUTO ? Sampler.NUTS : sampler;
        Draws draws = Mcmc.run(chosen, straight, monitor, schedule, work);
        return () -> judged(chosen, draws, details);
    }

    /** Whoever sets the length of the warm-up expects a sampler that has one. */
    private boolean mayPropose() {
        return schedule.warmup() == Schedule.AUTOMATIC && priors.dimension() <= MAX_FOR_PROPOSALS;
    }

    private boolean isSound(Draws draws) {
        double total = (double) draws.chains().size() * draws.perChain();
        boolean enough = schedule.draws() == Schedule.AUTOMATIC
                ? monitor.of(draws).mixed()
                : draws.distinctWorth() >= Math.min(total / 2, 2 * Convergence.MIN_ESS);
        return enough && draws.divergences() == 0;
    }

    private Sampled judged(Sampler sampler, Draws draws, Map<String, Object> details) {
        boolean converged = hasMixed(draws);
        converged &= isAlone(sampler);
        long total = (long) draws.chains().size() * draws.perChain();
        if (draws.divergences() > 0) {
            warnings.add(draws.divergences() + " of " + total + " draws ended in a divergence: the posterior curves"
                    + " sharply there, or the model cannot be solved. Its tails may be under-explored. Narrower priors"
                    + " or a smaller --rtol can help.");
            converged &= draws.divergences() <= MAX_DIVERGENT * total;
        }
        if (draws.saturations() > total / 20) {
            warnings.add(draws.saturations() + " of " + total + " trajectories were cut off at the greatest tree depth,"
                    + " which slows sampling. Some parameters may trade off along a curved ridge.");
        }
        return sampled(sampler, draws, converged, details);
    }

    private ToleranceFactor tolerance(Supplier<LogDensity> density, Gaussian approximation) {
        return ToleranceFactor.of(
                density.get(), approximation, rtol, work.part(-2).random(0));
    }

    private double loosened(ToleranceFactor tolerance) {
        return Double.parseDouble(Numbers.rounded(tolerance.factor() * rtol, 6));
    }

    private Sampled judgedLaplace(Draws draws) {
        boolean converged = isAlone(Sampler.LAPLACE);
        if (!search.heaviest().curvature().definite()) {
            warnings.add("The posterior is not peaked in every direction, so Laplace's intervals mean little. Use"
                    + " --sampler nuts.");
            converged = false;
        } else if (Laplace.misfit(target.density(), draws) > 1) {
            warnings.add("The posterior is far from Gaussian, so Laplace's intervals are rough. Use --sampler nuts.");
        }
        return sampled(Sampler.LAPLACE, draws, converged, Map.of());
    }

    private Supplier<Sampled> tempered(boolean fromPrior) {
        Reference guide = guide(target, priors, search);
        ToleranceFactor tolerance = tolerance(target.density(), target.approximation());
        Smc.Result result = new Smc(tolerance.applyTo(target.density()), fromPrior ? priors : guide, guide)
                .run(monitor, schedule, work);
        if (search.hasRivals()) {
            warnings.add(rivals() + ". Sequential Monte Carlo has weighed them, but a mean and sd over several modes"
                    + " say little: look at the draws.");
        }
        double peak = target.density().get().at(target.approximation().mean(), null);
        if (fromPrior && peak + target.approximation().logVolume() > result.logEvidence() + MISSED_MASS) {
            warnings.add("Tempering found much less mass than the best optimum seems to hold, so the evidence may be"
                    + " too low. Raise --draws.");
        }

        Map<String, Object> evidence = Json.object(
                "log_evidence",
                result.logEvidence(),
                "log_evidence_se",
                result.logEvidenceError(),
                "sampling_rtol",
                loosened(tolerance));
        return () -> sampled(Sampler.SMC, result.draws(), hasMixed(result.draws()), evidence);
    }

    private Sampled sampled(Sampler sampler, Draws draws, boolean converged, Map<String, Object> details) {
        return new Sampled(sampler, draws, monitor.of(draws), converged, warnings, details);
    }

    private boolean hasMixed(Draws draws) {
        Convergence convergence = monitor.of(draws);
        if (convergence.stuckChains() > 0) {
            warnings.add(convergence.stuckChains() + " of " + draws.chains().size()
                    + " chains did not move, so the draws are not from the posterior.");
        } else if (!convergence.mixed()) {
            warnings.add("Not converged after " + draws.perChain() + " draws a chain: the largest R-hat is "
                    + TextTable.fixed(convergence.rhat(), 3) + " (wanted: below 1.01) and the smallest ESS "
                    + TextTable.fixed(convergence.ess(), 0) + " (wanted: 400). "
                    + (schedule.draws() == Schedule.AUTOMATIC
                            ? "Set --draws higher, narrow the priors, or fix a parameter that the data do not decide."
                            : "Raise --draws, or leave it out."));
        }
        return convergence.mixed();
    }

    private boolean isAlone(Sampler sampler) {
        if (search.hasRivals()) {
            warnings.add(rivals() + ", and " + sampler + " may have seen only one of them. Use --sampler smc.");
        }
        return !search.hasRivals();
    }

    private String rivals() {
        return "The posterior has " + search.contenders().size() + " separate optima of comparable mass";
    }
}
