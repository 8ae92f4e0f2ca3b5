package org.entromatch.forward.internal.sbml;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.WorkingScale;

/** Warns where the size of an imported model's noise rests on doubtful units. */
public final class MoleculeNumbers {
    /** More of one kind than any cell holds. */
    private static final double ABSURD = 1e12;

    private MoleculeNumbers() {}

    /** For the network made from the equations, or from a file that includes them. */
    public static List<String> warnings(Network network, Equations equations, boolean sizeWasSet) {
        if (network.reactions().isEmpty()) {
            return List.of();
        }
        String advice = " Say how many molecules make one unit with `systemSize()`.";
        Map<String, Double> values = new HashMap<>();
        network.parameters().forEach(parameter -> values.put(parameter.name(), parameter.value()));
        network.inputs().forEach(input -> values.put(input.name(), input.value()));
        double size = values.getOrDefault(Equations.SYSTEM_SIZE, equations.size());
        if (size == 1 && !sizeWasSet && equations.sbml().moleculesPerUnit().isEmpty()) {
            return List.of(
                    "the model's units give no count of molecules, so for its noise one unit of substance is one molecule."
                            + advice);
        }
        double most = 0;
        String largest = "";
        for (int index : network.reactions().stream()
                .flatMap(r -> r.change().keySet().stream())
                .distinct()
                .toList()) {
            Network.State state = network.states().get(index);
            double molecules = size
                    * Graphs.evaluate(state.initial().typical(), symbol -> values.getOrDefault(symbol.name(), 0.0));
            if (molecules > most && state.initial().family().scale() == WorkingScale.LINEAR) {
                most = molecules;
                largest = state.name();
            }
        }
        if (most == 0 ? size <= ABSURD : most >= 0.5 && most <= ABSURD) {
            return List.of();
        }
        String finding = most == 0
                ? "one unit of substance is " + Numbers.rounded(size, 3) + " molecules"
                : "the most abundant species, " + largest + ", starts with " + Numbers.rounded(most, 3) + " molecules";
        return List.of(
                finding + ", so the noise is " + (most > 0 && most < 1 ? "absurdly large." : "all but nil.") + advice);
    }
}
