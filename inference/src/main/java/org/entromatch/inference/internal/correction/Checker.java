package org.entromatch.inference.internal.correction;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.Series;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Exactness;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.likelihood.SnapshotLikelihood;
import org.entromatch.inference.internal.likelihood.SolvedLikelihood;
import org.entromatch.inference.internal.likelihood.TrackedLikelihood;
import org.entromatch.inference.internal.optimize.Optimum;
import org.entromatch.inference.internal.optimize.Search;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.prior.ParameterPrior;
import org.entromatch.inference.internal.run.Json;
import org.entromatch.inference.internal.run.Verdict;
import org.entromatch.inference.internal.work.Work;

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
    public static Assessment check(Posterior posterior, TimeCourses data, Search search, boolean always, Work work) {
        if (!(posterior.likelihood() instanceof SolvedLikelihood likelihood)) {
            return Assessment.without(Verdict.UNCHECKED, "this kind of problem cannot be checked against simulation.");
        }
        Dynamics dynamics = likelihood.dynamics();
        Exactness exactness = Exactness.of(dynamics.model().network());
        boolean ignoresNoise = dynamics.solver().method() == Method.ODE
                && dynamics.model().network().isRandom();
        if (ignoresNoise && !always) {
            return Assessment.without(
                    Verdict.UNCHECKED, "ode leaves out the model's noise. Use --method em to account for it.");
        }
        if (exactness == Exactness.DISTRIBUTION && !ignoresNoise) {
            return Assessment.without(
                    Verdict.ACCURATE,
                    "the model is deterministic or linear and Gaussian, so there is no closure error.");
        }
        try {
            return new Checker(posterior, search, always)
                    .simulate(likelihood, data, exactness == Exactness.MOMENTS && !ignoresNoise, work);
        } catch (SimulationBudget.TooExpensive expensive) {
            String reason = "simulating this model would take very long. --correct on does it all the same.";
            return new Assessment(
                    Verdict.UNCHECKED,
                    reason,
                    null,
                    List.of("The approximation was not checked: " + reason),
                    Json.object("reason", reason));
        } catch (NumericalException failure) {
            return Assessment.without(
                    Verdict.UNRELIABLE,
                    "the check against simulation failed: " + failure.getMessage()
                            + ". Run 'entromatch check' at the estimates to see where the approximation leaves the simulation.");
        }
    }

    private Assessment simulate(SolvedLikelihood likelihood, TimeCourses data, boolean momentsAreExact, Work work) {
        Optimum start = search.heaviest();
        Series longest = data.series().stream()
                .max(Comparator.comparingDouble(series -> series.times()[series.times().length - 1]))
                .orElseThrow();
        var simulator = new SimulationBudget(
                likelihood.dynamics(),
                longest.protocol(longest.firstRows()),
                posterior.priors().constrain(start.position()),
                always);
        Calibrator calibrator = likelihood instanceof SnapshotLikelihood snapshots
                ? new SnapshotCalibrator(snapshots, data, simulator, momentsAreExact, work)
                : new TrackCalibrator((TrackedLikelihood) likelihood, data, simulator, work);
        return judge(
                start.gaussian(),
                Rounds.run(calibrator, simulator, posterior.priors(), start, work),
                simulator,
                momentsAreExact);
    }

    private Assessment judge(
            Gaussian before, Rounds.Outcome outcome, SimulationBudget simulator, boolean momentsAreExact) {
        Stretch stretch = outcome.stretch(true);
        Gaussian after = stretch.gaussian();
        double[] sdsBefore = Rounds.sds(before);
        double[] sdsAfter = Rounds.sds(after);
        double[] sdsOfData = Rounds.sds(outcome.stretch(false).gaussian());
        List<Map<String, Object>> rows = new ArrayList<>();
        double largestShift = 0;
        double largestRatio = 1;
        for (int i = 0; i < sdsBefore.length; i++) {
            ParameterPrior prior = posterior.priors().each().get(i);
            double from = before.mean()[i];
            double to = after.mean()[i];
            double shift = Math.signum(prior.stretch(to)) * (to - from) / sdsAfter[i];
            double ratio = sdsOfData[i] / sdsBefore[i];
            largestShift = Math.max(largestShift, Math.abs(shift));
            largestRatio = Math.max(largestRatio, Math.max(ratio, 1 / ratio));
            rows.add(Json.object(
                    "parameter",
                    posterior.names().get(i),
                    "before",
                    prior.constrain(from),
                    "sd_before",
                    Math.abs(prior.stretch(from)) * sdsBefore[i],
                    "after",
                    prior.constrain(to),
                    "sd_after",
                    Math.abs(prior.stretch(to)) * sdsAfter[i],
                    "shift_sd",
                    shift));
        }
        boolean matters = largestShift > SHIFT_THAT_MATTERS || largestRatio > WIDTH_THAT_MATTERS;
        String effect = momentsAreExact
                ? "its moments are exact, and the cells' own shape changed"
                : "it moved an estimate by up to " + Numbers.rounded(largestShift, 2) + " sd and changed";
        String measured = effect + " an sd by up to " + Math.round(100 * (largestRatio - 1)) + " %, in a check against "
                + outcome.calibration().paths() + " " + simulator.method() + " paths.";
        Optional<String> doubt = doubt(outcome, matters, simulator);
        boolean applied = outcome.settled() && (matters || always) && !search.hasRivals();
        Verdict verdict = doubt.isPresent() ? Verdict.UNRELIABLE : applied ? Verdict.CORRECTED : Verdict.ACCURATE;
        List<String> warnings = new ArrayList<>(outcome.calibration().warnings());
        doubt.map(Assessment::unreliable).ifPresent(warnings::add);
        String reason = doubt.orElse(measured);
        var corrected = new Assessment.Corrected(
                () -> stretch.apply(outcome.posterior().newDensity()), after, outcome.posterior(), outcome.optimum());
        Map<String, Object> details = Json.object(
                "reason",
                reason,
                "applied",
                applied,
                "settled",
                outcome.settled(),
                "rounds",
                outcome.rounds(),
                "paths",
                outcome.calibration().paths(),
                "simulator",
                simulator.method().toString(),
                "parameters",
                rows);
        return new Assessment(verdict, reason, applied ? corrected : null, warnings, details);
    }

    private Optional<String> doubt(Rounds.Outcome outcome, boolean matters, SimulationBudget simulator) {
        String molecules =
                simulator.hasFewMolecules() ? " Some species has too few molecules to be near Gaussian." : "";
        if (!outcome.calibration().doubts().isEmpty()) {
            return Optional.of(outcome.calibration().doubts().get(0) + molecules);
        }
        if (!outcome.settled()) {
            return Optional.of("the correction did not settle in " + outcome.rounds()
                    + " rounds, so the estimates are uncorrected." + molecules
                    + (simulator.isExhausted() ? " --correct on allows more simulation." : "")
                    + " Try --method em-quadrature, earlier or closer measurements, or fewer free parameters.");
        }
        if (matters && search.hasRivals()) {
            return Optional.of(
                    "the posterior has several modes, and a correction that matters holds near only one, so the estimates are uncorrected. Choose one mode with narrower priors.");
        }
        return Optional.empty();
    }
}
