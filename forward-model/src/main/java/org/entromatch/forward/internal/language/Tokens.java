package org.entromatch.forward.internal.language;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;

/** The parsers' place among the tokens. */
final class Tokens {
    private static final Map<String, String> HINTS = Map.of(
            "**", " Write a power with '^'.",
            "&&", " Write 'and'.",
            "||", " Write 'or'.",
            "!", " Write 'not'.");

    private final Source source;
    private final List<Token> all;
    private int position;
    private int nesting;

    Tokens(Source source) {
        this.source = source;
        all = Lexer.tokens(source);
    }

    Token peek() {
        return peek(0);
    }

    Token peek(int ahead) {
        return all.get(Math.min(position + ahead, all.size() - 1));
    }

    Token next() {
        Token token = peek();
        position++;
        return token;
    }

    boolean accept(String text) {
        boolean found = peek().is(text);
        if (found) {
            position++;
        }
        return found;
    }

    void expect(String text) {
        if (!accept(text)) {
            throw expected("'" + text + "'");
        }
    }

    Token expect(Token.Kind kind, String what) {
        if (peek().kind() != kind) {
            throw expected(what);
        }
        return next();
    }

    void skipLineEnds() {
        while (peek().kind() == Token.Kind.NEWLINE) {
            position++;
        }
    }

    /** Goes on to the next line of an unfinished statement, unless that line is plainly a statement of its own. */
    void continueLine() {
        int unfinished = position;
        skipLineEnds();
        if (position > unfinished && (statementHas("=", "~", "->", "<->", "{") || peek().endsStatement())) {
            position = unfinished;
        }
    }

    /** Whether one of the signs comes before the statement ends or opens a block. */
    boolean statementHas(String... signs) {
        for (int ahead = 0; !peek(ahead).endsStatement(); ahead++) {
            if (Stream.of(signs).anyMatch(peek(ahead)::is)) {
                return true;
            }
            if (peek(ahead).is("{")) {
                break;
            }
        }
        return false;
    }

    <T> T nested(Supplier<T> parser) {
        if (++nesting > Limits.NESTING) {
            throw error(peek(), "this is nested more than " + Limits.NESTING + " deep.");
        }
        T result = parser.get();
        nesting--;
        return result;
    }

    InputException expected(String what) {
        Token found = peek();
        return error(
                found,
                "expected " + what + ", but found " + found.described() + "." + HINTS.getOrDefault(found.text(), ""));
    }

    InputException error(Token token, String message) {
        return source.error(token.offset(), message);
    }
}
