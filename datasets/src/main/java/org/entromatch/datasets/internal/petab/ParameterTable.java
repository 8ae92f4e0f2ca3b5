package org.entromatch.datasets.internal.petab;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.forward.internal.prior.Prior;

/** Reads the parameter table. Every estimated parameter gets a proper prior, truncated to its bounds. */
final class ParameterTable {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final double LN10 = Math.log(10);
    /** Bounds at least this far apart, as a ratio, span orders of magnitude. */
    private static final double WIDE = 100;

    private final int version;
    private final String priorColumn;
    private final boolean hasPriors;
    private final List<String> warnings;

    private ParameterTable(List<TsvRow> rows, int version, List<String> warnings) {
        this.version = version;
        this.warnings = warnings;
        priorColumn = version == 1 ? "objectivePriorType" : "priorDistribution";
        hasPriors = rows.stream()
                .anyMatch(row -> isEstimated(row) && !row.text(priorColumn).isEmpty());
    }

    /** One parameter for each row. The overrides replace nominal values. */
    static List<Network.Parameter> read(
            List<TsvRow> rows, int version, Map<String, Double> overrides, List<String> warnings) {
        ParameterTable table = new ParameterTable(rows, version, warnings);
        Set<String> seen = new HashSet<>();
        List<Network.Parameter> parameters = new ArrayList<>();
        for (TsvRow row : rows) {
            String id = row.id("parameterId");
            if (!seen.add(id)) {
                throw row.error("the parameter '" + id + "' is listed twice.");
            }
            double value = overrides.getOrDefault(id, row.number("nominalValue", Double.NaN));
            boolean pinned =
                    isEstimated(row) && row.number("lowerBound", -INFINITY) == row.number("upperBound", INFINITY);
            if (pinned) {
                value = overrides.getOrDefault(id, row.number("lowerBound"));
                warnings.add(row.place() + ": '" + id + "' has equal bounds, so it is fixed and not estimated.");
            }
            Prior prior = isEstimated(row) && !pinned ? table.prior(row, value) : null;
            if (Double.isNaN(value) && prior != null) {
                value = ParameterPrior.median(prior);
            }
            if (!Double.isFinite(value)) {
                throw row.error("'" + id + "' needs a finite nominalValue.");
            }
            parameters.add(new Network.Parameter(id, value, prior));
        }
        return parameters;
    }

    private static boolean isEstimated(TsvRow row) {
        row.required("estimate");
        return Set.of("1", "1.0", "true").contains(row.choice("estimate", "0", "1", "0.0", "1.0", "false", "true"));
    }

    private Prior prior(TsvRow row, double value) {
        double lower = row.number("lowerBound", -INFINITY);
        double upper = row.number("upperBound", INFINITY);
        if (lower > upper) {
            throw row.error("lowerBound must not be above upperBound.");
        }
        Prior shape = row.text(priorColumn).isEmpty()
                        && row.text("objectivePriorParameters").isEmpty()
                ? flat(row, lower, upper, value)
                : stated(row, lower, upper);
        Prior prior = new Prior(
                shape.kind(),
                shape.arguments(),
                lower,
                upper,
                List.of(),
                version > 1 && row.text(priorColumn).startsWith("log-"));
        Optional<String> fault = prior.fault();
        if (fault.isPresent()) {
            throw row.error(fault.get());
        }
        return prior;
    }

    private static Prior shape(Prior.Kind kind, Double... arguments) {
        return new Prior(kind, List.of(arguments), -INFINITY, INFINITY);
    }

    private static String scale(TsvRow row) {
        return row.choice("parameterScale", "lin", "log", "log10");
    }

    /** Version 2 has no scales. Where it states no prior at all, wide positive bounds are taken on the log scale. */
    private Prior flat(TsvRow row, double lower, double upper, double value) {
        boolean logarithmic = version == 1 ? !scale(row).equals("lin") : !hasPriors && upper >= WIDE * lower;
        if (Double.isFinite(lower) && Double.isFinite(upper)) {
            return shape(logarithmic && lower > 0 ? Prior.Kind.LOGUNIFORM : Prior.Kind.UNIFORM, lower, upper);
        }
        double centre = Double.isFinite(value) ? value : 0;
        warnings.add(row.place() + ": '" + row.text("parameterId")
                + "' has an infinite bound and no prior. A fit gives it a wide Cauchy prior about its nominal value.");
        return shape(Prior.Kind.STUDENT_T, 1.0, centre, WIDE * Math.max(1, Math.abs(centre)));
    }

    private Prior stated(TsvRow row, double lower, double upper) {
        String type = version == 1
                ? row.choice(
                        priorColumn,
                        "parameterScaleUniform",
                        "parameterScaleNormal",
                        "parameterScaleLaplace",
                        "uniform",
                        "normal",
                        "laplace",
                        "logNormal",
                        "logLaplace")
                : row.choice(
                        priorColumn,
                        "uniform",
                        "normal",
                        "laplace",
                        "log-uniform",
                        "log-normal",
                        "log-laplace",
                        "cauchy",
                        "chisquare",
                        "exponential",
                        "gamma",
                        "rayleigh");
        String column = version == 1 ? "objectivePriorParameters" : "priorParameters";
        double[] given = row.list(column).stream()
                .mapToDouble(text -> row.parse(column, text))
                .toArray();
        boolean logarithmic = type.startsWith("parameterScale") && !scale(row).equals("lin");
        String family = (logarithmic ? "log" : "")
                + type.replace("parameterScale", "").replace("-", "").toLowerCase(Locale.ROOT);
        if (given.length == 0 && family.endsWith("uniform")) {
            return shape(family.equals("uniform") ? Prior.Kind.UNIFORM : Prior.Kind.LOGUNIFORM, lower, upper);
        }
        int expected = Set.of("chisquare", "exponential", "rayleigh").contains(family) ? 1 : 2;
        if (given.length != expected) {
            throw row.error("a " + type + " prior needs "
                    + (expected == 1 ? "one number" : "two numbers, separated by ';',") + " in " + column + ".");
        }
        double factor = logarithmic && scale(row).equals("log10") ? LN10 : 1;
        double a = factor * given[0];
        double b = factor * given[expected - 1];
        return switch (family) {
            case "cauchy" -> shape(Prior.Kind.STUDENT_T, 1.0, a, b);
            case "chisquare" -> shape(Prior.Kind.GAMMA, a / 2, 0.5);
            case "exponential" -> shape(Prior.Kind.EXPONENTIAL, 1 / a);
            case "gamma" -> shape(Prior.Kind.GAMMA, a, 1 / b);
            case "rayleigh" -> shape(Prior.Kind.RAYLEIGH, a);
            case "loguniform" ->
                logarithmic
                        ? shape(Prior.Kind.LOGUNIFORM, Math.exp(a), Math.exp(b))
                        : shape(Prior.Kind.LOGUNIFORM, a, b);
            default -> shape(Prior.Kind.valueOf(family.toUpperCase(Locale.ROOT)), a, b);
        };
    }
}
