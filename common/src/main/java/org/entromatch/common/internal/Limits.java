package org.entromatch.common.internal;

/** Bounds, well above real use, that turn a runaway file into a prompt message. {@code docs/reference/limits.md} lists them. */
public final class Limits {
    public static final int MEGABYTE = 1_000_000;

    /** Of a table, or of any file without a limit of its own. */
    public static final int FILE_MB = 1000;

    public static final int MODEL_MB = 50;
    public static final int MODEL_CHARACTERS = 5_000_000;
    public static final int NAME_CHARACTERS = 1000;
    /** Of brackets, signs, powers and loops. */
    public static final int NESTING = 100;
    /** Of an expression with its named parts put in place, counting only those not yet worked out. */
    public static final int DEPTH = 300;

    public static final int STATEMENTS = 200_000;
    /** As written, and again with loops unrolled and functions put in place. */
    public static final int TERMS = 2_000_000;
    /** Equal terms share their memory, so it is the different ones that fill the heap. */
    public static final int DIFFERENT_TERMS = 500_000;
    /** Of terms, in checks that go through an expression again wherever it is used. */
    public static final int VISITS = 10_000_000;

    public static final int STATES = 2000;

    /** That run at once in one cell. */
    public static final int INFUSIONS = 50;

    /** Of one path between two times; likewise the steps of a diffusion. */
    public static final long JUMPS = 200_000_000;
    /** Of a gamma, beta or Student prior, whose quantiles take ever longer to compute. */
    public static final int PRIOR_SHAPE = 1_000_000_000;

    public static final int XML_DEPTH = 400;
    public static final int XML_ELEMENTS = 500_000;
    /** Each is compared with each other. */
    public static final int SBML_EVENTS = 1000;

    public static final int YAML_MB = 1;
    public static final int YAML_DEPTH = 20;
    /** Of lists and maps, each of which can double the document. */
    public static final int YAML_ALIASES = 20;
    /** Of all the files that a problem names, together. */
    public static final int PETAB_MB = 100;

    public static final int PETAB_CELLS = 10_000_000;

    /** As in a spreadsheet. */
    public static final int CELL_CHARACTERS = 32_767;

    public static final int COLUMNS = 200_000;
    /** Rows times the cells of the widest. */
    public static final int TABLE_CELLS = 200_000_000;

    /** The search for tables is linear in any layout that makes sense. Past both of these, it has met another. */
    public static final int LOOKS = 20_000_000;

    public static final int LOOKS_PER_CELL = 100;

    public static final int WORKBOOK_MB = 400;
    public static final int WORKBOOK_CELLS = 15_000_000;

    private Limits() {}
}
