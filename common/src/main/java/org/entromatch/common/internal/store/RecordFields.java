package org.entromatch.common.internal.store;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes records apart and puts them together. Fields are read directly, since accessors are slow to warm up. */
final class RecordFields {
    private record Shape(Field[] fields, Constructor<?> constructor) {}

    private static final ClassValue<Shape> SHAPES = new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
            RecordComponent[] components = Objects.requireNonNull(type.getRecordComponents(), type.getName());
            Field[] fields = new Field[components.length];
            Class<?>[] types = new Class<?>[components.length];
            try {
                for (int i = 0; i < fields.length; i++) {
                    fields[i] = type.getDeclaredField(components[i].getName());
                    fields[i].setAccessible(true);
                    types[i] = components[i].getType();
                }
                Constructor<?> constructor = type.getDeclaredConstructor(types);
                constructor.setAccessible(true);
                return new Shape(fields, constructor);
            } catch (ReflectiveOperationException failure) {
                throw new LinkageError("a record lacks one of its parts", failure);
            }
        }
    };

    private RecordFields() {}

    static Field[] of(Class<?> type) {
        return SHAPES.get(type).fields;
    }

    static @Nullable Object read(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException failure) {
            throw new LinkageError("a record's field is closed", failure);
        }
    }

    /** Throws {@link IllegalArgumentException} if the record does not take the values. */
    static Object create(Class<?> type, Object[] values) {
        try {
            return SHAPES.get(type).constructor.newInstance(values);
        } catch (InvocationTargetException refusal) {
            throw new IllegalArgumentException(refusal);
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("a record's constructor is closed", failure);
        }
    }
}
