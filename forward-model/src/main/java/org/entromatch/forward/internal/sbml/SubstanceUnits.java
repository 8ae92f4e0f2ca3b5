package org.entromatch.forward.internal.sbml;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Finds how many molecules make one unit of a reaction's extent. */
final class SubstanceUnits {
    private SubstanceUnits() {}

    /** Empty where the units are missing, mixed, or no count of molecules (grams, concentrations). */
    static OptionalDouble moleculesPerUnit(Xml model, int level) {
        String usual =
                level == 2 ? "substance" : model.attribute("substanceUnits").orElse("");
        List<OptionalDouble> sizes = model.attribute("extentUnits")
                .map(Stream::of)
                .orElseGet(() -> model.list("listOfSpecies").stream()
                        .map(species -> species.attribute("substanceUnits").orElse(usual)))
                .map(unit -> of(unit, model, level))
                .distinct()
                .toList();
        return sizes.size() == 1 ? sizes.get(0) : OptionalDouble.empty();
    }

    private static OptionalDouble of(String id, Xml model, int level) {
        double size = model.list("listOfUnitDefinitions").stream()
                .filter(definition -> definition.required("id").equals(id))
                .findFirst()
                .map(SubstanceUnits::defined)
                .orElseGet(() -> base(level == 2 && id.equals("substance") ? "mole" : id));
        return size > 0 && Double.isFinite(size) ? OptionalDouble.of(size) : OptionalDouble.empty();
    }

    private static double defined(Xml definition) {
        double size = 1;
        for (Xml unit : definition.list("listOfUnits")) {
            double scaled = base(unit.required("kind"))
                    * unit.number("multiplier").orElse(1.0)
                    * Math.pow(10, unit.number("scale").orElse(0.0));
            size *= Math.pow(scaled, unit.number("exponent").orElse(1.0));
        }
        return size;
    }

    private static double base(String kind) {
        return switch (kind) {
            case "item", "dimensionless" -> 1;
            case "mole", "avogadro" -> MathMl.AVOGADRO;
            default -> Double.NaN;
        };
    }
}
