package org.entromatch.inference.internal.run.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.entromatch.common.internal.files.Csv;
import org.jspecify.annotations.Nullable;

/** A record type as named values, in snake case, so that a file's fields cannot drift from the record's. */
public final class Records<T> {
    private final List<RecordComponent> components;
    private final Method[] accessors;
    private final Constructor<T> constructor;

    public Records(Class<T> type) {
        components = List.of(type.getRecordComponents());
        accessors = components.stream().map(RecordComponent::getAccessor).toArray(Method[]::new);
        try {
            constructor = type.getConstructor(
                    components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
        } catch (NoSuchMethodException failure) {
            throw new IllegalStateException(type + " is not a public record", failure);
        }
    }

    public List<String> names() {
        return components.stream()
                .map(component ->
                        component.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT))
                .toList();
    }

    /** A table of flat records, with its header. NaN is an empty cell. */
    public void write(List<T> rows, Csv csv) {
        csv.row(names());
        rows.forEach(row -> csv.row(cells(row)));
    }

    /** One row of such a table. */
    public List<Object> cells(T row) {
        return Arrays.stream(values(row))
                .map(cell -> cell instanceof Double number && number.isNaN() ? "" : cell)
                .toList();
    }

    /**
     * A flat record from the cells that {@link #write} made of it.
     *
     * @throws IllegalArgumentException if they do not suit it
     */
    public T parse(List<String> cells) {

        Object[] values = new Object[cells.size()];
        Arrays.setAll(values, i -> parse(cells.get(i), components.get(i).getType()));
        return create(values);
    }

    private static Object parse(String cell, Class<?> type) {
        if (type == int.class && !cell.matches("-?\\d{1,9}")) {
            throw new IllegalArgumentException("'" + cell + "' is not a whole number");
        }
        if (type == String.class) {
            // A few labels recur in up to millions of rows.
            return Csv.unguarded(cell).intern();
        }
        return type == double.class ? (Object) number(cell) : (Object) Integer.valueOf(cell);
    }

    /** An empty cell is NaN. */
    public static double number(String cell) {
        try {
            return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell.replace("inf", "Infinity"));
        } catch (NumberFormatException failure) {
            throw new IllegalArgumentException("'" + cell + "' is not a number", failure);
        }
    }

    /** Records and lists of them as maps and lists, for {@link Json}. A field that is null is left out. */
    public static Object toJson(Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(Records::toJson).toList();
        }
        if (!(value instanceof Record)) {
            return value;
        }
        var type = new Records<>(value.getClass());
        List<String> names = type.names();
        Object[] values = type.values(value);
        Map<String, Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            if (values[i] != null) {
                fields.put(names.get(i), toJson(values[i]));
            }
        }
        return fields;
    }

    /**
     * The reverse of {@link #toJson}.
     *
     * @throws IllegalArgumentException if a field is missing or of another type
     */
    public T fromJson(JsonNode object) {
        List<String> names = names();
        Object[] values = new Object[names.size()];
        Arrays.setAll(
                values,
                i -> fromJson(object.path(names.get(i)), components.get(i).getGenericType(), names.get(i)));
        return create(values);
    }

    private static @Nullable Object fromJson(JsonNode node, Type type, String name) {
        if ((type == Double.class || type == Integer.class) && !node.isMissingNode()) {
            return fromJson(node, type == Double.class ? double.class : int.class, name);
        }
        if (type == Double.class || type == Integer.class) {
            return null;
        }
        if ((type == int.class && node.isInt()) || (type == long.class && node.isIntegralNumber())) {
            return node.numberValue();
        }
        if (type == boolean.class && node.isBoolean()) {
            return node.booleanValue();
        }
        if (type instanceof ParameterizedType list && node.isArray()) {
            return node.valueStream()
                    .map(item -> fromJson(item, list.getActualTypeArguments()[0], name))
                    .toList();
        }
        if (type == double[][].class && node.isArray()) {
            return node.valueStream()
                    .map(row -> row.valueStream()
                            .mapToDouble(item -> (Double) Objects.requireNonNull(fromJson(item, double.class, name)))
                            .toArray())
                    .toArray(double[][]::new);
        }
        if (type == double.class && (node.isNumber() || node.isNull())) {
            return node.isNull() ? Double.NaN : node.doubleValue();
        }
        if (type == String.class && node.isTextual()) {
            return node.asText();
        }
        if (type instanceof Class<?> known && known.isRecord() && node.isObject()) {
            return new Records<>(known).fromJson(node);
        }
        Object[] choices = type instanceof Class<?> known && known.isEnum() ? known.getEnumConstants() : new Object[0];
        return Arrays.stream(choices)
                .filter(choice -> choice.toString().equals(node.asText()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + name + "' is missing or not understood"));
    }

    private Object[] values(Object row) {
        Object[] values = new Object[accessors.length];
        try {
            for (int i = 0; i < values.length; i++) {
                values[i] = accessors[i].invoke(row);
            }
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("a public record's accessor failed", failure);
        }
        return values;
    }

    private T create(Object[] values) {
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("a public record's constructor failed", failure);
        }
    }
}
