package org.entromatch.forward.internal.language;

import java.util.HashMap;
import java.util.Map;

/**
 * Where an expression stands.
 *
 * @param variables the values of the enclosing loops' variables
 * @param inEquation whether {@code dt} and {@code dW} may occur
 * @param unreachable whether it is in a branch that fixed values rule out, as in {@code if(i > 0, x[i-1], 0)}
 * @param dose the column that an enclosing {@code on} names; or empty
 */
record Context(Map<String, Integer> variables, boolean inEquation, boolean unreachable, String dose) {
    static final Context TOP = new Context(Map.of(), false, false, "");

    Context with(String variable, int value) {
        Map<String, Integer> extended = new HashMap<>(variables);
        extended.put(variable, value);
        return new Context(extended, inEquation, unreachable, dose);
    }

    Context equation() {
        return new Context(variables, true, unreachable, dose);
    }

    /** For an expression that stands on its own, wherever it is written. */
    Context detached() {
        return new Context(variables, false, unreachable, "");
    }

    Context on(String column) {
        return new Context(variables, inEquation, unreachable, column);
    }

    Context ruledOutIf(boolean ruledOut) {
        return new Context(variables, inEquation, unreachable || ruledOut, dose);
    }
}
