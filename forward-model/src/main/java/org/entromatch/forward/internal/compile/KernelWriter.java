package org.entromatch.forward.internal.compile;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.entromatch.forward.internal.compile.Bank.Cell;
import org.entromatch.forward.internal.expression.Expr;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes the bytecode of one kernel. No text from a model reaches the class: only numbers and fixed names do. */
abstract sealed class KernelWriter permits ScalarWriter, VectorWriter {
    static final int TIME_LOCAL = 1;
    private static final int FIRST_BANK_LOCAL = 3;
    private static final int COUNT_LOCAL = FIRST_BANK_LOCAL + Bank.values().length;
    private static final int LANE_LOCAL = COUNT_LOCAL + 1;

    private final GeneratedClass<Kernel> type;
    final MethodVisitor code;
    final Map<Expr, Integer> locals = new HashMap<>();

    /** Where values are held as whole numbers, so that a run of operations on bits converts nothing. */
    final Map<Expr, Integer> localBits = new HashMap<>();

    private final Map<Expr, Cell> homes;
    private final int lanes;
    private final int atOnce;
    private final @Nullable Label loop;
    int nextLocal = LANE_LOCAL + 1;

    /** The code handles {@code atOnce} of the lanes, and is repeated for the others. */
    KernelWriter(Map<Expr, Cell> homes, int lanes, int atOnce) {
        // The launchers' JVM flags know vector kernels by this name.
        type = new GeneratedClass<>(Kernel.class, atOnce > 1 ? "InVectors" : "Generated", false);
        code = type.method("run", "(D[D[D[D[D[D[DI)V");
        this.homes = homes;
        this.lanes = lanes;
        this.atOnce = atOnce;
        loop = atOnce < lanes ? GeneratedClass.beginLoop(code, LANE_LOCAL) : null;
    }

    /** Whether another node fits, with so many values still to be stored. */
    abstract boolean hasRoom(int pendingStores);

    /** Computes a node whose arguments are at hand. */
    abstract void compute(Expr node);

    abstract void store(Expr node, Cell cell);

    final Kernel finish() {
        return type.load(bytecode());
    }

    /** Ends the method, and gives the class file. */
    final byte[] bytecode() {
        if (loop != null) {
            GeneratedClass.endLoop(code, loop, LANE_LOCAL, atOnce, () -> {
                if (lanes > CompiledFunction.LANES) {
                    code.visitVarInsn(Opcodes.ILOAD, COUNT_LOCAL);
                } else {
                    pushInt(lanes);
                }
            });
        }
        return type.bytecode(code);
    }

    final Cell home(Expr node) {
        return Objects.requireNonNull(homes.get(node), () -> "unbound symbol " + node.name());
    }

    /** Pushes an array and an index. */
    @SuppressWarnings("EnumOrdinal") // The banks are declared in the order of the method's parameters.
    final void address(Cell cell) {
        code.visitVarInsn(Opcodes.ALOAD, FIRST_BANK_LOCAL + cell.bank().ordinal());
        pushInt(cell.bank().hasLanes() ? cell.index() * lanes : cell.index());
        if (loop != null && cell.bank().hasLanes()) {
            code.visitVarInsn(Opcodes.ILOAD, LANE_LOCAL);
            code.visitInsn(Opcodes.IADD);
        }
    }

    private void pushInt(int value) {
        if (value <= Short.MAX_VALUE) {
            code.visitIntInsn(value <= Byte.MAX_VALUE ? Opcodes.BIPUSH : Opcodes.SIPUSH, value);
        } else {
            code.visitLdcInsn(value);
        }
    }
}
