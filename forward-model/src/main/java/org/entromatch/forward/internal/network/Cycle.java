package org.entromatch.forward.internal.network;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * One period of a network's recurring events, from the start to just after the last of them.
 *
 * @param phases in order; each is a wait and then an event
 */
public record Cycle(double period, List<Phase> phases) {
    /** The event of a phase that only waits. */
    public static final int NO_EVENT = -1;

    /** From one age to another, at which an event fires. */
    public record Phase(double from, double to, int event) {}

    /** What goes through a cycle, with the time that rates read held still. */
    public interface Traveller {
        void pass(double length);

        void fire(int event);
    }

    /** An age, with the share of a culture that it stands for. */
    public record Age(double age, double share) {}

    /** Empty unless some events recur, all with one period. */
    public static Optional<Cycle> of(Network network) {
        List<Event> events = network.events();
        double[] periods = events.stream()
                .filter(Event::recurs)
                .mapToDouble(event -> event.recurrence().period())
                .distinct()
                .toArray();
        if (periods.length != 1) {
            return Optional.empty();
        }
        double period = periods[0];
        IntToDoubleFunction age = event -> {
            double turns = (events.get(event).recurrence().first() - network.startTime()) / period;
            return Network.isWhole(turns) ? period : (turns - Math.floor(turns)) * period;
        };
        List<Phase> phases = new ArrayList<>();
        double reached = 0;
        for (int event : IntStream.range(0, events.size())
                .filter(each -> events.get(each).recurs())
                .boxed()
                .sorted(Comparator.comparingDouble(age::applyAsDouble))
                .toList()) {
            phases.add(new Phase(reached, age.applyAsDouble(event), event));
            reached = age.applyAsDouble(event);
        }
        if (reached < period) {
            phases.add(new Phase(reached, period, NO_EVENT));
        }
        return Optional.of(new Cycle(period, List.copyOf(phases)));
    }

    public void run(Traveller traveller) {
        visit(traveller, List.of(), age -> {});
    }

    /** Goes through the cycle, and stops at some ascending ages on the way. */
    public void visit(Traveller traveller, List<Age> ages, Consumer<Age> visitor) {
        int next = 0;
        for (Phase phase : phases) {
            double reached = phase.from();
            for (; next < ages.size() && ages.get(next).age() < phase.to(); next++) {
                traveller.pass(ages.get(next).age() - reached);
                reached = ages.get(next).age();
                visitor.accept(ages.get(next));
            }
            if (phase.to() > reached) {
                traveller.pass(phase.to() - reached);
            }
            if (phase.event() != NO_EVENT) {
                traveller.fire(phase.event());
            }
        }
    }

    /** The age below which this share of a growing culture lies, whose density is {@code 2^(1 - a/T) ln 2 / T} (Powell 1956). */
    public double ageAt(double share) {
        return -period * Math.log1p(-share / 2) / Math.log(2);
    }

    /** A Gauss-Legendre rule for that density, with so many ages between any two events. */
    public List<Age> ages(int count) {
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(count, 0, 1);
        List<Age> ages = new ArrayList<>();
        for (Phase phase : phases) {
            double length = phase.to() - phase.from();
            for (int k = 0; k < count && length > 0; k++) {
                double age = phase.from() + length * rule.getPoint(k);
                ages.add(new Age(
                        age, length * rule.getWeight(k) * Math.pow(2, 1 - age / period) * Math.log(2) / period));
            }
        }
        return ages;
    }
}
