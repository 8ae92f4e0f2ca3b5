package org.entromatch.forward.internal.compile;

import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes a {@link LinearCombination}. Short vectors are unrolled, since a loop's set-up costs more than their
 * arithmetic.
 */
final class CombinationWriter {
    private static final int OUT = 1;
    private static final int BASE = 2;
    private static final int SCALE = 3;
    private static final int TERMS = 5;
    private static final int INDEX = 6;

    /** From here each term has three locals: its array, then its scaled weight. */
    private static final int FIRST_TERM = 7;

    private final GeneratedClass<LinearCombination> type =
            new GeneratedClass<>(LinearCombination.class, "Generated", true);
    private final MethodVisitor code = type.method("apply", "([D[DD[[D)V");
    private final LinearCombination.Shape shape;
    private int terms;

    private CombinationWriter(LinearCombination.Shape shape) {
        this.shape = shape;
    }

    static LinearCombination write(LinearCombination.Shape shape) {
        var writer = new CombinationWriter(shape);
        writer.loadTerms();
        if (shape.length() == LinearCombination.Shape.ANY_LENGTH) {
            writer.loop();
        }
        // The last element goes first, so that one bounds check covers all.
        for (int i = shape.length() - 1; i >= 0; i--) {
            int index = i;
            writer.element(() -> writer.code.visitIntInsn(Opcodes.BIPUSH, index));
        }
        return writer.type.load(writer.type.bytecode(writer.code));
    }

    private void loadTerms() {
        for (int j = 0; j < shape.weights().size(); j++) {
            double weight = shape.weights().get(j);
            if (weight != 0) {
                code.visitVarInsn(Opcodes.ALOAD, TERMS);
                code.visitIntInsn(Opcodes.BIPUSH, j);
                code.visitInsn(Opcodes.AALOAD);
                code.visitVarInsn(Opcodes.ASTORE, FIRST_TERM + 3 * terms);
                code.visitVarInsn(Opcodes.DLOAD, SCALE);
                code.visitLdcInsn(weight);
                code.visitInsn(Opcodes.DMUL);
                code.visitVarInsn(Opcodes.DSTORE, FIRST_TERM + 3 * terms + 1);
                terms++;
            }
        }
    }

    private void loop() {
        Label head = GeneratedClass.beginLoop(code, INDEX);
        element(() -> code.visitVarInsn(Opcodes.ILOAD, INDEX));
        GeneratedClass.endLoop(code, head, INDEX, 1, () -> {
            code.visitVarInsn(Opcodes.ALOAD, OUT);
            code.visitInsn(Opcodes.ARRAYLENGTH);
        });
    }

    private void element(Runnable index) {
        code.visitVarInsn(Opcodes.ALOAD, OUT);
        index.run();
        if (shape.hasBase()) {
            load(BASE, index);
        }
        for (int j = 0; j < terms; j++) {
            load(FIRST_TERM + 3 * j, index);
            code.visitVarInsn(Opcodes.DLOAD, FIRST_TERM + 3 * j + 1);
            code.visitInsn(Opcodes.DMUL);
            if (j > 0 || shape.hasBase()) {
                code.visitInsn(Opcodes.DADD);
            }
        }
        code.visitInsn(Opcodes.DASTORE);
    }

    private void load(int array, Runnable index) {
        code.visitVarInsn(Opcodes.ALOAD, array);
        index.run();
        code.visitInsn(Opcodes.DALOAD);
    }
}
