package org.entromatch.datasets.internal.groups;

import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;

/** Tells which observables can only be whole numbers from zero on. */
final class CountObservables {
    private CountObservables() {}

    /** By its family, or because it counts molecules without error. */
    static boolean isCount(Observable observable, Network model) {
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

    /** Whether it is a state that only reactions change, and by whole molecules. */
    private static boolean isMolecules(int state, Network model) {
        return state >= 0
                && model.molecules()[state] == 1
                && model.states().get(state).drift().is(0)
                && model.noises().stream()
                        .noneMatch(noise -> noise.coefficients().containsKey(state))
                && model.events().stream()
                        .map(event -> event.assignments().get(state))
                        .allMatch(value -> value == null || (value.isConstant() && isCount(value, model)));
    }
}
