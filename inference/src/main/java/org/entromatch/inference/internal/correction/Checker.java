package org.entromatch.inference.internal.correction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Spelling;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Exactness;
import org.entromatch.inference.internal.compiled.CompiledModel;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.optimize.Optimum;
import org.entromatch.inference.internal.optimize.Search;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.run.CheckRecord;
import org.entromatch.inference.internal.work.Work;

/**
 * Holds a likelihood of means and covariances against simulation: how far its approximation moves each parameter, and
 * how wide the posterior must be when cells are not Gaussian.
 */
public final class Checker {
    /** An interval too narrow by this factor covers 85 %. */
    private static final double WIDTH_THAT_MATTERS = 1.15;

    private static final String TWO_MOMENTS =
            " Only two moments of the cells were used, so their whole distribution might say more.";

    private final Posterior posterior;
    private final Search search;
    private final boolean always;

    private Checker(Posterior posterior, Search search, boolean always) {
        this.posterior = posterior;
        this.search = search;
        this.always = always;
    }

    /**
     * The verdict, where the model's form decides it. With {@code always}, even rate equations are corrected for the
     * noise that they leave out.
     */
    public static Optional<Assessment> byForm(Dynamics dynamics, TimeCourses data, boolean always) {
        if (ignoresNoise(dynamics)) {
            return always
                    ? Optional.empty()
                    : Optional.of(Assessment.without(
                            Verdict.UNCHECKED,
                            "ode leaves out the model's noise. Use `method(em)` to account for it."));
        }
        return exactness(dynamics, data) == Exactness.DISTRIBUTION
                ? Optional.of(Assessment.without(
                        Verdict.ACCURATE,
                        "the model is deterministic or linear and Gaussian, so there is no closure error."))
                : Optional.empty();
    }

    private static boolean ignoresNoise(Dynamics dynamics) {
        return dynamics.solver().method() == Method.ODE
                && dynamics.model().network().isRandom();
    }

    public static Exactness exactness(Dynamics dynamics, TimeCourses data) {
        return ignoresNoise(dynamics)
                ? Exactness.NONE
                : Exactness.of(
                        dynamics.model().network(),
                        data.design() == Design.MOMENTS,
                        data.isCensored()
                                && (data.design() == Design.TRACKED
                                        || data.observables().size() > 1));
    }

    /** With {@code always}, the correction is applied however small it is and whatever it costs. */
    public static Assessment check(
            CompiledModel model, Posterior posterior, TimeCourses data, Search search, boolean always, Work work) {
        try {
            return new Checker(posterior, search, always).simulate(model, data, work);
        } catch (InputException impossible) {
            boolean cellsTell = data.design() == Design.SNAPSHOT
                    && data.rows() >= ObservedSandwich.MIN_CELLS
                    && exactness(model.dynamics(), data) == Exactness.MOMENTS;
            return cellsTell
                    ? new Checker(posterior, search, always).byOwnCells()
                    : Assessment.skipped(String.valueOf(impossible.getMessage()));
        } catch (NumericalException failure) {
            return Assessment.without(
                    Verdict.UNRELIABLE,
                    "the check against simulation failed: " + Spelling.sentence(failure.getMessage())
                            + " Run `check()` at the estimates to see where the approximation leaves the simulation.");
        }
    }

    private Assessment byOwnCells() {
        Gaussian peak = search.heaviest().gaussian();
        double widening = Math.max(1, largestRatio(ObservedSandwich.sds(posterior, peak), peak.sds()));
        boolean applied = always || widening > WIDTH_THAT_MATTERS;
        var record = new CheckRecord(
                "its moments are exact, and the scatter of these cells widens an sd by up to "
                        + Math.round(100 * (widening - 1)) + " %. The model is too expensive to simulate."
                        + TWO_MOMENTS,
                applied,
                true,
                0,
                0,
                "",
                Shifts.between(posterior, peak, peak.widened(widening)).rows());
        return Assessment.of(
                applied ? Verdict.CORRECTED : Verdict.ACCURATE,
                record,
                applied ? widened(posterior, peak, widening) : null);
    }

    private static Assessment.Corrected widened(Posterior posterior, Gaussian peak, double widening) {
        Likelihood tempered = Adjusted.tilted(
                        posterior.likelihood(),
                        new Displacement(posterior.priors(), peak),
                        new double[peak.dimension()])
                .tempered(1 / (widening * widening));
        return new Assessment.Corrected(new Posterior(tempered, posterior.priors()), peak.widened(widening));
    }

    private Assessment simulate(CompiledModel model, TimeCourses data, Work work) {
        Optimum start = search.heaviest();
        Experiment longest = Collections.max(data.experiments(), Comparator.comparingDouble(Experiment::lastTime));
        var budget = new SimulationBudget(
                model, longest.protocol(longest.firstRows()), posterior.priors().constrain(start.position()), always);
        boolean momentsAreExact = exactness(model.dynamics(), data) == Exactness.MOMENTS;
        var calibrator = new SnapshotCalibrator(data, budget, momentsAreExact, work);
        return judge(
                start.gaussian(),
                Rounds.run(calibrator, budget, posterior.priors(), start, work),
                budget,
                momentsAreExact);
    }

    private Assessment judge(
            Gaussian before, Rounds.Outcome outcome, SimulationBudget budget, boolean momentsAreExact) {
        Gaussian peak = outcome.optimum().gaussian();
        // One power for the whole likelihood keeps its ridges and its modes. It is the one that leaves no interval too
        // narrow.
        double widening = largestRatio(outcome.spread(true).sds(), peak.sds());
        Gaussian after = peak.widened(widening);
        Shifts shifts = Shifts.between(posterior, before, after);
        double largestShift = shifts.rows().stream()
                .mapToDouble(row -> Math.abs(row.shiftSd()))
                .max()
                .orElseThrow();
        double[] sdsOfData = outcome.spread(false).sds();
        double largestRatio = Math.max(largestRatio(sdsOfData, before.sds()), largestRatio(before.sds(), sdsOfData));
        boolean matters = largestShift > Shifts.THAT_MATTERS || largestRatio > WIDTH_THAT_MATTERS;
        String effect = momentsAreExact
                ? "its moments are exact, and the cells' own shape changed"
                : "it moved an estimate by up to " + Numbers.rounded(largestShift, 2) + " sd and changed";
        String change = largestRatio < 2
                ? Math.round(100 * (largestRatio - 1)) + " %"
                : largestRatio < 1000
                        ? "a factor of " + Numbers.rounded(largestRatio, 2)
                        : "several orders of magnitude";
        String measured = effect + " an sd by up to " + change + ", in a check against "
                + outcome.calibration().paths() + " " + budget.method() + " paths." + TWO_MOMENTS;
        boolean isLocal = search.hasRivals() && !momentsAreExact;
        Optional<String> doubt = doubt(outcome, matters && isLocal, budget);
        boolean applied = doubt.isEmpty() && (matters || always) && !isLocal;
        Verdict verdict = doubt.isPresent() ? Verdict.UNRELIABLE : applied ? Verdict.CORRECTED : Verdict.ACCURATE;
        List<String> warnings = new ArrayList<>(outcome.calibration().warnings());
        doubt.map(Assessment::unreliable).ifPresent(warnings::add);

        var record = new CheckRecord(
                doubt.orElse(measured),
                applied,
                outcome.settled(),
                outcome.rounds(),
                outcome.calibration().paths(),
                budget.method().toString(),
                shifts.rows());
        return new Assessment(verdict, record, applied ? widened(outcome.posterior(), peak, widening) : null, warnings);
    }

    private static double largestRatio(double[] above, double[] below) {
        return IntStream.range(0, above.length)
                .mapToDouble(i -> above[i] / below[i])
                .max()
                .orElseThrow();
    }

    private static Optional<String> doubt(Rounds.Outcome outcome, boolean holdsNearOneMode, SimulationBudget budget) {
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
        return holdsNearOneMode
                ? Optional.of(
                        "the posterior has several modes, and a correction that matters holds near only one, so the estimates are uncorrected. Choose one mode with narrower priors.")
                : Optional.empty();
    }
}
