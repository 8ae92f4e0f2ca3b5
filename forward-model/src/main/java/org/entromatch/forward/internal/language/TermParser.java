package org.entromatch.forward.internal.language;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Parses expressions, by recursive descent from the loosest operator to the tightest. */
final class TermParser {
    private final Tokens tokens;

    TermParser(Tokens tokens) {
        this.tokens = tokens;
    }

    Term expression() {
        tokens.continueLine();
        return tokens.nested(() -> chain(() -> chain(this::negation, "and"), "or"));
    }

    private Term negation() {
        Token after = tokens.peek(1);
        boolean operandFollows = after.kind() == Token.Kind.NAME || after.kind() == Token.Kind.NUMBER || after.is("(");
        if (tokens.peek().is("not") && operandFollows) {
            int offset = tokens.next().offset();
            return new Term.Call("not", List.of(tokens.nested(this::negation)), offset);
        }
        return comparison();
    }

    private Term comparison() {
        String[] comparisons = {"<", "<=", ">", ">=", "==", "!="};
        Term term = arithmetic();
        if (!nextIsOneOf(comparisons)) {
            return term;
        }
        Token operator = tokens.next();
        tokens.continueLine();
        Term compared = new Term.Chain(List.of(term, arithmetic()), List.of(operator), term.offset());
        if (nextIsOneOf(comparisons)) {
            throw tokens.error(tokens.peek(), "comparisons do not chain. Write 'a < b and b < c'.");
        }
        return compared;
    }

    private Term arithmetic() {
        return chain(() -> chain(this::signed, "*", "/", "%"), "+", "-");
    }

    private Term chain(Supplier<Term> operand, String... signs) {
        Term first = operand.get();
        if (!nextIsOneOf(signs)) {
            return first;
        }
        List<Term> operands = new ArrayList<>(List.of(first));
        List<Token> operators = new ArrayList<>();
        while (nextIsOneOf(signs)) {
            operators.add(tokens.next());
            tokens.continueLine();
            operands.add(operand.get());
        }
        return new Term.Chain(operands, operators, first.offset());
    }

    private boolean nextIsOneOf(String... signs) {
        for (String sign : signs) {
            if (tokens.peek().is(sign)) {
                return true;
            }
        }
        return false;
    }

    private Term signed() {
        if (nextIsOneOf("-", "+")) {
            Token sign = tokens.next();
            tokens.continueLine();
            Term operand = tokens.nested(this::signed);
            return sign.is("+") ? operand : new Term.Call("-", List.of(operand), sign.offset());
        }
        Term base = primary();
        if (!tokens.peek().is("^")) {
            return base;
        }
        Token operator = tokens.next();
        tokens.continueLine();
        return new Term.Chain(List.of(base, tokens.nested(this::signed)), List.of(operator), base.offset());
    }

    Term primary() {
        Token token = tokens.peek();
        if (token.kind() == Token.Kind.NUMBER) {
            double value = Double.parseDouble(tokens.next().text());
            if (Double.isInfinite(value)) {
                throw tokens.error(token, "this number is too large.");
            }
            return new Term.Literal(value, token.offset());
        }
        if (tokens.accept("(")) {
            Term inner = expression();
            tokens.expect(")");
            return inner;
        }
        if (token.kind() != Token.Kind.NAME) {
            throw tokens.expected("a number, a name or '('");
        }
        if (!tokens.peek(1).is("(")) {
            return name();
        }
        return token.is("sum") ? summation() : call("a function");
    }

    private Term summation() {
        int offset = tokens.next().offset();
        tokens.expect("(");
        Term.Range range = range();
        tokens.expect(",");
        Term body = expression();
        tokens.expect(")");
        return new Term.Sum(range, body, offset);
    }

    Term.Range range() {
        Token variable = tokens.expect(Token.Kind.NAME, "a loop variable");
        tokens.expect("in");
        Term first = expression();
        tokens.expect("..");
        return new Term.Range(variable, first, expression());
    }

    Term.Call call(String what) {
        tokens.continueLine();
        Token function = tokens.expect(Token.Kind.NAME, what);
        tokens.expect("(");
        return new Term.Call(function.text(), tokens.accept(")") ? List.of() : listUntil(")"), function.offset());
    }

    /** {@code x[i][j]} and {@code x[i, j]} are the same name. */
    Term.Name name() {
        Token base = tokens.expect(Token.Kind.NAME, "a name");
        List<Term> indexes = new ArrayList<>();
        while (tokens.accept("[")) {
            indexes.addAll(listUntil("]"));
        }
        return new Term.Name(base.text(), indexes, base.offset());
    }

    List<Term> listUntil(String closer) {
        List<Term> terms = new ArrayList<>();
        do {
            terms.add(expression());
        } while (tokens.accept(","));
        if (!tokens.accept(closer)) {
            throw tokens.expected("an operator, ',' or '" + closer + "'");
        }
        return terms;
    }
}
