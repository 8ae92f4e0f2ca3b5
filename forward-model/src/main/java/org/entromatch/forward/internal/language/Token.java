package org.entromatch.forward.internal.language;

/** A word, number or sign, and where it starts. */
record Token(Kind kind, String text, int offset) {
    enum Kind {
        NAME,
        NUMBER,
        STRING,
        SIGN,
        NEWLINE,
        END
    }

    boolean is(String expected) {
        return kind != Kind.STRING && text.equals(expected);
    }

    boolean endsStatement() {
        return kind == Kind.NEWLINE || kind == Kind.END || is("}");
    }

    String described() {
        return kind == Kind.NEWLINE || kind == Kind.END ? "the end of the line" : "'" + text + "'";
    }
}
