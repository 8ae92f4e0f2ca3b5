package org.entromatch.forward.internal.compile;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.entromatch.forward.internal.compile.Bank.Cell;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;
import org.objectweb.asm.Opcodes;

/**
 * A kernel in calls of the Vector API. It knows only operations that are exactly rounded, so it gives the same bits as
 * a {@link ScalarWriter}'s.
 */
final class VectorWriter extends KernelWriter {
    static final Set<Op> OPERATIONS = Collections.unmodifiableSet(EnumSet.of(
            Op.CONSTANT,
            Op.SYMBOL,
            Op.ADD,
            Op.SUB,
            Op.MUL,
            Op.DIV,
            Op.NEG,
            Op.SQRT,
            Op.ABS,
            Op.MIN,
            Op.MAX,
            Op.LESS,
            Op.LESS_EQUAL,
            Op.EQUAL,
            Op.IF,
            Op.IF_NEGATIVE,
            Op.IF_LESS,
            Op.BITS_AND,
            Op.BITS_OR,
            Op.BITS_XOR,
            Op.BITS_ADD,
            Op.BITS_LEFT,
            Op.BITS_RIGHT));

    /** Past about 250 the JIT stops inlining, and every vector becomes an object on the heap. */
    private static final int MAX_CALLS = 140;

    private static final String PACKAGE = "jdk/incubator/vector/";
    private static final String DOUBLES = PACKAGE + "DoubleVector";
    private static final String LONGS = PACKAGE + "LongVector";
    private static final String VECTOR = "L" + PACKAGE + "Vector;";
    private static final String RESULT = "L" + DOUBLES + ";";
    private static final String SPECIES = "L" + PACKAGE + "VectorSpecies;";
    private static final String MASK = "L" + PACKAGE + "VectorMask;";

    private final String species;
    private int calls;

    VectorWriter(Map<Expr, Cell> homes, int lanes, int atOnce) {
        super(homes, lanes, atOnce);
        species = "SPECIES_" + atOnce * Double.SIZE;
    }

    @Override
    boolean hasRoom(int pendingStores) {
        return calls + pendingStores < MAX_CALLS;
    }

    @Override
    void compute(Expr node) {
        if (node.op().isOnBits()) {
            computeBits(node);
            return;
        }
        switch (node.op()) {
            case ADD, SUB, MUL, DIV, MIN, MAX, NEG, ABS -> {
                node.args().forEach(this::push);
                call(node.op().name().toLowerCase(Locale.ROOT), node.args().size() == 2 ? VECTOR : "", RESULT);
            }
            case SQRT -> {
                choose(node.arg(0), "LT", Exprs.ZERO, Exprs.ZERO, node.arg(0));
                call("sqrt", "", RESULT);
            }
            case LESS -> choose(node.arg(0), "LT", node.arg(1), Exprs.ONE, Exprs.ZERO);
            case LESS_EQUAL -> choose(node.arg(0), "LE", node.arg(1), Exprs.ONE, Exprs.ZERO);
            case EQUAL -> choose(node.arg(0), "EQ", node.arg(1), Exprs.ONE, Exprs.ZERO);
            case IF -> choose(node.arg(0), "EQ", Exprs.ZERO, node.arg(2), node.arg(1));
            case IF_LESS -> choose(node.arg(0), "LT", node.arg(1), node.arg(2), node.arg(3));
            case IF_NEGATIVE -> choose(node.arg(0), "LT", Exprs.ZERO, node.arg(1), node.arg(2));
            default -> throw new IllegalStateException(node.op() + " has no vector form");
        }
        keep(node, locals);
    }

    private void choose(Expr left, String comparison, Expr right, Expr then, Expr otherwise) {
        push(otherwise);
        push(then);
        push(left);
        pushOperator(comparison, "Comparison");
        push(right);
        call("compare", operatorType("Comparison") + VECTOR, MASK);
        call("blend", VECTOR + MASK, RESULT);
    }

    private void computeBits(Expr node) {
        boolean shifts = node.op() == Op.BITS_LEFT || node.op() == Op.BITS_RIGHT;
        pushBits(node.arg(0));
        pushOperator(
                switch (node.op()) {
                    case BITS_LEFT -> "LSHL";
                    case BITS_RIGHT -> "LSHR";
                    default -> node.op().name().substring("BITS_".length());
                },
                shifts ? "Binary" : "Associative");
        Expr other = node.arg(1);
        if (other.isConstant()) {
            code.visitLdcInsn(shifts ? (long) other.value() : Double.doubleToRawLongBits(other.value()));
        } else {
            pushBits(other);
        }
        String descriptor = "(" + operatorType("Binary") + (other.isConstant() ? "J" : VECTOR) + ")L" + LONGS + ";";
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, LONGS, "lanewise", descriptor, false);
        calls += 2;
        keep(node, localBits);
    }

    private void pushBits(Expr node) {
        Integer local = localBits.get(node);
        if (local != null) {
            code.visitVarInsn(Opcodes.ALOAD, local);
        } else {
            push(node);
            reinterpret(DOUBLES, "reinterpretAsLongs", LONGS);
            code.visitInsn(Opcodes.DUP);
            keep(node, localBits);
        }
    }

    private void reinterpret(String from, String method, String to) {
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, from, method, "()L" + to + ";", false);
        // Reinterpreting inlines several times as much code as arithmetic does.
        calls += 3;
    }

    private void pushOperator(String name, String kind) {
        code.visitFieldInsn(Opcodes.GETSTATIC, PACKAGE + "VectorOperators", name, operatorType(kind));
    }

    private static String operatorType(String kind) {
        return "L" + PACKAGE + "VectorOperators$" + kind + ";";
    }

    @Override
    void store(Expr node, Cell cell) {
        push(node);
        if (cell.bank() == Bank.SUMS) {
            load(cell);
            call("add", VECTOR, RESULT);
        }
        address(cell);
        call("intoArray", "[DI", "V");
    }

    private void push(Expr node) {
        Integer local = locals.get(node);
        if (local != null) {
            code.visitVarInsn(Opcodes.ALOAD, local);
            return;
        }
        if (localBits.containsKey(node)) {
            pushBits(node);
            reinterpret(LONGS, "reinterpretAsDoubles", DOUBLES);
        } else if (node.isConstant()) {
            broadcast(() -> code.visitLdcInsn(node.value()));
        } else if (node.equals(Exprs.TIME)) {
            broadcast(() -> code.visitVarInsn(Opcodes.DLOAD, TIME_LOCAL));
        } else {
            load(home(node));
        }
        code.visitInsn(Opcodes.DUP);
        keep(node, locals);
    }

    private void load(Cell cell) {
        if (cell.bank().hasLanes()) {
            create("fromArray", "[DI", () -> address(cell));
        } else {
            broadcast(() -> {
                address(cell);
                code.visitInsn(Opcodes.DALOAD);
            });
        }
    }

    private void broadcast(Runnable value) {
        create("broadcast", "D", value);
    }

    private void create(String factory, String parameters, Runnable arguments) {
        code.visitFieldInsn(Opcodes.GETSTATIC, DOUBLES, species, SPECIES);
        arguments.run();
        code.visitMethodInsn(Opcodes.INVOKESTATIC, DOUBLES, factory, "(" + SPECIES + parameters + ")" + RESULT, false);
        calls++;
    }

    private void call(String method, String parameters, String result) {
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, DOUBLES, method, "(" + parameters + ")" + result, false);
        calls++;
    }

    private void keep(Expr node, Map<Expr, Integer> among) {
        code.visitVarInsn(Opcodes.ASTORE, nextLocal);
        among.put(node, nextLocal++);
    }
}
