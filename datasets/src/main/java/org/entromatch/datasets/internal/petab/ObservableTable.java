package org.entromatch.datasets.internal.petab;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.expression.Expr;

/** Reads the observable table, and fills each measurement's placeholders. */
final class ObservableTable {
    private static final int DEEPEST = 20;

    private final int version;
    private final Map<String, TsvRow> rows = new LinkedHashMap<>();

    ObservableTable(Manifest manifest) {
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
        Map<String, Expr> filled = new HashMap<>();
        Map<Expr, Double> numbers = new LinkedHashMap<>();
        // In version 1, a lone number stands for the whole of a noise formula that has no placeholder.
        boolean ownScale = version == 1
                && placeholders(observable, "noise").isEmpty()
                && TsvRow.isNumber(row.text("noiseParameters"));
        for (String kind : List.of("observable", "noise")) {
            List<String> names = ownScale && kind.equals("noise") ? List.of("#scale") : placeholders(observable, kind);
            List<String> values = row.list(kind + "Parameters");
            if (names.size() != values.size()) {
                throw row.error(kind + "Parameters has " + values.size() + " values, but the observable has "
                        + names.size() + " such placeholders.");
            }
            for (int i = 0; i < names.size(); i++) {
                Expr number = symbol("#number" + numbers.size());
                if (TsvRow.isNumber(values.get(i))) {
                    numbers.put(number, row.parse(kind + "Parameters", values.get(i)));
                }
                filled.put(names.get(i), numbers.containsKey(number) ? number : model.meaning(row, values.get(i)));
            }
        }
        String distribution = observable.choice("noiseDistribution", "normal", "laplace", "log-normal", "log-laplace");
        String transformation = distribution.startsWith("log-")
                ? "log"
                : observable.choice("observableTransformation", "lin", "log", "log10");
        double value = row.number("measurement");
        if (!Double.isFinite(value) || (value <= 0 && !transformation.equals("lin"))) {
            throw row.error("the measurement must be "
                    + (Double.isFinite(value) ? "positive, since its noise is on a log scale." : "finite."));
        }
        Observation observation = new Observation(
                formula(observable, "observableFormula", filled, model, 0),
                ownScale
                        ? Objects.requireNonNull(filled.get("#scale"))
                        : formula(observable, "noiseFormula", filled, model, 0),
                transformation.equals("lin") ? 0 : transformation.equals("log") ? Math.E : 10,
                distribution.endsWith("laplace"),
                List.copyOf(numbers.keySet()));
        return new Measurement(
                index,
                row.place(),
                row.text("observableId"),
                String.join(";", row.list("observableParameters")),
                row.number("time"),
                value,
                observation,
                List.copyOf(numbers.values()));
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
