package org.entromatch.datasets.internal.petab;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.ObservationModels;

/** Reads the observable table, and what each measurement puts in its placeholders. */
final class ObservableTable {
    private static final int DEEPEST = 20;

    /**
     * A row of the measurement table.
     *
     * @param fillers the values of its observable's placeholders
     */
    record Measurement(int index, TsvRow row, double time, double value, Map<String, Expr> fillers) {
        String observable() {
            return row.text("observableId");
        }
    }

    private final int version;
    private final Map<String, TsvRow> rows = new LinkedHashMap<>();

    private final List<String> warnings;
    private final Set<String> warnedOf = new HashSet<>();

    ObservableTable(Manifest manifest, List<String> warnings) {
        this.warnings = warnings;
        version = manifest.version();
        for (TsvRow row :
                manifest.rows(Manifest.Table.OBSERVABLE, "observableId", "observableFormula", "noiseFormula")) {
            if (rows.put(row.id("observableId"), row) != null) {
                throw row.error("the observable '" + row.text("observableId") + "' is listed twice.");
            }
        }
    }

    boolean mentions(String id) {
        Pattern word = Pattern.compile("\\b" + Pattern.quote(id) + "\\b");
        return rows.values().stream()
                .anyMatch(row -> word.matcher(formulas(row)).find());
    }

    private static String formulas(TsvRow observable) {
        return observable.text("observableFormula") + " " + observable.text("noiseFormula");
    }

    /** Version 2 has a column that lists the placeholders. Without it, they are known by their form. */
    private List<String> placeholders(TsvRow observable, String kind) {
        if (observable.cells().containsKey(kind + "Placeholders")) {
            return observable.list(kind + "Placeholders");
        }
        String id = observable.text("observableId");
        Matcher found = Pattern.compile("\\b" + kind + "Parameter(\\d{1,4})_" + id + "\\b")
                .matcher(formulas(observable));
        int count = found.results()
                .mapToInt(match -> Integer.parseInt(match.group(1)))
                .max()
                .orElse(0);
        return IntStream.rangeClosed(1, count)
                .mapToObj(n -> kind + "Parameter" + n + "_" + id)
                .toList();
    }

    Measurement measurement(int index, TsvRow row, SharedModel model) {
        TsvRow observable = Plans.find(rows, row, "observableId");
        Map<String, Expr> fillers = new LinkedHashMap<>();
        // Version 1 lets a measurement record its sd where the noise formula has no use for it.
        boolean unused = version == 1
                && placeholders(observable, "noise").isEmpty()
                && TsvRow.isNumber(row.text("noiseParameters"));
        if (unused && warnedOf.add(row.text("observableId"))) {
            warnings.add(row.place() + ": noiseParameters is not used, because the noiseFormula of '"
                    + row.text("observableId") + "' has no placeholder.");
        }
        for (String kind : unused ? List.of("observable") : List.of("observable", "noise")) {
            List<String> names = placeholders(observable, kind);
            List<String> values = row.list(kind + "Parameters");
            if (names.size() != values.size()) {
                throw row.error(kind + "Parameters has " + values.size() + " values, but the observable has "
                        + names.size() + " such placeholders.");
            }
            for (int i = 0; i < names.size(); i++) {
                String text = values.get(i);
                fillers.put(
                        names.get(i),
                        TsvRow.isNumber(text)
                                ? constant(row.parse(kind + "Parameters", text))
                                : model.meaning(row, text));
            }
        }
        double value = row.number("measurement");
        if (!Double.isFinite(value) || (value <= 0 && logBase(observable) > 0)) {
            throw row.error("the measurement must be "
                    + (Double.isFinite(value) ? "positive, since its noise is on a log scale." : "finite."));
        }
        return new Measurement(index, row, row.number("time"), value, fillers);
    }

    /**
     * The observable of some measurements. What differs between them becomes a choice.
     *
     * @param choose gives the formula that stands for these values, one for each measurement
     */
    Observable observable(List<Measurement> measurements, SharedModel model, Function<List<Expr>, Expr> choose) {
        String id = measurements.get(0).observable();
        TsvRow observable = Objects.requireNonNull(rows.get(id));
        Map<String, Expr> known = new HashMap<>();
        for (String name : measurements.get(0).fillers().keySet()) {
            known.put(
                    name,
                    choose.apply(measurements.stream()
                            .map(each -> each.fillers().get(name))
                            .toList()));
        }
        Expr value = formula(observable, "observableFormula", known, model, 0);
        Expr scale = formula(observable, "noiseFormula", known, model, 0);
        boolean laplace = distribution(observable).endsWith("laplace");
        double base = logBase(observable);
        return new Observable(
                id,
                base > 0
                        ? Law.of(
                                laplace ? ObservationModels.LOGLAPLACE : ObservationModels.LOGNORMAL,
                                log(value),
                                mul(Math.log(base), scale))
                        : Law.of(laplace ? ObservationModels.LAPLACE : ObservationModels.NORMAL, value, scale));
    }

    private static String distribution(TsvRow observable) {
        return observable.choice("noiseDistribution", "normal", "laplace", "log-normal", "log-laplace");
    }

    /** The base of the logarithm under which the noise adds, or 0 for none. */
    private static double logBase(TsvRow observable) {
        String transformation = distribution(observable).startsWith("log-")
                ? "log"
                : observable.choice("observableTransformation", "lin", "log", "log10");
        return transformation.equals("lin") ? 0 : transformation.equals("log") ? Math.E : 10;
    }

    /** An id may also be another observable's, unless the model has it too. What is worked out joins the known. */
    private Expr formula(TsvRow observable, String column, Map<String, Expr> known, SharedModel model, int depth) {
        if (depth > DEEPEST) {
            throw observable.error("this observable is defined in terms of itself.");
        }
        return FormulaParser.parse(observable, column, id -> {
            Expr meaning = known.get(id);
            if (meaning == null) {
                TsvRow other = model.equations().sbml().quantities().containsKey(id) ? null : rows.get(id);
                meaning = other == null
                        ? model.meaning(observable, id)
                        : formula(other, "observableFormula", known, model, depth + 1);
                known.put(id, meaning);
            }
            return meaning;
        });
    }
}
