package org.entromatch.common.internal.store;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.entromatch.common.InputException;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link Packer} wrote, as the types that the caller names. Lists come back modifiable. */
public final class Unpacker {
    private final ByteBuffer buffer;

    public Unpacker(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    Unpacker(byte[] bytes, int from, int to) {
        buffer = ByteBuffer.wrap(bytes, from, to - from);
    }

    /**
     * The next value. Name a number by its wrapper class.
     *
     * @throws InputException if the bytes are not such a value
     */
    public <T> T get(Class<T> type) {
        try {
            Object value = read(type);
            if (value == null) {
                throw new IllegalArgumentException("a value is missing");
            }
            return type.cast(value);
        } catch (BufferUnderflowException | IllegalArgumentException failure) {
            throw new InputException("the saved state is damaged. Begin again, with `overwrite()`.", failure);
        }
    }

    int remaining() {
        return buffer.remaining();
    }

    private @Nullable Object read(Type type) {
        if (buffer.get() == 0) {
            return null;
        }
        if (type instanceof ParameterizedType generic) {
            return collection(generic);
        }
        Class<?> plain = (Class<?>) type;
        if (plain == double.class || plain == Double.class) {
            return buffer.getDouble();
        } else if (plain == int.class || plain == Integer.class) {
            return buffer.getInt();
        } else if (plain == long.class || plain == Long.class) {
            return buffer.getLong();
        } else if (plain == boolean.class || plain == Boolean.class) {
            return buffer.get() != 0;
        } else if (plain == String.class) {
            return new String(get(byte[].class), StandardCharsets.UTF_8);
        } else if (plain.isEnum()) {
            return constant(plain, get(String.class));
        } else if (plain.isArray()) {
            return array(plain.getComponentType());
        }
        Field[] fields = RecordFields.of(plain);
        Object[] values = new Object[fields.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = read(fields[i].getGenericType());
        }
        return RecordFields.create(plain, values);
    }

    private static Object constant(Class<?> type, String name) {
        for (Object choice : type.getEnumConstants()) {
            if (((Enum<?>) choice).name().equals(name)) {
                return choice;
            }
        }
        throw new IllegalArgumentException("an unknown choice");
    }

    private Object array(Class<?> element) {
        int length = length();
        Object array = Array.newInstance(element, length);
        if (array instanceof byte[] bytes) {
            buffer.get(bytes);
        } else if (array instanceof double[] numbers) {
            Arrays.setAll(numbers, i -> buffer.getDouble());
        } else {
            for (int i = 0; i < length; i++) {
                Array.set(array, i, read(element));
            }
        }
        return array;
    }

    private Object collection(ParameterizedType type) {
        Type[] arguments = type.getActualTypeArguments();
        int length = length();
        if (type.getRawType() == Map.class) {
            Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
            for (int i = 0; i < length; i++) {
                map.put(read(arguments[0]), read(arguments[1]));
            }
            return map;
        }
        Collection<@Nullable Object> items = type.getRawType() == Set.class ? new LinkedHashSet<>() : new ArrayList<>();
        for (int i = 0; i < length; i++) {
            items.add(read(arguments[0]));
        }
        return items;
    }

    /** Every item takes a byte at least, so a false length cannot claim much memory. */
    private int length() {
        int length = buffer.getInt();
        if (length < 0 || length > buffer.remaining()) {
            throw new IllegalArgumentException("a length exceeds the data");
        }
        return length;
    }
}
