package org.entromatch.forward.internal.language;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A statement as written. */
sealed interface Statement {
    /** A statement that gives a name its meaning in expressions. */
    sealed interface Declaring extends Statement {
        Term.Name name();

        /** What it declares, as in "x is a state". */
        String role();
    }

    /** {@code = value} or {@code ~ distribution}. */
    record Law(Term term, boolean random) {}

    /** The truncation has two bounds, or none. Without {@code per}, its column is empty. */
    record Param(Term.Name name, @Nullable Term value, Term.@Nullable Call prior, List<Term> truncation, String per)
            implements Declaring {
        @Override
        public String role() {
            return "a parameter";
        }
    }

    record State(Term.Name name, Law initial) implements Declaring {
        @Override
        public String role() {
            return "a state";
        }
    }

    record Vary(Term.Name name, Term.Call distribution) implements Declaring {
        @Override
        public String role() {
            return "a value that varies between cells";
        }
    }

    record Let(Term.Name name, Term value) implements Declaring {
        @Override
        public String role() {
            return "a named expression";
        }
    }

    record Input(Term.Name name, Term value, boolean linear) implements Declaring {
        @Override
        public String role() {
            return "an input";
        }
    }

    record Equation(Term.Name state, Term change) implements Statement {}

    record Participant(Term count, Term.Name state) {}

    record Reaction(
            Term.@Nullable Name name, List<Participant> left, List<Participant> right, Term rate, boolean netRate)
            implements Statement {}

    record Assignment(Term.Name state, Law value) {}

    /** {@code every period from first:}. */
    record Every(Term period, @Nullable Term first, List<Assignment> assignments) implements Statement {}

    /** {@code correlate names ~ lkj(shape)}. */
    record Correlate(List<Term.Name> names, Term.Call prior) implements Statement {}

    record Step(Term length) implements Statement {}

    /** {@code at moment:}, or {@code when moment:} where the moment is a condition. */
    record Event(
            Term moment,
            boolean conditional,
            boolean firesAtStart,
            Optional<Term> priority,
            boolean persistent,
            boolean usesTriggerValues,
            List<Assignment> assignments)
            implements Statement {}

    /** {@code on column:}. */
    record Dose(Term.Name column, List<Assignment> assignments) implements Statement {}

    /** {@code reset states}, perhaps {@code after} an observable or {@code after each row}. */
    record Reset(List<Term.Name> states, Term.@Nullable Name observable, boolean afterEachRow) implements Statement {}

    /** With no time, it is {@code start steady}, perhaps with some inputs. */
    record Start(@Nullable Term time, boolean unsynchronised, List<Term.Name> inputs, int offset)
            implements Statement {}

    record Observe(Term.Name name, Law measurement) implements Statement {}

    record Size(Term molecules) implements Statement {}

    record Report(Term.Name name) implements Statement {}

    record Include(String file, int offset) implements Statement {}

    record Loop(Term.Range range, List<Statement> body) implements Statement {}
}
