package org.entromatch.forward.internal.sbml;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;

/** Writes small SBML models for tests. Formulas are prefix lists, as in {@code (times k A)}. */
final class SbmlText {
    private SbmlText() {}

    static String model(String attributes, String... lists) {
        return "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'>\n<model "
                + attributes + ">\n" + String.join("\n", lists) + "</model></sbml>";
    }

    static String list(String members, String... elements) {
        return "<listOf" + members + ">" + String.join("", elements) + "</listOf" + members + ">";
    }

    static String element(String name, String attributes, String formula) {
        return "<" + name + " " + attributes + ">" + math(formula) + "</" + name + ">";
    }

    static String math(String formula) {
        StringBuilder xml = new StringBuilder("<math xmlns='http://www.w3.org/1998/Math/MathML'>");
        Deque<String> closers = new ArrayDeque<>();
        for (String word : formula.replace(")", " )").split(" +", -1)) {
            String head = word.replace("(", "");
            if (word.equals(")")) {
                xml.append(closers.pop());
            } else if (word.matches("\\((piecewise|piece|otherwise|degree|logbase|lambda|bvar)")) {
                xml.append("<" + head + ">");
                closers.push("</" + head + ">");
            } else if (word.startsWith("(")) {
                xml.append("<apply>").append(head.matches("f|rateOf|delay") ? leaf(head) : "<" + head + "/>");
                closers.push("</apply>");
            } else {
                xml.append(leaf(word));
            }
        }
        return xml + "</math>";
    }

    private static String leaf(String word) {
        if (word.matches("time|rateOf|delay")) {
            return "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/" + word + "'/>";
        }
        return word.matches("-?[\\d.]+") ? "<cn> " + word + " </cn>" : "<ci> " + word + " </ci>";
    }

    static String reaction(String attributes, String reactant, String product, String law) {
        return "<reaction " + attributes + ">" + side("Reactants", reactant) + side("Products", product)
                + element("kineticLaw", "", law) + "</reaction>";
    }

    private static String side(String members, String species) {
        return species.isEmpty() ? "" : list(members, "<speciesReference species='" + species + "'/>");
    }

    static String event(String triggerAttributes, String trigger, String... variablesAndValues) {
        String[] assignments = IntStream.range(0, variablesAndValues.length / 2)
                .mapToObj(i -> element(
                        "eventAssignment",
                        "variable='" + variablesAndValues[2 * i] + "'",
                        variablesAndValues[2 * i + 1]))
                .toArray(String[]::new);
        return "<event id='dose'>" + element("trigger", triggerAttributes, trigger)
                + list("EventAssignments", assignments) + "</event>";
    }
}
