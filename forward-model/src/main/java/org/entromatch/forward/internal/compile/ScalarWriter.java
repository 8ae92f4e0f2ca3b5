package org.entromatch.forward.internal.compile;

import java.util.Locale;
import java.util.Map;
import org.entromatch.forward.internal.compile.Bank.Cell;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Functions;
import org.entromatch.forward.internal.expression.Op;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A kernel in plain arithmetic, which takes its lanes one after another. */
final class ScalarWriter extends KernelWriter {
    /** HotSpot silently leaves a method of over 8,000 bytes to its interpreter. */
    private static final int MAX_BYTES = 7000;

    private static final int STORE_BYTES = 12;
    private static final String MATH = Type.getInternalName(Math.class);
    private static final String DOUBLE = Type.getInternalName(Double.class);
    private static final String FUNCTIONS = Type.getInternalName(Functions.class);

    ScalarWriter(Map<Expr, Cell> homes, int lanes) {
        super(homes, lanes, 1);
        locals.put(Exprs.TIME, TIME_LOCAL);
    }

    @Override
    boolean hasRoom(int pendingStores) {
        Label here = new Label();
        code.visitLabel(here);
        return here.getOffset() + pendingStores * STORE_BYTES < MAX_BYTES;
    }

    @Override
    void compute(Expr node) {
        if (node.op().isOnBits()) {
            computeBits(node);
            return;
        }
        node.args().forEach(this::push);
        switch (node.op()) {
            case ADD -> code.visitInsn(Opcodes.DADD);
            case SUB -> code.visitInsn(Opcodes.DSUB);
            case MUL -> code.visitInsn(Opcodes.DMUL);
            case DIV -> code.visitInsn(Opcodes.DDIV);
            case NEG -> code.visitInsn(Opcodes.DNEG);
            case EXP, LOG, SIN, COS, TAN, TANH, ASIN, ACOS, ATAN, ABS, MIN, MAX, FLOOR ->
                call(MATH, camelCase(node.op()), node);
            case IF -> call(FUNCTIONS, "ifElse", node);
            default -> call(FUNCTIONS, camelCase(node.op()), node);
        }
        keep(node);
    }

    private void computeBits(Expr node) {
        pushBits(node.arg(0));
        if (node.op() == Op.BITS_LEFT || node.op() == Op.BITS_RIGHT) {
            code.visitIntInsn(Opcodes.BIPUSH, (int) node.arg(1).value());
        } else {
            pushBits(node.arg(1));
        }
        code.visitInsn(
                switch (node.op()) {
                    case BITS_AND -> Opcodes.LAND;
                    case BITS_OR -> Opcodes.LOR;
                    case BITS_XOR -> Opcodes.LXOR;
                    case BITS_ADD -> Opcodes.LADD;
                    case BITS_LEFT -> Opcodes.LSHL;
                    default -> Opcodes.LUSHR;
                });
        code.visitVarInsn(Opcodes.LSTORE, nextLocal);
        localBits.put(node, nextLocal);
        nextLocal += 2;
    }

    private void pushBits(Expr node) {
        Integer local = localBits.get(node);
        if (local != null) {
            code.visitVarInsn(Opcodes.LLOAD, local);
        } else if (node.isConstant()) {
            code.visitLdcInsn(Double.doubleToRawLongBits(node.value()));
        } else {
            push(node);
            code.visitMethodInsn(Opcodes.INVOKESTATIC, DOUBLE, "doubleToRawLongBits", "(D)J", false);
        }
    }

    @Override
    void store(Expr node, Cell cell) {
        address(cell);
        boolean adds = cell.bank() == Bank.SUMS;
        if (adds) {
            code.visitInsn(Opcodes.DUP2);
            code.visitInsn(Opcodes.DALOAD);
        }
        push(node);
        if (adds) {
            code.visitInsn(Opcodes.DADD);
        }
        code.visitInsn(Opcodes.DASTORE);
    }

    private void push(Expr node) {
        Integer local = locals.get(node);
        if (local != null) {
            code.visitVarInsn(Opcodes.DLOAD, local);
        } else if (localBits.containsKey(node)) {
            pushBits(node);
            code.visitMethodInsn(Opcodes.INVOKESTATIC, DOUBLE, "longBitsToDouble", "(J)D", false);
        } else if (node.isConstant()) {
            code.visitLdcInsn(node.value());
        } else {
            address(home(node));
            code.visitInsn(Opcodes.DALOAD);
            code.visitInsn(Opcodes.DUP2);
            keep(node);
        }
    }

    private void keep(Expr node) {
        code.visitVarInsn(Opcodes.DSTORE, nextLocal);
        locals.put(node, nextLocal);
        nextLocal += 2;
    }

    private void call(String owner, String method, Expr node) {
        code.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                owner,
                method,
                "(" + "D".repeat(node.args().size()) + ")D",
                false);
    }

    private static String camelCase(Op op) {
        StringBuilder name = new StringBuilder(op.name().toLowerCase(Locale.ROOT));
        for (int at = name.indexOf("_"); at >= 0; at = name.indexOf("_")) {
            name.deleteCharAt(at).setCharAt(at, Character.toUpperCase(name.charAt(at)));
        }
        return name.toString();
    }
}
