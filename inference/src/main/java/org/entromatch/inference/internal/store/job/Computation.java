package org.entromatch.inference.internal.store.job;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.work.Work;

/** What a job computes, and the files that it leaves. The result depends on the inputs and the seed alone. */
public interface Computation<R> {
    R run(Work work);

    /** The names in a folder that it replaces only when told to. */
    List<String> guarded();

    /** Readies the writing of a result into a folder, before any work is done. */
    BiConsumer<R, OutputFolder> writer(Path folder);

    default R reworded(R result, Wording wording) {
        return result;
    }

    /** One that is quick enough to be begun again, and whose result is one table. */
    static <R> Computation<R> of(Function<Work, R> task, String file, BiConsumer<R, Appendable> table) {
        BiConsumer<R, OutputFolder> writer = (result, folder) -> {
            var text = new StringBuilder();
            table.accept(result, text);
            folder.write(file, text.toString());
        };
        return of(task, List.of(file), writer, (result, wording) -> result);
    }

    /** The same with any files. */
    static <R> Computation<R> of(
            Function<Work, R> task,
            List<String> guarded,
            BiConsumer<R, OutputFolder> writer,
            BiFunction<R, Wording, R> rewording) {
        return new Computation<>() {
            @Override
            public R run(Work work) {
                return task.apply(work);
            }

            @Override
            public List<String> guarded() {
                return guarded;
            }

            @Override
            public BiConsumer<R, OutputFolder> writer(Path folder) {
                return writer;
            }

            @Override
            public R reworded(R result, Wording wording) {
                return rewording.apply(result, wording);
            }
        };
    }
}
