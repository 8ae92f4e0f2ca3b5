package org.entromatch.forward.internal.compile;

import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.entromatch.forward.internal.compile.Bank.Cell;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Functions;
import org.entromatch.forward.internal.expression.Op;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes the bytecode of one kernel. No text from a model reaches the class: only numbers and fixed names do. */
final class KernelWriter {
    /** The most that one store takes. */
    static final int STORE_BYTES = 9;

    private static final String KERNEL = Type.getInternalName(Kernel.class);
    private static final String MATH = Type.getInternalName(Math.class);
    private static final String FUNCTIONS = Type.getInternalName(Functions.class);
    private static final int TIME_LOCAL = 1;
    private static final int FIRST_BANK_LOCAL = 3;

    private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final MethodVisitor code;
    private final Map<Expr, Cell> homes;
    private final Map<Expr, Integer> locals = new HashMap<>(Map.of(Exprs.TIME, TIME_LOCAL));
    private int nextLocal = FIRST_BANK_LOCAL + Bank.values().length;

    KernelWriter(Map<Expr, Cell> homes) {
        this.homes = homes;
        type.visit(Opcodes.V17, Opcodes.ACC_FINAL, KERNEL + "Generated", null, KERNEL, null);
        MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, KERNEL, "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
        code = type.visitMethod(0, "run", "(D[D[D[D[D[D[D)V", null, null);
    }

    /** The bytes of code so far. */
    int size() {
        Label here = new Label();
        code.visitLabel(here);
        return here.getOffset();
    }

    /** Computes a node whose arguments are at hand. */
    void compute(Expr node) {
        if (node.args().isEmpty()) {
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

    /** Ends the method, and gives the class file. */
    byte[] bytecode() {
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
        return type.toByteArray();
    }

    Kernel finish() {
        try {
            Class<?> generated =
                    MethodHandles.lookup().defineHiddenClass(bytecode(), true).lookupClass();
            return generated.asSubclass(Kernel.class).getDeclaredConstructor().newInstance();
        } catch (ReflectiveOperationException problem) {
            throw new LinkageError("the generated kernel does not load", problem);
        }
    }

    private void push(Expr node) {
        Integer local = locals.get(node);
        if (local != null) {
            code.visitVarInsn(Opcodes.DLOAD, local);
        } else if (node.isConstant()) {
            code.visitLdcInsn(node.value());
        } else {
            address(Objects.requireNonNull(homes.get(node), () -> "unbound symbol " + node.name()));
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

    @SuppressWarnings("EnumOrdinal") // The banks are declared in the order of the method's parameters.
    private void address(Cell cell) {
        code.visitVarInsn(Opcodes.ALOAD, FIRST_BANK_LOCAL + cell.bank().ordinal());
        if (cell.index() <= Short.MAX_VALUE) {
            code.visitIntInsn(cell.index() <= Byte.MAX_VALUE ? Opcodes.BIPUSH : Opcodes.SIPUSH, cell.index());
        } else {
            code.visitLdcInsn(cell.index());
        }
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
