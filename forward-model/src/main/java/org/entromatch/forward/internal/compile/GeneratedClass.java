package org.entromatch.forward.internal.compile;

import java.lang.invoke.MethodHandles;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A hidden subclass with one method, being written. It is unloaded when its instance is no longer used. */
final class GeneratedClass<T> {
    private final Class<T> parent;
    private final ClassWriter type;

    /** Computing frames is slow on long code, and is needed only where locals are set before a loop. */
    GeneratedClass(Class<T> parent, String suffix, boolean computesFrames) {
        type = new ClassWriter(computesFrames ? ClassWriter.COMPUTE_FRAMES : ClassWriter.COMPUTE_MAXS);
        this.parent = parent;
        String name = Type.getInternalName(parent);
        type.visit(Opcodes.V17, Opcodes.ACC_FINAL, name + suffix, null, name, null);
        MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, name, "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
    }

    MethodVisitor method(String name, String descriptor) {
        return type.visitMethod(Opcodes.ACC_PUBLIC, name, descriptor, null, null);
    }

    /** Writes {@code int index = 0; do}, with the index in the first free local. */
    static Label beginLoop(MethodVisitor code, int index) {
        Label head = new Label();
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, index);
        code.visitLabel(head);
        code.visitFrame(Opcodes.F_APPEND, 1, new Object[] {Opcodes.INTEGER}, 0, null);
        return head;
    }

    /** Writes {@code while ((index += stride) < limit)}. */
    static void endLoop(MethodVisitor code, Label head, int index, int stride, Runnable limit) {
        code.visitIincInsn(index, stride);
        code.visitVarInsn(Opcodes.ILOAD, index);
        limit.run();
        code.visitJumpInsn(Opcodes.IF_ICMPLT, head);
    }

    /** Ends the method, and gives the class file. */
    byte[] bytecode(MethodVisitor code) {
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
        return type.toByteArray();
    }

    T load(byte[] bytecode) {
        try {
            Class<?> generated =
                    MethodHandles.lookup().defineHiddenClass(bytecode, true).lookupClass();
            return generated.asSubclass(parent).getDeclaredConstructor().newInstance();
        } catch (ReflectiveOperationException problem) {
            throw new LinkageError("the generated class does not load", problem);
        }
    }
}
