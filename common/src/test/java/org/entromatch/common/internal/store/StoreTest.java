package org.entromatch.common.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.internal.CountedRandom;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
    private record Inner(Method method, double[][] rows, int[] counts, boolean flag) {}

    private record Outer(
            String text, long count, @Nullable Double gap, Map<String, Set<Integer>> sets, List<Inner> inner) {}

    private static final Outer SAMPLE = new Outer(
            "λ\n",
            Long.MIN_VALUE,
            null,
            Map.of("a", Set.of(3)),
            List.of(new Inner(Method.LNA, new double[][] {{-0.0, Double.MIN_VALUE}, {}}, new int[] {7}, true)));

    private final AtomicLong clock = new AtomicLong();

    @TempDir
    Path folder;

    private Journal open() {
        return Journal.open(folder.resolve("state"), clock::get);
    }

    @Test
    void plainDataComeBackExactly() {
        assertThat(new Unpacker(Packer.pack(SAMPLE)).get(Outer.class))
                .usingRecursiveComparison()
                .isEqualTo(SAMPLE);
    }

    @Test
    void alteredBytesGiveAValueOrAMessage() {
        RandomGenerator random = Seeds.stream(1, 0);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++) {
            byte[] bytes = Packer.pack(SAMPLE);
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            try {
                assertThat(new Unpacker(bytes).get(Outer.class)).isNotNull();
            } catch (InputException refusal) {
                assertThat(refusal).hasMessageContaining("damaged");
                refused++;
            }
        }
        assertThat(refused).isBetween(500, 2500);
    }

    @Test
    void aFileCutOrAlteredAnywhereKeepsWhatCameBeforeAndCanBeAddedTo() throws IOException {
        List<Long> ends = new ArrayList<>();
        try (Journal journal = open()) {
            for (int i = 0; i < 3; i++) {
                journal.put("key" + i, "value" + i);
                ends.add(Files.size(folder.resolve("state")));
            }
        }
        byte[] whole = Files.readAllBytes(folder.resolve("state"));
        for (int each = "entromatch state 1\n".length(); each < whole.length; each++) {
            int place = each;
            byte[] altered = whole.clone();
            altered[place] ^= 4;
            for (byte[] bytes : List.of(Arrays.copyOf(whole, place), altered)) {
                Files.write(folder.resolve("state"), bytes);
                try (Journal journal = open()) {
                    journal.put("later", 5);
                }
                try (Journal journal = open()) {
                    assertThat(journal.entries())
                            .isEqualTo(1
                                    + ends.stream().filter(end -> end <= place).count());
                    assertThat(journal.get("later", Integer.class)).contains(5);
                }
            }
        }
    }

    @Test
    void aNewerFormatIsNamed() throws IOException {
        Files.writeString(folder.resolve("state"), "entromatch state 2\nmore", StandardCharsets.US_ASCII);
        assertThatThrownBy(this::open).isInstanceOf(InputException.class).hasMessageContaining("newer version");
    }

    @Test
    void aLinkIsNotWrittenThrough() throws IOException {
        Path other = Files.writeString(folder.resolve("other"), "precious");
        Files.createSymbolicLink(folder.resolve("state"), other);
        try (Journal journal = open()) {
            journal.put("key", 1);
        }
        assertThat(other).hasContent("precious");
    }

    @Test
    void aResultIsComputedOnceAndDropsWhatLedToIt() {
        var calls = new AtomicInteger();
        for (int attempt = 0; attempt < 2; attempt++) {
            try (Journal journal = open()) {
                List<Integer> squares = Store.of(journal)
                        .in("squares")
                        .each(12, Integer.class, TaskRunner.threads(2), (i, own) -> {
                            calls.incrementAndGet();
                            own.checkpoint().save("on the way");
                            return i * i;
                        });
                assertThat(squares).hasSize(12).startsWith(0, 1, 4).endsWith(121);
                assertThat(journal.entries()).isEqualTo(12);
            }
        }
        assertThat(calls).hasValue(12);
    }

    @Test
    void aTapeSavesItselfAsTimePasses() {
        try (Journal journal = open()) {
            Tape tape = Store.of(journal).in("tape").tape();
            for (int i = 0; i < 5; i++) {
                clock.addAndGet(600_000_000);
                tape.add(i);
            }
        }
        try (Journal journal = open()) {
            Tape tape = Store.of(journal).in("tape").tape();
            assertThat(Stream.generate(() -> tape.next(Integer.class)).limit(5)).containsExactly(0, 1, 2, 3, null);
        }
    }

    @Test
    void oldCheckpointsDoNotFillTheDisk() throws IOException {
        try (Journal journal = open()) {
            journal.put("kept", "early");
            Checkpoint checkpoint = Store.of(journal).in("task").checkpoint();
            for (int i = 0; i < 40; i++) {
                checkpoint.save(i, new byte[1 << 20]);
            }
        }
        assertThat(Files.size(folder.resolve("state"))).isLessThan(20 << 20);
        try (Journal journal = open()) {
            assertThat(journal.get("kept", String.class)).contains("early");
            assertThat(Store.of(journal)
                            .in("task")
                            .checkpoint()
                            .saved()
                            .orElseThrow()
                            .get(Integer.class))
                    .isEqualTo(39);
            journal.tidy();
        }
        assertThat(Files.size(folder.resolve("state"))).isLessThan(2 << 20);
    }

    @Test
    void aStopwatchGoesOnFromTheTimeOfSavedWork() throws InterruptedException {
        try (Journal journal = open()) {
            journal.put("/seconds", 3_600_000_000_000L);
            Store.of(journal).in("seconds").stopwatch();
            Thread.sleep(200);
            journal.put("work", 1);
        }
        try (Journal journal = open()) {
            assertThat(Store.of(journal).in("seconds").stopwatch().stop()).isGreaterThan(3600.15);
        }
    }

    @Test
    void aWoundStreamGoesOnAsThePlainOneDoes() {
        RandomGenerator plain = Seeds.stream(1, 0);
        var counted = new CountedRandom(Seeds.stream(1, 0));
        for (int i = 0; i < 1000; i++) {
            assertThat(counted.nextGaussian() + counted.nextInt(7)).isEqualTo(plain.nextGaussian() + plain.nextInt(7));
        }
        var wound = new CountedRandom(Seeds.stream(1, 0));
        wound.windTo(counted.count());
        assertThat(wound.nextDouble()).isEqualTo(plain.nextDouble());
    }
}
