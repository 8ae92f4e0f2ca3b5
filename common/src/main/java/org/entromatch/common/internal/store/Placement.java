package org.entromatch.common.internal.store;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.entromatch.common.internal.TaskRunner;

/** Where the tasks of a round are computed. */
interface Placement {
    Placement HERE = new Placement() {
        @Override
        public <T> List<T> run(Round<T> round) {
            return round.runner().map(round.count(), round.task());
        }
    };

    /**
     * Tasks that each keep all their costly work in the journal, at or under a key of their own. Once a task has run
     * anywhere, its entries therefore make it cheap everywhere.
     *
     * @param isSaved true for a task whose entries are known to be complete
     */
    record Round<T>(String key, int count, IntFunction<T> task, IntPredicate isSaved, TaskRunner runner) {
        String keyOf(int index) {
            return key + '/' + index;
        }
    }

    <T> List<T> run(Round<T> round);
}
