package org.entromatch.inference.internal.fit;

import java.util.List;
import java.util.Optional;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.fit.correction.Shifts;
import org.entromatch.inference.internal.sample.PosteriorSampler;
import org.entromatch.inference.internal.sample.PosteriorSamplers;

/**
 * The steps of a fit. The model is pruned when it is compiled. The Gaussian likelihood guides; the best affordable
 * likelihood is chosen, drawn from and refined; and the evidence is judged.
 */
final class Ladder {
    private static final int DRAWS = 2;
    private static final int RUNGS = 3;

    private final FitTask fit;
    private final DrawPlan drawing;
    private final Timings timings;
    private final Rungs rungs;

    Ladder(FitTask fit, DrawPlan drawing, Timings timings) {
        this.fit = fit;
        this.drawing = drawing;
        this.timings = timings;
        rungs = new Rungs(fit);
    }

    Judged climb(Work work) {
        Optional<Standing> gaussian = Standing.ofGaussian(fit.model(), fit.data(), fit.settings());
        Method first = rungs.first().filter(method -> gaussian.isEmpty()).orElse(Method.EM);
        fit.guide()
                .leading(first)
                .ifPresent(found -> Provisional.estimates(work, fit.guide().posterior(), found));
        fit.budget().startClock();
        try {
            if (gaussian.isPresent()) {
                Basis basis = Basis.gaussian(fit, gaussian.get());
                if (!drawing.sampler().restsOnOptimum()) {
                    Provisional.nextChains(work, timings.of(Timings.SEARCH));
                }
                return drawAndRefine(basis, work.part(DRAWS));
            }
            return climbRungs(work.part(RUNGS))
                    .orElseGet(() -> lastResort(drawing.sampler(), true, work.in("last resort")));
        } catch (FitBudget.OutOfTime stopped) {
            // Nothing of this is saved, so that a later attempt finds the work as it was left.
            var unsaved = new Work(work.seed(), work.runner(), Progress.SILENT);
            return fit.budget()
                    .regardless(() -> lastResort(
                            drawing.sampler().restsOnOptimum()
                                    ? drawing.sampler()
                                    : PosteriorSamplers.named(Sampler.LAPLACE),
                            false,
                            unsaved));
        }
    }

    /** The first rung whose posterior is established; or else the first that gave draws at all. */
    private Optional<Judged> climbRungs(Work work) {
        Optional<Judged> doubtful = Optional.empty();
        for (int attempt = 0; ; attempt++) {
            Work own = work.part(attempt);
            Optional<Basis> chosen = timings.add(Timings.CHECK, own.in("choice"), () -> rungs.next(own.part(0)));
            if (chosen.isEmpty()) {
                return doubtful;
            }
            try {
                Judged judged = drawAndRefine(chosen.get(), own.part(1));
                Evidence evidence = judged.evidence();
                // Another likelihood mends the settings of this one, but not a sampler that was given too few draws.
                if (evidence.doubt().isEmpty() || !evidence.converged()) {
                    return Optional.of(judged);
                }
                doubtful = doubtful.or(() -> Optional.of(judged));
                rungs.failed(chosen.get().method(), evidence.doubt().get());
            } catch (TooExpensive | NumericalException failure) {
                rungs.failed(chosen.get().method(), String.valueOf(failure.getMessage()));
            }
        }
    }

    private Judged drawAndRefine(Basis first, Work work) {
        Drawn drawn = draw(first, work);
        double move = 0;
        for (int level = 1;
                drawn.basis().isExact() && drawn.converged() && !drawn.draws().isEmpty();
                level++) {
            Work own = work.part(100 + level);
            var refinement = new Refinement(drawn, fit);
            move = timings.add(Timings.CHECK, own.in("refinement"), () -> refinement.move(own.part(0)));
            if (!(move > Evidence.MOVE_THAT_MATTERS)
                    || level > Refinement.MAX_LEVELS
                    || !fit.budget().affords(0)) {
                break;
            }
            drawn = draw(refinement.finer(own), own.part(1));
        }
        return judge(drawn, true, move, work.in("verdict"));
    }

    /** Chains that come on higher ground than the search did have shown it a peak, and begin again with that. */
    private Drawn draw(Basis basis, Work work) {
        Drawn drawn = timings.add(Timings.SAMPLING, work.in("draws"), () -> drawing.from(basis, fit, work));
        if (basis.exact().isPresent() || basis.correction().isPresent()) {
            return drawn;
        }
        return BestDraw.searchAgain(
                        basis.posterior(),
                        basis.found().search(),
                        drawn.draws(),
                        fit.settings().search(),
                        work.in("higher draw"))
                .map(better -> timings.add(
                        Timings.SAMPLING,
                        work.in("draws again"),
                        () -> drawing.from(basis.searched(better), fit, work.in("again"))))
                .orElse(drawn);
    }

    private Judged lastResort(PosteriorSampler sampler, boolean inTime, Work work) {
        if (inTime
                && fit.guide().leading(Method.EM).isEmpty()
                && !rungs.setbacks().isEmpty()) {
            throw new NumericalException(rungs.setbacks().get(0));
        }
        return judge(DrawPlan.by(sampler, Basis.gaussian(fit, Standing.LAST_RESORT), fit, work), inTime, 0, work);
    }

    private Judged judge(Drawn drawn, boolean inTime, double move, Work work) {
        Standing standing = drawn.basis().standing();
        Shifts shifts = standing == Standing.UNCHECKED ? new Shifts(List.of(), 0) : GaussianShift.of(drawn, fit, work);
        var evidence = new Evidence(
                standing, rungs.setbacks(), inTime, drawn.converged(), drawn.unknownShare(), move, shifts.largest());
        return Judged.of(drawn, evidence, shifts, fit, work);
    }
}
