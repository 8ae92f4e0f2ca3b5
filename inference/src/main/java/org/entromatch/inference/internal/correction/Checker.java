package org.entromatch.inference.internal.correction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Exactness;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.likelihood.CompiledModel;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.optimize.Optimum;
import org.entromatch.inference.internal.optimize.Search;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.prior.Priors;
import org.entromatch.inference.internal.run.CheckRecord;
import org.entromatch.inference.internal.work.Work;
import org.entromatch.inference.result.Shift;

/** Measures how far the Gaussian approximation moves each parameter, corrects it where that matters, and judges. */
public final class Checker {
    /** In posterior sd. A bias this large lowers the coverage of a 90 % interval to 88.5 %. */
    private static final double SHIFT_THAT_MATTERS = 0.3;
    /** An interval too narrow by this factor covers 85 %. */
    private static final double WIDTH_THAT_MATTERS = 1.15;

    private final Posterior posterior;
    private final Search search;
    private final boolean always;

    private Checker(Posterior posterior, Search search, boolean always) {
        this.posterior = posterior;
        this.search = search;
        this.always = always;
    }

    /** With {@code always}, the correction is applied however small it is and whatever it costs. */
    public static Assessment check(
            CompiledModel model, Posterior posterior, TimeCourses data, Search search, boolean always, Work work) {
        Dynamics dynamics = model.dynamics();
        Exactness exactness = Exactness.of(
                dynamics.model().network(),
                data.design() == Design.MOMENTS,
                data.isCensored()
                        && (data.design() == Design.TRACKED
                                || data.observables().size() > 1));
        boolean ignoresNoise = dynamics.solver().method() == Method.ODE
                && dynamics.model().network().isRandom();
        if (ignoresNoise && !always) {
            return Assessment.without(
                    Verdict.UNCHECKED, "ode leaves out the model's noise. Use `method(em)` to account for it.");
        }
        if (exactness == Exactness.DISTRIBUTION && !ignoresNoise) {
            return Assessment.without(
                    Verdict.ACCURATE,
                    "the model is deterministic or linear and Gaussian, so there is no closure error.");
        }
        try {
            return new Checker(posterior, search, always)
                    .simulate(model, data, exactness == Exactness.MOMENTS && !ignoresNoise, work);
        } catch (SimulationBudget.TooExpensive expensive) {
            return Assessment.skipped(
                    "simulating this model would take very long. `correct(on)` does it all the same.");
        } catch (InputException impossible) {
            return Assessment.skipped(String.valueOf(impossible.getMessage()));
        } catch (NumericalException failure) {
            return Assessment.without(
                    Verdict.UNRELIABLE,
                    "the check against simulation failed: " + failure.getMessage()
                            + ". Run `check()` at the estimates to see where the approximation leaves the simulation.");
        }
    }

    private Assessment simulate(CompiledModel model, TimeCourses data, boolean momentsAreExact, Work work) {
        Optimum start = search.heaviest();
        Experiment longest = Collections.max(data.experiments(), Comparator.comparingDouble(Experiment::lastTime));
        var budget = new SimulationBudget(
                model, longest.protocol(longest.firstRows()), posterior.priors().constrain(start.position()), always);
        Likelihood likelihood = model.bindGaussian(data, work.runner());
        Calibrator calibrator = likelihood
                .populationMoments()
                .<Calibrator>map(moments -> new SnapshotCalibrator(moments, data, budget, momentsAreExact, work))
                .orElseGet(() -> new ScoreCalibrator(likelihood, data, budget, work));
        return judge(
                start.gaussian(),
                Rounds.run(calibrator, budget, posterior.priors(), start, work),
                budget,
                momentsAreExact);
    }

    private Assessment judge(
            Gaussian before, Rounds.Outcome outcome, SimulationBudget budget, boolean momentsAreExact) {
        Stretch stretch = outcome.stretch(true);
        Gaussian after = stretch.gaussian();
        double[] sdsBefore = Rounds.sds(before);
        double[] sdsAfter = Rounds.sds(after);
        double[] sdsOfData = Rounds.sds(outcome.stretch(false).gaussian());
        Priors priors = posterior.priors();
        double[] modeBefore = priors.constrain(before.mean());
        double[] modeAfter = priors.constrain(after.mean());
        double[] widthBefore = priors.sds(before);
        double[] widthAfter = priors.sds(after);
        List<Shift> rows = new ArrayList<>();
        double largestShift = 0;
        double largestRatio = 1;
        for (int i = 0; i < sdsBefore.length; i++) {

            double from = before.mean()[i];
            double to = after.mean()[i];
            double shift = (to - from) / sdsAfter[i];
            double ratio = sdsOfData[i] / sdsBefore[i];
            largestShift = Math.max(largestShift, Math.abs(shift));
            largestRatio = Math.max(largestRatio, Math.max(ratio, 1 / ratio));
            rows.add(new Shift(
                    posterior.names().get(i), modeBefore[i], widthBefore[i], modeAfter[i], widthAfter[i], shift));
        }
        boolean matters = largestShift > SHIFT_THAT_MATTERS || largestRatio > WIDTH_THAT_MATTERS;
        String effect = momentsAreExact
                ? "its moments are exact, and the cells' own shape changed"
                : "it moved an estimate by up to " + Numbers.rounded(largestShift, 2) + " sd and changed";
        String measured = effect + " an sd by up to " + Math.round(100 * (largestRatio - 1)) + " %, in a check against "
                + outcome.calibration().paths() + " " + budget.method() + " paths.";
        Optional<String> doubt = doubt(outcome, matters, budget);
        boolean applied = outcome.settled() && (matters || always) && !search.hasRivals();
        Verdict verdict = doubt.isPresent() ? Verdict.UNRELIABLE : applied ? Verdict.CORRECTED : Verdict.ACCURATE;
        List<String> warnings = new ArrayList<>(outcome.calibration().warnings());
        doubt.map(Assessment::unreliable).ifPresent(warnings::add);
        String reason = doubt.orElse(measured);
        var corrected = new Assessment.Corrected(
                () -> stretch.apply(outcome.posterior().newDensity()), after, outcome.posterior(), outcome.optimum());
        var record = new CheckRecord(
                reason,
                applied,
                outcome.settled(),
                outcome.rounds(),
                outcome.calibration().paths(),
                budget.method().toString(),
                rows);
        return new Assessment(verdict, record, applied ? corrected : null, warnings);
    }

    private Optional<String> doubt(Rounds.Outcome outcome, boolean matters, SimulationBudget budget) {
        String molecules = budget.hasFewMolecules() ? " Some species has too few molecules to be near Gaussian." : "";
        if (!outcome.calibration().doubts().isEmpty()) {
            return Optional.of(outcome.calibration().doubts().get(0) + molecules);
        }
        if (!outcome.settled()) {
            return Optional.of("the correction did not settle in " + outcome.rounds()
                    + " rounds, so the estimates are uncorrected." + molecules
                    + (budget.isExhausted() ? " `correct(on)` allows more simulation." : "")
                    + " Try `method(em-quadrature)`, earlier or closer measurements, or fewer free parameters.");
        }
        if (matters && search.hasRivals()) {
            return Optional.of(
                    "the posterior has several modes, and a correction that matters holds near only one, so the estimates are uncorrected. Choose one mode with narrower priors.");
        }
        return Optional.empty();
    }
}
