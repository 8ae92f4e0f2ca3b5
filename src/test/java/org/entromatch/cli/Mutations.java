package org.entromatch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Random damage. Most of it keeps a file's syntax, so that it gets past the parser to the code behind. */
final class Mutations {
    private static final Pattern PIECE = Pattern.compile("[\\w.]+|\\s|.");
    private static final Pattern NUMBER = Pattern.compile("(?<![\\w.])-?\\d[\\d.]*(e-?\\d+)?");
    private static final Pattern WORD = Pattern.compile("[A-Za-z_]\\w*");
    private static final Pattern LINE = Pattern.compile(".*\n");
    private static final Pattern FIELD = Pattern.compile("[^\t,;\n<>'\"]+");
    /** An XML element or attribute, or a JSON list or object, with nothing of its kind inside. */
    private static final Pattern GROUP =
            Pattern.compile("<[^<>]*/>|<\\w[^<>]*>[^<>]*</\\w+>| \\w+=[\"'][^\"']*[\"']|\\[[^\\[\\]]*]|\\{[^{}]*}");

    private static final List<String> NUMBERS = List.of(("0 1 -1 2 0.5 -0 1e308 -1e308 1e999 1e-320 1e-999 1e17 NaN inf"
                    + " -inf null 2147483647 2147483648 -2147483648 99999999999999999999 1,234 1e 0x10 ٣ 1d 25:61")
            .split(" "));
    private static final List<String> SIGNS = List.of(
            "",
            " ",
            "\n",
            "\t",
            "\r",
            "\0",
            "\"",
            "'",
            ",",
            ";",
            ":",
            "(",
            ")",
            "[",
            "]",
            "{",
            "}",
            "[]",
            "{}",
            "<",
            ">",
            "&",
            "*",
            "-",
            "/",
            "^",
            "%",
            "#",
            "=",
            "\\",
            "$1",
            "..",
            "\u001b[2J",
            "\ufeff",
            "\u00a0",
            "İ",
            "😀",
            "!!int ",
            "!!binary ",
            "!!set ",
            "&a ",
            "*a",
            "? ",
            "<<: ",
            "&#0;",
            "sep=\r\n",
            "time",
            "cell",
            "n",
            "y.sd",
            "true");

    private Mutations() {}

    static String of(String text, RandomGenerator random) {
        String changed = once(text, random);
        return random.nextInt(5) < 2 ? of(changed, random) : changed;
    }

    static byte[] of(byte[] bytes, RandomGenerator random) {
        byte[] changed =
                Arrays.copyOf(bytes, random.nextInt(10) == 0 ? 1 + random.nextInt(bytes.length) : bytes.length);
        for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
            changed[random.nextInt(changed.length)] = (byte) random.nextInt(256);
        }
        return changed;
    }

    private static String once(String text, RandomGenerator random) {
        Pattern kind = pick(List.of(PIECE, NUMBER, NUMBER, WORD, WORD, LINE, FIELD, GROUP), random);
        List<MatchResult> parts = kind.matcher(text).results().toList();
        if (parts.isEmpty()) {
            return text + pick(SIGNS, random);
        }
        MatchResult part = pick(parts, random);
        String own = part.group();
        String other = pick(parts, random).group();
        String replacement =
                switch (random.nextInt(12)) {
                    case 0, 1 -> "";
                    case 2 -> own + other;
                    case 3 -> own + own;
                    case 4 -> pick(SIGNS, random);
                    case 5 -> pick(SIGNS, random) + own;
                    case 6 -> stretched(random.nextBoolean() ? own : own + pick(SIGNS, random), random);
                    default -> kind.equals(NUMBER) ? pick(NUMBERS, random) : other;
                };
        return text.substring(0, part.start())
                + replacement
                + (random.nextInt(50) == 0 ? "" : text.substring(part.end()));
    }

    /** Long repeats find deep recursion, and patterns that backtrack. */
    private static String stretched(String part, RandomGenerator random) {
        return part.repeat(1 + (random.nextInt(4) == 0 ? 20_000 : 200) / (1 + part.length()));
    }

    static <T> T pick(List<T> choices, RandomGenerator random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
