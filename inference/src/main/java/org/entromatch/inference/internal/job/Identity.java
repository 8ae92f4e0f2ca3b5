package org.entromatch.inference.internal.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.zip.CRC32;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.store.Packer;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.jspecify.annotations.Nullable;

/**
 * All that decides a job's results, in words that can be shown to whoever tries to resume it with something else.
 *
 * @param entries by flag, or by the name of an input
 */
record Identity(Map<String, String> entries) {
    static final String PROGRAM = "entromatch";
    static final String MODEL = "model";
    private static final String ABSENT = "";
    private static final int LONGEST_QUOTE = 100;

    /** Raising one of these adds work, and changes none that is done. */
    private static final Set<String> GROWING = Set.of("--draws", "--replicates");

    static Identity ofThisProgram() {
        return new Identity(new LinkedHashMap<>()).with(PROGRAM, Build.NAME);
    }

    /** Adds an entry in place. Null stands for a flag that was left out. */
    Identity with(String name, @Nullable Object value) {
        entries.put(name, value instanceof Double number ? Numbers.exact(number) : Objects.toString(value, ABSENT));
        return this;
    }

    Identity renamed(String name, String better) {
        return with(better, entries.remove(name));
    }

    Identity withCount(String flag, int count, int automatic) {
        return with(flag, count == automatic ? null : count);
    }

    /** For plain data that are too long to keep. */
    Identity withChecksum(String name, Object... values) {
        byte[] bytes = Packer.pack(values);
        var crc = new CRC32();
        crc.update(bytes);
        return with(name, bytes.length + ":" + crc.getValue());
    }

    Identity with(Solver solver) {
        return with("--method", solver.method())
                .with("--integrator", solver.integrator())
                .with("--rtol", solver.rtol());
    }

    Identity with(Settings settings) {
        return with(settings.solver())
                .with("--optimizer", settings.search().optimizer())
                .withCount("--starts", settings.search().starts(), SearchSettings.AUTOMATIC)
                .with("--random-starts", !settings.search().fromModel())
                .with("--objective", settings.search().objective())
                .with("--sampler", settings.sampler())
                .with("--chains", settings.schedule().chains())
                .withCount("--warmup", settings.schedule().warmup(), Schedule.AUTOMATIC)
                .withCount("--draws", settings.schedule().draws(), Schedule.AUTOMATIC)
                .with("--correct", settings.correction())
                .with("--seed", settings.seed());
    }

    /**
     * What keeps this from going on where an earlier one stopped, each as the end of a sentence.
     *
     * @param reached the draws or replicates that the earlier one made, if it finished
     */
    List<String> conflicts(Identity earlier, int reached) {
        Set<String> names = new LinkedHashSet<>(entries.keySet());
        names.addAll(earlier.entries.keySet());
        List<String> conflicts = new ArrayList<>();
        for (String name : names) {
            String was = earlier.entries.getOrDefault(name, ABSENT);
            String is = entries.getOrDefault(name, ABSENT);
            if (was.equals(is)) {
                continue;
            }
            int least = Math.max(reached, count(was));
            if (!GROWING.contains(name) || is.equals(ABSENT)) {
                conflicts.add(difference(name, was, is));
            } else if (count(is) < least) {
                conflicts.add("it has " + name + " " + least + ", which may be raised but not lowered to " + is);
            }
        }
        return conflicts;
    }

    private static int count(String value) {
        return value.matches("\\d{1,9}") ? Integer.parseInt(value) : 0;
    }

    private static String difference(String name, String was, String is) {
        if (name.startsWith("--")) {
            return "it was begun " + flag(name, was) + ", not " + flag(name, is);
        }
        if (name.equals(PROGRAM)) {
            return "it was begun by entromatch " + shown(was) + ", and this is " + is;
        }
        if (!name.equals(MODEL)) {
            return "it was begun with other " + shown(name);
        }
        String[] old = was.split("\n", -1);
        String[] now = is.split("\n", -1);
        int line = Arrays.mismatch(old, now);
        return "it was begun with another model, whose line " + (line + 1) + " is " + quoted(old, line) + ", not "
                + quoted(now, line);
    }

    private static String flag(String name, String value) {
        return switch (value) {
            case ABSENT, "false" -> "without " + shown(name);
            case "true" -> "with " + shown(name);
            default -> "with " + shown(name) + (name.contains(" ") ? "=" : " ") + shown(value);
        };
    }

    private static String quoted(String[] lines, int index) {
        return index < lines.length && !lines[index].isEmpty() ? "'" + shown(lines[index]) + "'" : "empty";
    }

    /** The text may come from someone else's folder. */
    private static String shown(String text) {
        String plain = text.replaceAll("\\p{Cc}", " ");
        return plain.length() > LONGEST_QUOTE ? plain.substring(0, LONGEST_QUOTE) + "..." : plain;
    }
}
