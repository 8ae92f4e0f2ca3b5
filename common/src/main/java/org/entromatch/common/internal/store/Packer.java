package org.entromatch.common.internal.store;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns plain data into bytes: numbers, text, enums, and arrays, collections, maps and records of those. No type is
 * written, so the bytes can never choose what {@link Unpacker} makes of them.
 */
public final class Packer {
    private ByteBuffer buffer = ByteBuffer.allocate(256);

    public static byte[] pack(Object... values) {
        var packer = new Packer();
        for (Object value : values) {
            packer.put(value);
        }
        return packer.drain();
    }

    public Packer put(@Nullable Object value) {
        room(1 + Long.BYTES).put((byte) (value == null ? 0 : 1));
        if (value instanceof Double number) {
            buffer.putDouble(number);
        } else if (value instanceof Integer number) {
            buffer.putInt(number);
        } else if (value instanceof Long number) {
            buffer.putLong(number);
        } else if (value instanceof Boolean truth) {
            buffer.put((byte) (truth ? 1 : 0));
        } else if (value instanceof Enum<?> choice) {
            put(choice.name());
        } else if (value instanceof double[] numbers) {
            room(Integer.BYTES + (long) Double.BYTES * numbers.length).putInt(numbers.length);
            for (double number : numbers) {
                buffer.putDouble(number);
            }
        } else if (value instanceof Record) {
            for (Field field : RecordFields.of(value.getClass())) {
                put(RecordFields.read(field, value));
            }
        } else if (value != null) {
            putSeveral(value);
        }
        return this;
    }

    private void putSeveral(Object value) {
        if (value instanceof byte[] bytes) {
            room(Integer.BYTES + (long) bytes.length).putInt(bytes.length).put(bytes);
        } else if (value instanceof String text) {
            put(text.getBytes(StandardCharsets.UTF_8));
        } else if (value instanceof Collection<?> items) {
            buffer.putInt(items.size());
            items.forEach(this::put);
        } else if (value instanceof Map<?, ?> map) {
            buffer.putInt(map.size());
            map.forEach((key, item) -> put(key).put(item));
        } else {
            int length = Array.getLength(value);
            buffer.putInt(length);
            for (int i = 0; i < length; i++) {
                put(Array.get(value, i));
            }
        }
    }

    boolean isEmpty() {
        return buffer.position() == 0;
    }

    /** All that was put since the last call. */
    public byte[] drain() {
        byte[] bytes = Arrays.copyOf(buffer.array(), buffer.position());
        buffer.clear();
        return bytes;
    }

    private ByteBuffer room(long bytes) {
        if (buffer.remaining() < bytes) {
            long needed = buffer.position() + bytes;
            buffer = ByteBuffer.allocate(Journal.roomFor(needed)).put(buffer.flip());
        }
        return buffer;
    }
}
