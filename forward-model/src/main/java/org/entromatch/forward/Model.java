package org.entromatch.forward;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.internal.Exhaustion;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.forward.internal.language.Inclusion;
import org.entromatch.forward.internal.language.ModelReader;
import org.entromatch.forward.internal.network.Labelling;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.sbml.EmWriter;
import org.entromatch.forward.internal.sbml.Equations;
import org.entromatch.forward.internal.sbml.MoleculeNumbers;
import org.entromatch.forward.internal.sbml.Sbml;
import org.jspecify.annotations.Nullable;

/** A noisy network: its states, parameters, dynamics and observables. It is immutable. */
public final class Model {
    /** The name by which {@link #with} sets how many molecules make one unit of substance in an SBML model. */
    public static final String SYSTEM_SIZE = Equations.SYSTEM_SIZE;

    private final Inclusion source;
    private final String sourceName;
    private final Map<String, Double> overrides;
    private final boolean concentrations;
    private final List<Network.Parameter> estimated;
    private final @Nullable Equations sbml;
    private final Network network;

    private Model(
            Inclusion source,
            String sourceName,
            Map<String, Double> overrides,
            boolean concentrations,
            List<Network.Parameter> estimated) {
        this.estimated = estimated;
        this.source = source;
        this.sourceName = sourceName;
        this.overrides = overrides;
        this.concentrations = concentrations;
        if (Sbml.recognises(source.text())) {
            sbml = Equations.of(Sbml.read(source.text(), sourceName), overrides);
            network = sbml.network(concentrations).estimating(estimated);
        } else {
            sbml = source.sbml();
            network = ModelReader.read(source.text(), sourceName, overrides);
        }
    }

    /**
     * Reads a model file, in the model language or in SBML.
     *
     * @throws InputException if it cannot be read or has a mistake
     */
    public static Model read(Path file) {
        return read(file, Map.of());
    }

    /** Reads a model file with changes as by {@link #with}, which may supply values that an SBML file lacks. */
    public static Model read(Path file, Map<String, Double> values) {
        return Exhaustion.whileReading(
                file,
                () -> new Model(
                        Inclusion.of(TextFiles.read(file, Limits.MODEL_MB), file),
                        file.toString(),
                        merged(Map.of(), values),
                        false,
                        List.of()));
    }

    /** Reads a model from its text. Messages call it by the source's name. */
    public static Model parse(String text, String sourceName) {
        return parse(text, sourceName, Map.of());
    }

    /** Reads a model from its text, with changes as by {@link #with}. */
    public static Model parse(String text, String sourceName, Map<String, Double> values) {
        return Exhaustion.whileReading(
                sourceName,
                () -> new Model(new Inclusion(text, null), sourceName, merged(Map.of(), values), false, List.of()));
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
        return new Model(source, sourceName, merged(overrides, values), concentrations, estimated);
    }

    private static Map<String, Double> merged(Map<String, Double> earlier, Map<String, Double> values) {
        Map<String, Double> changed = new LinkedHashMap<>(earlier);
        values.forEach((name, value) -> {
            if (!Double.isFinite(value)) {
                throw new InputException("the value for '" + name + "' must be a finite number.");
            }
            changed.put(Normalizer.normalize(name, Normalizer.Form.NFC), value);
        });
        return changed;
    }

    /** The same SBML model, whose simulations report species as concentrations instead of amounts. */
    public Model inConcentrations() {
        if (!Sbml.recognises(text())) {
            throw new InputException("only an SBML model has concentrations to report. In an .em file, use 'report'.");
        }
        return new Model(source, sourceName, overrides, true, estimated);
    }

    /**
     * For entromatch's own modules: the same SBML model with a PEtab problem's estimated parameters.
     *
     * @hidden
     */
    public Model estimating(Network problem) {
        return new Model(source, sourceName, overrides, concentrations, problem.parameters());
    }

    /** An SBML model written in the model language. */
    public String converted() {
        if (sbml == null || !Sbml.recognises(text())) {
            throw new InputException(sourceName + " is not an SBML file.");
        }
        return EmWriter.write(sbml, Set.of());
    }

    /** What messages call the model. */
    public String name() {
        return sourceName;
    }

    /** What had to be assumed in reading SBML, as far as it matters to a method. */
    public List<String> warnings(Method method) {
        if (sbml == null) {
            return List.of();
        }
        List<String> warnings = new ArrayList<>(sbml.warnings());
        if (method != Method.ODE) {
            warnings.addAll(MoleculeNumbers.warnings(network, sbml, overrides.containsKey(Equations.SYSTEM_SIZE)));
        }
        return warnings;
    }

    /** What a run without data lacks. */
    public List<String> warningsWithoutData() {
        return network.inputs().stream()
                .filter(input -> input.kind() == Network.Input.Kind.DOSE)
                .map(
                        input -> "without data no dose " + input.name()
                                + " is given. Write the doses as events, as in 'at 0: x = x + 100', or copy a table's with `like()` in `synth()`.")
                .toList();
    }

    /**
     * The text that was read, with any included model written out in it, and without the changes made by {@link #with}.
     */
    public String text() {
        return source.text();
    }

    /** The changes made by {@link #with}, in order. */
    public Map<String, Double> overrides() {
        return Collections.unmodifiableMap(overrides);
    }

    /**
     * For entromatch's own modules: the type is internal, and may change.
     *
     * @hidden
     */
    public Network network() {
        return network;
    }

    /** Whether a name is that of a parameter or an input, which {@link #with} can change. */
    public boolean has(String name) {
        return network.parameters().stream()
                        .anyMatch(each -> each.name().equals(name)
                                || (!each.per().isEmpty() && Labelling.isOfLabel(name, each.name())))
                || network.inputs().stream()
                        .anyMatch(each -> each.isSettable() && each.name().equals(name));
    }

    /** Whether a file of any name holds a statement that only a model has, and no table. */
    public static boolean recognises(Path file) {
        return TextFiles.read(file).lines().anyMatch(line -> line.matches("\\s*observe\\s.*[=~].*"));
    }
}
