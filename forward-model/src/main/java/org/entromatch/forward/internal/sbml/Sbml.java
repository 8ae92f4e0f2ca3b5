package org.entromatch.forward.internal.sbml;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.mul;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;
import org.jspecify.annotations.Nullable;

/**
 * An SBML model as written. In its formulas each quantity is its {@link Quantity#symbol}.
 *
 * @param quantities compartments, species, parameters and named stoichiometries, by id; a local parameter is under
 *     {@code reaction.parameter}
 * @param moleculesPerUnit how many molecules make one unit of substance, if the units say
 */
public record Sbml(
        String sourceName,
        String title,
        Map<String, Quantity> quantities,
        List<Reaction> reactions,
        List<Event> events,
        OptionalDouble moleculesPerUnit,
        List<String> warnings) {

    /** What a quantity is. */
    public enum Kind {
        COMPARTMENT,
        SPECIES,
        PARAMETER
    }

    /**
     * Something that has a value.
     *
     * @param name its name in the network, where a species is an amount
     * @param symbol what stands for it in formulas: for a species that they mean as a concentration, another name
     * @param volume the size of a species' compartment; otherwise 1
     * @param start the symbol's initial value, from an attribute or an initial assignment
     */
    public record Quantity(
            String name,
            Kind kind,
            Expr symbol,
            Expr volume,
            @Nullable Expr start,
            @Nullable Expr assignmentRule,
            @Nullable Expr rateRule) {
        static Quantity of(String name, Kind kind, @Nullable Expr start) {
            return new Quantity(name, kind, Exprs.symbol(name), Exprs.ONE, start, null, null);
        }

        public boolean isConcentration() {
            return !symbol.name().equals(name);
        }

        public Quantity startingAt(Expr value) {
            return new Quantity(name, kind, symbol, volume, value, assignmentRule, rateRule);
        }

        Quantity ruled(@Nullable Expr assignment, @Nullable Expr rate) {
            return new Quantity(name, kind, symbol, volume, start, assignment, rate);
        }

        /** The state that carries it: the amount, unless a rate rule moves the concentration. */
        public String stateName() {
            return rateRule == null ? name : symbol.name();
        }

        /** The amount, given a value of the symbol. */
        public Expr amount(Expr value) {
            if (!isConcentration()) {
                return value;
            }
            return value.op() == Op.DIV && value.arg(1).equals(volume) ? value.arg(0) : mul(value, volume);
        }
    }

    /** Each side has the species that the reaction changes, with their stoichiometry times any conversion factor. */
    public record Reaction(String id, Map<String, Expr> left, Map<String, Expr> right, Expr rate, boolean reversible) {}

    /** Its assignments are by the quantity's id. */
    public record Event(
            String label,
            Expr trigger,
            boolean firesAtStart,
            boolean usesValuesFromTriggerTime,
            boolean persistent,
            Expr priority,
            Map<String, Expr> assignments) {}

    /** Whether a model's text is XML. */
    public static boolean recognises(String text) {
        return text.stripLeading().startsWith("<") && !text.stripLeading().startsWith("<->");
    }

    public static Sbml read(String text, String sourceName) {
        return new SbmlReader(Xml.parse(text, sourceName)).read(sourceName);
    }

    /** The same model with quantities added or replaced. */
    public Sbml with(Map<String, Quantity> changed) {
        Map<String, Quantity> all = new LinkedHashMap<>(quantities);
        all.putAll(changed);
        return new Sbml(sourceName, title, all, reactions, events, moleculesPerUnit, warnings);
    }

    /** A new constant, for {@link #with}. */
    public static Quantity parameter(String name, double value) {
        return Quantity.of(name, Kind.PARAMETER, constant(value));
    }
}
