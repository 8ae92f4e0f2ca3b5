package org.entromatch.inference.internal.store.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.entromatch.common.Solver;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.store.Packer;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.observation.Censoring;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * All that decides a job's results, in words that can be shown to whoever tries to resume it with something else.
 *
 * @param entries by an option's name as messages mention it, or by the name of an input
 */
record Identity(Map<String, String> entries) {
    static final String PROGRAM = "entromatch";
    static final String MODEL = "model";
    private static final String DATA = "data";
    private static final String ABSENT = "";
    private static final int LONGEST_QUOTE = 100;

    /** Raising one of these adds work, and changes none that is done. */
    private static final Set<String> GROWING = Set.of("`draws()`", "`replicates()`");

    /** What a table says of an experiment. Anything else comes from files that have checksums of their own. */
    private record Rows(
            String cell,
            String condition,
            double[] times,
            double[][] values,
            double[][] inputs,
            List<Experiment.Spread> spreads) {}

    static Identity ofThisProgram() {
        return new Identity(new LinkedHashMap<>()).with(PROGRAM, Build.NAME);
    }

    static Identity of(ProblemDefinition problem) {
        Identity identity = ofThisProgram();
        ProblemDefinition.Portable portable = problem.portable();
        if (!portable.text().isEmpty()) {
            identity.with(MODEL, portable.text()).with(portable.data());
        }
        portable.files().forEach((file, text) -> identity.withChecksum("contents of the problem's " + file, text));
        portable.overrides()
                .forEach((name, value) -> identity.with(
                        name.equals(Model.SYSTEM_SIZE) ? "`systemSize()`" : Wording.mention("set", name), value));
        return identity;
    }

    /** As they were understood, so that the file's name and layout do not count. */
    Identity with(TimeCourses data) {
        List<Rows> rows = data.experiments().stream()
                .map(each -> new Rows(
                        each.cell(), each.condition(), each.times(), each.values(), each.inputs(), each.spreads()))
                .toList();
        // Apart from the rest, so that data without these keep the checksum that they have in older folders.
        if (data.isCensored() || !data.labels().isEmpty()) {
            withChecksum(
                    "limits or labels in the data",
                    data.experiments().stream().map(Identity::relations).toList(),
                    data.labels());
        }
        double[] farLimits = data.experiments().stream()
                .flatMap(each -> Arrays.stream(each.censoring()).flatMap(Arrays::stream))
                .mapToDouble(Censoring::farLimit)
                .toArray();
        if (Arrays.stream(farLimits).anyMatch(Double::isFinite)) {
            withChecksum("intervals in the data", farLimits);
        }
        if (!data.tables().isEmpty()) {
            withChecksum("inputs", data.tables());
        }
        return withChecksum(DATA, data.observables(), data.inputs(), rows).option("likelihood", data.design());
    }

    private static Censoring.Relation[][] relations(Experiment experiment) {
        return Arrays.stream(experiment.censoring())
                .map(column -> Arrays.stream(column).map(Censoring::relation).toArray(Censoring.Relation[]::new))
                .toArray(Censoring.Relation[][]::new);
    }

    /** The same, where options were stored in the command line's spelling, as run folders of format 1 may have them. */
    Identity migrated() {
        Map<String, String> renamed = new LinkedHashMap<>();
        entries.forEach((name, value) -> renamed.put(mentioned(name), name.equals(MODEL) ? value : mentioned(value)));
        return new Identity(renamed);
    }

    private static String mentioned(String text) {
        return Pattern.compile("-{2}([a-z-]+)(?: ([^=:\\s]+)$)?")
                .matcher(text)
                .replaceAll(flag -> Matcher.quoteReplacement(Wording.mention(
                        Pattern.compile("-(.)").matcher(flag.group(1)).replaceAll(letter -> letter.group(1)
                                .toUpperCase(Locale.ROOT)),
                        Objects.toString(flag.group(2), ""))));
    }

    boolean isOfSameProgram(Identity other) {
        return Objects.equals(entries.get(PROGRAM), other.entries.get(PROGRAM));
    }

    Identity withDataOf(Identity other) {
        return new Identity(new LinkedHashMap<>(entries)).with(DATA, other.entries.get(DATA));
    }

    /** Whether the two ask for the same results, from whichever program. */
    boolean asksTheSame(Identity other) {
        return new Identity(new HashMap<>(entries))
                .with(PROGRAM, ABSENT)
                .equals(new Identity(new HashMap<>(other.entries)).with(PROGRAM, ABSENT));
    }

    /** Adds an entry in place. Null stands for an option that was left out. */
    Identity with(String name, @Nullable Object value) {
        entries.put(name, value instanceof Double number ? Numbers.exact(number) : Objects.toString(value, ABSENT));
        return this;
    }

    Identity renamed(String name, String better) {
        return with(better, entries.remove(name));
    }

    Identity option(String name, @Nullable Object value) {
        return with(Wording.mention(name, ""), value);
    }

    Identity optionCount(String name, int count, int automatic) {
        return option(name, count == automatic ? null : count);
    }

    /** Left out altogether if it is zero, as it is in the folders of earlier releases. */
    private Identity unlessAutomatic(String name, Number value) {
        return value.doubleValue() == 0 ? this : option(name, value);
    }

    /** For plain data that are too long to keep. */
    Identity withChecksum(String name, Object... values) {
        byte[] bytes = Packer.pack(values);
        var crc = new CRC32();
        crc.update(bytes);
        return with(name, bytes.length + ":" + crc.getValue());
    }

    Identity with(Solver solver) {
        return option("method", solver.method())
                .option("integrator", solver.integrator())
                .option("rtol", solver.rtol())
                .unlessAutomatic("particles", solver.particles())
                .unlessAutomatic("components", solver.components())
                .unlessAutomatic("step", solver.step());
    }

    Identity with(Settings settings) {
        return with(settings.solver())
                .option("optimizer", settings.search().optimizer())
                .optionCount("starts", settings.search().starts(), SearchSettings.AUTOMATIC)
                .option("randomStarts", !settings.search().fromModel())
                .option("objective", settings.search().objective())
                .option("sampler", settings.sampler())
                .option("chains", settings.schedule().chains())
                .optionCount("warmup", settings.schedule().warmup(), Schedule.AUTOMATIC)
                .optionCount("draws", settings.schedule().draws(), Schedule.AUTOMATIC)
                .option("correct", settings.correction())
                .option("seed", settings.seed());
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
            if (was.equals(is) || name.equals(PROGRAM)) {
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
        if (name.startsWith("`")) {
            return "it was begun " + setting(name, was) + ", not " + setting(name, is);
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

    private static String setting(String name, String value) {
        return switch (value) {
            case ABSENT, "false" -> "without " + shown(name);
            case "true" -> "with " + shown(name);
            default -> "with " + shown(name) + (!name.endsWith("()`") ? "=" : " ") + shown(value);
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
