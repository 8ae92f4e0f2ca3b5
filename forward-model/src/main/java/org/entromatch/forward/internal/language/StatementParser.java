package org.entromatch.forward.internal.language;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.entromatch.common.internal.Spelling;

/** Parses statements. A keyword counts only where a statement begins, so it stays free as a name. */
final class StatementParser {
    private static final List<String> KEYWORDS = List.of(
            "param",
            "state",
            "vary",
            "correlate",
            "let",
            "input",
            "at",
            "when",
            "every",
            "on",
            "reset",
            "start",
            "step",
            "observe",
            "for",
            "size",
            "report",
            "include");

    private final Tokens tokens;
    private final TermParser terms;

    private StatementParser(Source source) {
        tokens = new Tokens(source);
        terms = new TermParser(tokens);
    }

    static List<Statement> parse(Source source) {
        StatementParser parser = new StatementParser(source);
        List<Statement> statements = parser.block();
        if (parser.tokens.peek().is("}")) {
            throw parser.tokens.error(parser.tokens.peek(), "this brace closes no loop.");
        }
        return statements;
    }

    private List<Statement> block() {
        List<Statement> statements = new ArrayList<>();
        for (tokens.skipLineEnds(); !tokens.peek().endsStatement(); tokens.skipLineEnds()) {
            statements.add(statement());
            if (!tokens.peek().endsStatement()) {
                throw tokens.expected("an operator or the end of the line");
            }
        }
        return statements;
    }

    private Statement statement() {
        if (tokens.statementHas("->", "<->")) {
            return reaction();
        }
        Token keyword = tokens.expect(Token.Kind.NAME, "a statement");
        return switch (keyword.text()) {
            case "param" -> param();
            case "state" -> new Statement.State(terms.name(), law());
            case "vary" -> new Statement.Vary(terms.name(), distribution());
            case "correlate" -> new Statement.Correlate(names(), distribution());
            case "let" -> new Statement.Let(terms.name(), value());
            case "input" -> new Statement.Input(terms.name(), value(), tokens.accept("linear"));
            case "observe" -> new Statement.Observe(terms.name(), law());
            case "d" -> equation();
            case "at", "when" -> event(keyword.is("when"));
            case "every" ->
                new Statement.Every(
                        terms.expression(), tokens.accept("from") ? terms.expression() : null, assignments());
            case "step" -> new Statement.Step(terms.expression());
            case "on" -> new Statement.Dose(terms.name(), assignments());
            case "reset" -> reset();
            case "start" -> start(keyword);
            case "for" -> loop();
            case "size" -> new Statement.Size(terms.expression());
            case "report" -> new Statement.Report(terms.name());
            case "include" ->
                new Statement.Include(
                        tokens.expect(Token.Kind.STRING, "a file's name in double quotes")
                                .text(),
                        keyword.offset());
            default -> throw tokens.error(keyword, "unknown statement '" + keyword.text() + "'." + advice(keyword));
        };
    }

    private String advice(Token keyword) {
        if (keyword.text().startsWith("d") && tokens.peek().is("/")) {
            return " Write an equation as 'd(x) = RATE*dt'.";
        }
        String suggestion = Spelling.suggestion(keyword.text(), KEYWORDS);
        return suggestion.isEmpty() || tokens.peek().is("=")
                ? " A statement is a reaction, or begins with " + String.join(", ", KEYWORDS) + " or d(x)."
                : suggestion;
    }

    private Term value() {
        tokens.expect("=");
        return terms.expression();
    }

    private Term.Call distribution() {
        tokens.expect("~");
        return terms.call("a distribution");
    }

    private Statement.Law law() {
        requireValueOrDistribution();
        boolean random = tokens.peek().is("~");
        return new Statement.Law(random ? distribution() : value(), random);
    }

    private void requireValueOrDistribution() {
        if (!tokens.peek().is("=") && !tokens.peek().is("~")) {
            throw tokens.expected("'=' and a value, or '~' and a distribution");
        }
    }

    private Statement param() {
        Term.Name name = terms.name();
        requireValueOrDistribution();
        Term value = tokens.peek().is("=") ? value() : null;
        Term.Call prior = tokens.peek().is("~") ? distribution() : null;
        List<Term> truncation = List.of();
        if (prior != null && tokens.accept("in")) {
            Token bracket = tokens.peek();
            tokens.expect("[");
            truncation = terms.listUntil("]");
            if (truncation.size() != 2) {
                throw tokens.error(bracket, "a truncation has two bounds, as in [0, inf].");
            }
        }
        if (prior == null && tokens.peek().is("per")) {
            throw tokens.error(
                    tokens.peek(),
                    "a parameter with a value for each label is estimated. Give it a prior before 'per'.");
        }
        String per = !tokens.accept("per")
                ? ""
                : tokens.peek().kind() == Token.Kind.STRING
                                && !tokens.peek().text().isBlank()
                        ? tokens.next().text()
                        : tokens.expect(Token.Kind.NAME, "the name of a data column")
                                .text();
        return new Statement.Param(name, value, prior, truncation, per);
    }

    private Statement equation() {
        tokens.expect("(");
        Term.Name state = terms.name();
        tokens.expect(")");
        if (tokens.peek().is("/")) {
            throw tokens.error(tokens.peek(), "write an equation as 'd(x) = RATE*dt'.");
        }
        return new Statement.Equation(state, value());
    }

    private Statement reaction() {
        Term.Name name = null;
        if (tokens.statementHas(":")) {
            name = terms.name();
            tokens.expect(":");
        }
        boolean netRate = tokens.statementHas("<->");
        List<Statement.Participant> left = side(netRate ? "<->" : "->");
        List<Statement.Participant> right = side(";");
        return new Statement.Reaction(name, left, right, terms.expression(), netRate);
    }

    private List<Statement.Participant> side(String closer) {
        List<Statement.Participant> side = new ArrayList<>();
        if (tokens.peek().is("0") && tokens.peek(1).is(closer)) {
            tokens.next();
        } else if (!tokens.peek().is(closer) && !tokens.peek().endsStatement()) {
            side.add(participant());
            while (tokens.accept("+")) {
                tokens.skipLineEnds();
                side.add(participant());
            }
        }
        if (!tokens.accept(closer)) {
            throw tokens.expected(closer.equals(";") ? "';' and the reaction's rate" : "'+' or '->'");
        }
        return side;
    }

    private Statement.Participant participant() {
        Term first = terms.primary();
        boolean counted = tokens.accept("*") || tokens.peek().kind() == Token.Kind.NAME;
        return !counted && first instanceof Term.Name state
                ? new Statement.Participant(new Term.Literal(1, first.offset()), state)
                : new Statement.Participant(first, terms.name());
    }

    private Statement event(boolean conditional) {
        Term moment = terms.expression();
        boolean afterStart = conditional && acceptPhrase("after", "start");
        Optional<Term> priority =
                conditional && tokens.accept("priority") ? Optional.of(terms.expression()) : Optional.empty();
        boolean persistent = !(conditional && acceptPhrase("unless", "undone"));
        boolean usesTriggerValues = conditional && acceptPhrase("with", "trigger", "values");
        return new Statement.Event(
                moment, conditional, !afterStart, priority, persistent, usesTriggerValues, assignments());
    }

    private boolean acceptPhrase(String first, String... rest) {
        if (!tokens.accept(first)) {
            return false;
        }
        Arrays.stream(rest).forEach(tokens::expect);
        return true;
    }

    private List<Term.Name> names() {
        List<Term.Name> names = new ArrayList<>();
        do {
            names.add(terms.name());
        } while (tokens.accept(","));
        return names;
    }

    private List<Statement.Assignment> assignments() {
        tokens.expect(":");
        List<Statement.Assignment> assignments = new ArrayList<>();
        do {
            tokens.skipLineEnds();
            assignments.add(new Statement.Assignment(terms.name(), law()));
        } while (tokens.accept(","));
        return assignments;
    }

    private Statement reset() {
        List<Term.Name> states = names();
        if (!tokens.accept("after")) {
            return new Statement.Reset(states, null, false);
        }
        if (tokens.peek().kind() != Token.Kind.NAME) {
            throw tokens.expected("an observable or 'each row'");
        }
        boolean eachRow = tokens.peek(1).is("row") && acceptPhrase("each", "row");
        return new Statement.Reset(states, eachRow ? null : terms.name(), eachRow);
    }

    private Statement start(Token keyword) {
        if (tokens.accept("steady")) {
            return new Statement.Start(
                    null,
                    tokens.accept("unsynchronised") || tokens.accept("unsynchronized"),
                    tokens.accept("with") ? names() : List.of(),
                    keyword.offset());
        }
        if (!tokens.accept("at")) {
            throw tokens.expected("'at TIME' or 'steady'");
        }
        return new Statement.Start(terms.expression(), false, List.of(), keyword.offset());
    }

    private Statement loop() {
        Term.Range range = terms.range();
        tokens.skipLineEnds();
        Token brace = tokens.peek();
        tokens.expect("{");
        List<Statement> body = tokens.nested(this::block);
        if (!tokens.accept("}")) {
            throw tokens.error(brace, "this brace is never closed.");
        }
        return new Statement.Loop(range, body);
    }
}
