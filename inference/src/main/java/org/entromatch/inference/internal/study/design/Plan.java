package org.entromatch.inference.internal.study.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.layout.PlanTable;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.run.text.Records;
import org.entromatch.inference.internal.run.text.RunText;
import org.entromatch.inference.result.Expectation;

/**
 * An experiment, and what it is expected to tell. Arrays are by option.
 *
 * @param targets what the cells were shared for; empty if they were given
 * @param evenSds by quantity, with as many cells spread evenly
 * @param narrowing by quantity: the share by which a cell more narrows its sd, beside that even spread
 * @param evenCells how many cells an even spread needs to do as well
 * @param open sentences on what no candidate can decide
 */
public record Plan(
        TimeCourses like,
        List<PlanOption> options,
        double[] cells,
        List<String> targets,
        List<Expectation> expected,
        double[] evenSds,
        List<double[]> narrowing,
        double evenCells,
        List<String> open,
        String basis) {
    public static final String EXPECTED = "expected.csv";
    public static final String PLAN = "plan.csv";
    public static final List<String> FILES = List.of(EXPECTED, PLAN, OutputFolder.REPORT);

    /**
     * What is asked.
     *
     * @param each the cells in every option; zero for those that the problem has
     * @param total the cells to share in the best way; zero to share none
     * @param wanted what to share them for; empty for all parameters
     */
    public record Request(int each, int total, List<String> wanted) {}

    public static Plan of(ProblemDefinition problem, Belief belief, Request request, Work work) {
        List<PlanOption> options = PlanOption.of(problem.data());
        Map<String, Expr> quantities = belief.quantities();
        List<String> targets = request.wanted.isEmpty()
                ? belief.names()
                : request.wanted.stream().distinct().toList();
        Function<List<String>, List<DMatrixRMaj>> slopes = names -> belief.points().stream()
                .map(point -> belief.slopes(names.stream().map(quantities::get).toList(), point))
                .toList();
        check(options, request, targets, quantities.keySet(), slopes);
        ExpectedInformation.Found found = new ExpectedInformation(problem, options, belief, work).find();
        var criterion = new Criterion(belief.precision(), found.matrices(), slopes.apply(targets));
        double[] cells = request.total > 0
                ? criterion.best(request.total)
                : options.stream()
                        .mapToDouble(option -> request.each > 0 ? request.each : option.given())
                        .toArray();
        double[] even = Criterion.even(cells.length, StatUtils.sum(cells));
        List<String> names = List.copyOf(quantities.keySet());
        List<Criterion> single = names.stream()
                .map(name -> criterion.of(slopes.apply(List.of(name))))
                .toList();
        return new Plan(
                problem.data(),
                options,
                cells,
                request.total > 0 ? targets : List.of(),
                IntStream.range(0, names.size())
                        .mapToObj(i -> new Expectation(
                                names.get(i),
                                belief.value(Objects.requireNonNull(quantities.get(names.get(i))), belief.values()),
                                single.get(i).sd(new double[cells.length]),
                                single.get(i).sd(cells)))
                        .toList(),
                single.stream().mapToDouble(each -> each.sd(even)).toArray(),
                single.stream()
                        .map(each -> Vectors.times(0.5, each.gains(even)))
                        .toList(),
                criterion.matchingEvenly(cells),
                OpenDirections.of(
                        belief,
                        belief.points().get(0),
                        found.matrices().get(0).stream()
                                .reduce((a, b) -> CommonOps_DDRM.add(a, b, null))
                                .orElseThrow()),
                found.basis());
    }

    private static void check(
            List<PlanOption> options,
            Request request,
            List<String> targets,
            Set<String> known,
            Function<List<String>, List<DMatrixRMaj>> slopes) {
        if (options.isEmpty()) {
            throw new InputException("there is no candidate. Give some with `times()` or `like()`.");
        }
        for (String name : targets) {
            if (!known.contains(name)) {
                throw new InputException("`for(" + name
                        + ")` names neither an estimated parameter nor a 'let' of parameters alone. Those are "
                        + String.join(", ", known) + ".");
            }
        }
        if (request.total == 0 && !request.wanted.isEmpty()) {
            throw new InputException("`for()` says what to share the cells for, so it needs `total()`.");
        }
        int most = options.stream().mapToInt(PlanOption::measurements).max().orElse(1);
        if (request.total > 0 && (long) request.total * most < targets.size()) {
            throw new InputException("`total(" + request.total + ")` gives fewer measurements than the "
                    + targets.size() + " values that they should decide. It takes at least "
                    + (targets.size() + most - 1) / most + " cells.");
        }
        DMatrixRMaj rows = slopes.apply(targets).get(0);
        CommonOps_DDRM.divideRows(
                IntStream.range(0, rows.numRows)
                        .mapToDouble(
                                i -> Double.MIN_NORMAL + NormOps_DDRM.normF(CommonOps_DDRM.extractRow(rows, i, null)))
                        .toArray(),
                rows);
        if (!(Matrices.eigenvalues(CommonOps_DDRM.multTransB(rows, rows, null))[0] > 1e-10)) {
            throw new InputException(
                    "some of " + String.join(", ", targets) + " follow from the others. Leave those out of `for()`.");
        }
    }

    public int total() {
        return (int) StatUtils.sum(cells);
    }

    public boolean isTracked() {
        return like.design() == Design.TRACKED;
    }

    /** An option in words. */
    public String name(int option) {
        Experiment own = options.get(option).experiment();
        return (own.condition().isEmpty() ? "" : own.condition() + ", ")
                + (isTracked()
                        ? "track " + (own.cell().isEmpty() ? option + 1 : own.cell())
                        : "time " + Numbers.exact(options.get(option).time()));
    }

    public void write(OutputFolder folder) {
        folder.writeTable(EXPECTED, this::writeExpected);
        folder.writeTable(PLAN, this::writePlan);
    }

    public void writeExpected(Csv csv) {
        new Records<>(Expectation.class).write(expected, csv);
    }

    /** A row without cells stays where it doses or changes an input of later ones. */
    public void writePlan(Csv csv) {
        int[] inputs = IntStream.range(0, like.inputs().size())
                .filter(i -> !Network.Input.isDerived(like.inputs().get(i)))
                .toArray();
        boolean conditions = like.experiments().stream()
                        .anyMatch(each -> !each.condition().isEmpty())
                && like.labels().stream().noneMatch(labels -> labels.column().equalsIgnoreCase("condition"));
        csv.row(
                conditions ? List.of("condition") : List.of(),
                isTracked() ? List.of("cell") : List.of(),
                "time",
                Arrays.stream(inputs)
                        .mapToObj(i -> like.labelsOf(i)
                                .map(TimeCourses.Labels::column)
                                .orElse(like.inputs().get(i)))
                        .toList(),
                PlanTable.CELLS);
        for (Experiment each :
                options.stream().map(PlanOption::experiment).distinct().toList()) {
            int[] counts = new int[each.times().length];
            IntStream.range(0, cells.length)
                    .filter(c -> options.get(c).experiment().equals(each))
                    .forEach(c -> Arrays.stream(options.get(c).rows()).forEach(row -> counts[row] = (int) cells[c]));
            int last = IntStream.range(0, counts.length)
                    .filter(row -> counts[row] > 0)
                    .max()
                    .orElse(-1);
            boolean changes = IntStream.rangeClosed(0, last).anyMatch(row -> each.changesInput(row, new BitSet()));
            for (int row : IntStream.rangeClosed(0, last)
                    .filter(own -> counts[own] > 0 || (changes && Arrays.binarySearch(each.firstRows(), own) >= 0))
                    .toArray()) {
                csv.row(
                        conditions ? List.of(each.condition()) : List.of(),
                        isTracked() ? List.of(each.cell().isEmpty() ? "1" : each.cell()) : List.of(),
                        each.times()[row],
                        Arrays.stream(inputs)
                                .mapToObj(i -> like.labelsOf(i)
                                        .<Object>map(labels -> labels.of(each))
                                        .orElse(each.inputs()[i][row]))
                                .toList(),
                        counts[row]);
            }
        }
    }

    /** The plan beside an even spread, if it was chosen. */
    public String comparison() {
        if (targets.isEmpty() || options.size() == 1) {
            return "";
        }
        return Double.isInfinite(evenCells)
                ? "No even spread over the candidates would do as well."
                : "An even spread over the " + options.size() + " candidates would need "
                        + (long) Math.ceil(evenCells - 1e-6) + " cells to do as well.";
    }

    public String headline() {
        List<String> chosen = IntStream.range(0, cells.length)
                .filter(c -> cells[c] > 0)
                .mapToObj(c -> (int) cells[c] + (isTracked() ? " on " : " at ") + name(c))
                .toList();
        return (targets.isEmpty()
                        ? "The experiment has "
                        : "For " + String.join(", ", targets) + ", the best plan has ")
                + total() + " cells"
                + (chosen.size() > 8
                        ? " in " + chosen.size() + " candidates."
                        : ": " + String.join("; ", chosen) + ".");
    }

    /** The first row is the header. */
    public List<List<String>> table() {
        List<List<String>> rows = new ArrayList<>(
                List.of(List.of("parameter", "value", "sd before", "sd expected", "with an even spread")));
        for (int i = 0; i < expected.size(); i++) {
            Expectation each = expected.get(i);
            rows.add(List.of(
                    each.parameter(),
                    RunText.digits(each.value(), 3),
                    RunText.digits(each.sdBefore(), 2),
                    RunText.digits(each.sd(), 2),
                    RunText.digits(evenSds[i], 2)));
        }
        return rows.stream()
                .map(row -> row.subList(0, comparison().isEmpty() ? 4 : 5))
                .toList();
    }

    public String text() {
        var table = new TextTable(table().get(0));
        table().stream().skip(1).forEach(table::add);
        return table + "\n"
                + Stream.concat(
                                Stream.of(headline(), comparison(), "The information is that of " + basis + "."),
                                open.stream())
                        .filter(line -> !line.isEmpty())
                        .collect(Collectors.joining("\n", "", "\n"));
    }
}
