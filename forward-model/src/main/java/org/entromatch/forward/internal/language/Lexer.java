package org.entromatch.forward.internal.language;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.entromatch.common.internal.Limits;

/** Splits a text into tokens. Line ends inside round and square brackets are dropped. */
final class Lexer {
    private static final Pattern TOKEN = Pattern.compile("(?<NEWLINE>\n)|[\\s\\p{Z}\\p{Cf}&&[^\n]]+|#[^\n]*"
            + "|(?<NUMBER>(?:\\d+(?:\\.(?!\\.)\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?)"
            + "|(?<NAME>[\\p{L}_][\\p{L}\\p{M}\\d_\\u2080-\\u2089]*)"
            + "|\"(?<STRING>[^\"\n]*)\""
            + "|(?<SIGN><->|->|\\.\\.|[<>=!]=|\\*\\*|&&|\\|\\||[-+*/^%<>=!~,;:(){}\\[\\]])");
    private static final List<Token.Kind> KINDS =
            List.of(Token.Kind.NAME, Token.Kind.SIGN, Token.Kind.NUMBER, Token.Kind.NEWLINE, Token.Kind.STRING);

    private Lexer() {}

    static List<Token> tokens(Source source) {
        List<Token> tokens = new ArrayList<>();
        Deque<Token> open = new ArrayDeque<>();
        String text = source.text();
        Matcher matcher = TOKEN.matcher(text);
        // Equal texts share one string, so that the longest file fits a small heap.
        Map<String, String> texts = new HashMap<>();
        for (int at = 0; at < text.length(); at = matcher.end()) {
            if (!matcher.region(at, text.length()).lookingAt()) {
                throw source.error(at, unexpected(text.codePointAt(at)));
            }
            for (Token.Kind kind : KINDS) {
                String found = matcher.group(kind.name());
                if (found != null && (kind != Token.Kind.NEWLINE || open.isEmpty())) {
                    Token token = new Token(kind, texts.computeIfAbsent(found, same -> same), at);
                    requireRoom(source, token, tokens.size());
                    balance(source, token, open);
                    tokens.add(token);
                    break;
                }
            }
        }
        if (!open.isEmpty()) {
            throw source.error(open.element().offset(), "this bracket is never closed.");
        }
        tokens.add(new Token(Token.Kind.END, "", text.stripTrailing().length()));
        return tokens;
    }

    private static void requireRoom(Source source, Token token, int earlier) {
        if (earlier == Limits.TERMS) {
            throw source.error(
                    token.offset(), "the model has more than " + Limits.TERMS + " names, numbers and signs.");
        }
        if (token.text().length() > Limits.NAME_CHARACTERS) {
            throw source.error(token.offset(), "this is longer than " + Limits.NAME_CHARACTERS + " characters.");
        }
    }

    private static void balance(Source source, Token token, Deque<Token> open) {
        if (token.is("(") || token.is("[")) {
            open.push(token);
        } else if (token.is(")") || token.is("]")) {
            if (open.isEmpty()) {
                throw source.error(token.offset(), "this bracket closes nothing.");
            }
            Token opener = open.pop();
            if (opener.is("(") != token.is(")")) {
                throw source.error(
                        token.offset(), "this bracket does not match the " + opener.described() + " before it.");
            }
        }
    }

    private static String unexpected(int character) {
        String code = String.format(Locale.ROOT, "U+%04X", character);
        String shown =
                Character.isISOControl(character) ? code : "'" + Character.toString(character) + "' (" + code + ")";
        return "unexpected character " + shown + "."
                + switch (character) {
                    case '−', '–', '—' -> " Write a minus as '-'.";
                    case '×', '·' -> " Write a product with '*'.";
                    case '→' -> " Write an arrow as '->'.";
                    case '∅' -> " Leave that side of the reaction empty.";
                    case '²', '³' -> " Write a power with '^'.";
                    default -> "";
                };
    }
}
