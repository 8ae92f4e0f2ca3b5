package org.entromatch.forward;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.forward.internal.language.ModelReader;
import org.entromatch.forward.internal.network.Network;

/** A noisy network: its states, parameters, dynamics and observables. It is immutable. */
public final class Model {
    private final String text;
    private final String sourceName;
    private final Map<String, Double> overrides;
    private final Network network;

    private Model(String text, String sourceName, Map<String, Double> overrides) {
        this.text = text;
        this.sourceName = sourceName;
        this.overrides = overrides;
        network = ModelReader.read(text, sourceName, overrides);
    }

    /**
     * Reads a model file.
     *
     * @throws InputException if it cannot be read or has a mistake
     */
    public static Model read(Path file) {
        return parse(TextFiles.read(file), file.toString());
    }

    /** Reads a model from its text. Messages call it by the source's name. */
    public static Model parse(String text, String sourceName) {
        return new Model(text, sourceName, Map.of());
    }

    /**
     * The same model with another value for a parameter, or another default for an input. Whatever the text derives
     * from it follows. An estimated parameter stays estimated, and its value may lie outside its prior.
     */
    public Model with(String name, double value) {
        return with(Map.of(name, value));
    }

    /** As {@link #with(String, double)}, for values that only make sense together. */
    public Model with(Map<String, Double> values) {
        Map<String, Double> changed = new LinkedHashMap<>(overrides);
        values.forEach((name, value) -> {
            if (!Double.isFinite(value)) {
                throw new InputException("the value for '" + name + "' must be a finite number.");
            }
            changed.put(Normalizer.normalize(name, Normalizer.Form.NFC), value);
        });
        return new Model(text, sourceName, changed);
    }

    /** The text that was read, without the changes made by {@link #with}. */
    public String text() {
        return text;
    }

    /** The changes made by {@link #with}, in order. */
    public Map<String, Double> overrides() {
        return Collections.unmodifiableMap(overrides);
    }

    /** For entromatch's own modules: the type is internal, and may change. */
    public Network network() {
        return network;
    }
}
