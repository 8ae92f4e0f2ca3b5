package org.entromatch.forward.internal.network;

import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.observation.Observable;

/** Tells which observables can only be whole numbers from zero on. */
public final class CountObservables {
    private CountObservables() {}

    /** By its family, or because it counts molecules without error. */
    public static boolean isCount(Observable observable, Network model) {
        return observable.family().isCount() || (observable.law().isExact() && isCount(observable.signal(), model));
    }

    private static boolean isCount(Expr amount, Network model) {
        return switch (amount.op()) {
            case CONSTANT -> amount.value() >= 0 && Network.isWhole(amount.value());
            case SYMBOL -> isMolecules(model.stateSymbols().indexOf(amount), model);
            case ADD, MUL -> amount.args().stream().allMatch(part -> isCount(part, model));
            default -> false;
        };
    }

    /** Whether reactions change it by whole molecules, and no equation does. What an event leaves is rounded. */
    private static boolean isMolecules(int state, Network model) {
        return state >= 0
                && model.molecules()[state] == 1
                && model.states().get(state).drift().is(0)
                && model.noises().stream()
                        .noneMatch(noise -> noise.coefficients().containsKey(state));
    }
}
