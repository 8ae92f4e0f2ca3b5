package org.entromatch.inference.internal.sample.mcmc;

import java.util.ArrayList;
import java.util.List;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.sample.transport.Straightened;

/** Runs chains in parallel from dispersed starts: warm-up, then draws until there are enough. */
public final class Mcmc {
    private static final int FIRST_DRAWS = 1000;
    private static final int BURN_IN = 10;
    private static final double CAUTIOUS_ACCEPTANCE = 0.97;

    /** On a cluster, draws come back and are saved in pieces of this length. */
    private static final int DRAWS_PER_TASK = 500;

    private final TransitionKernel kernel;
    private final Straightened target;
    private final Schedule schedule;
    private final Work work;
    private final List<RunningChain> chains;
    private final Warmup warmup;
    private final List<List<TransitionKernel.Transition>> kept = new ArrayList<>();

    private Mcmc(TransitionKernel kernel, Straightened target, Schedule schedule, Work work) {
        this.target = target;
        Gaussian approximation = target.approximation();
        this.kernel = kernel;
        this.schedule = schedule;
        this.work = work;
        chains = work.runner()
                .map(
                        schedule.chains(),
                        i -> new RunningChain(kernel, target.density().get(), approximation, work, i));
        warmup = new Warmup(kernel, chains, approximation, work);
        chains.forEach(chain -> kept.add(new ArrayList<>()));
    }

    /**
     * The approximation of the target gives the starts and the first metric. The draws come back in the coordinates
     * from before the straightening.
     */
    public static Draws run(
            TransitionKernel kernel, Straightened target, ConvergenceMonitor monitor, Schedule schedule, Work work) {
        return new Mcmc(kernel, target, schedule, work).run(monitor);
    }

    /** As {@link #run}, by independence proposals. They need no tuning, so the warm-up only forgets the start. */
    public static Draws independence(
            Proposal proposal, Straightened target, ConvergenceMonitor monitor, Schedule schedule, Work work) {
        var around = new Straightened(
                target.density(), proposal.shape(), target.back(), target.pull(), target.ridges(), target.gradients());
        int warmup = schedule.warmup() == Schedule.AUTOMATIC ? BURN_IN : schedule.warmup();
        return new Mcmc(
                        new Independence(proposal),
                        around,
                        new Schedule(schedule.chains(), warmup, schedule.draws()),
                        work)
                .run(monitor);
    }

    private Draws run(ConvergenceMonitor monitor) {
        boolean mayRetune = schedule.warmup() == Schedule.AUTOMATIC;
        if (mayRetune) {
            warmup.untilSettled(kernel.targetAcceptance());
        } else {
            warmup.exactly(schedule.warmup(), kernel.targetAcceptance());
        }
        int first = Math.max(100, FIRST_DRAWS / schedule.chains());
        int wanted = schedule.drawsOr(first);
        int length = Math.min(first, wanted);
        while (true) {
            Draws draws = extendTo(length, wanted);
            if (mayRetune && Convergence.divergesOften(draws)) {
                mayRetune = false;
                String branch = "retuned after " + length;
                chains.forEach(chain -> chain.branch(branch));
                warmup.resume(length, kept.stream().flatMap(List::stream).toList(), CAUTIOUS_ACCEPTANCE);
                kept.forEach(List::clear);
                length = Math.min(first, wanted);
                wanted = schedule.drawsOr(first);
                continue;
            }
            if (schedule.draws() == Schedule.AUTOMATIC) {
                wanted = nextLength(monitor.of(draws), length);
            }
            if (wanted == length) {
                return draws;
            }
            length = wanted;
        }
    }

    /** The present length if the chains have converged, or clearly will not before the cap. */
    private static int nextLength(Convergence convergence, int length) {
        double shortfall = Convergence.MIN_ESS / convergence.ess();
        boolean hopeless = length >= Schedule.MAX_DRAWS / 5 && !(shortfall * length < 4 * Schedule.MAX_DRAWS);
        if (convergence.mixed() || hopeless) {
            return length;
        }
        double growth = shortfall < 2 ? Math.max(1.4, 1.1 * shortfall) : 2;
        return (int) Math.min(Schedule.MAX_DRAWS, 50 * Math.ceil(growth * length / 50));
    }

    private Draws extendTo(int length, int wanted) {
        long count = chains.size();
        Runnable tick = work.stage("sampling", count * kept.get(0).size(), count * wanted);
        while (work.isRemote() && length - kept.get(0).size() > DRAWS_PER_TASK) {
            int end = kept.get(0).size() + DRAWS_PER_TASK;
            RunningChain.each(chains, work, i -> extend(i, end, tick));
        }
        List<Chain> extended = RunningChain.each(chains, work, i -> {
            List<TransitionKernel.Transition> transitions = extend(i, length, tick);
            return new Chain(
                    transitions.stream()
                            .map(step -> target.back().apply(step.point().position()))
                            .toList(),
                    transitions.stream()
                            .map(TransitionKernel.Transition::statistics)
                            .toList());
        });
        long gradients = target.gradients()
                + chains.stream().mapToLong(RunningChain::gradients).sum();
        return new Draws(extended, warmup.tuning().metric().covariance(), warmup.iterations(), gradients);
    }

    private List<TransitionKernel.Transition> extend(int chain, int length, Runnable tick) {
        List<TransitionKernel.Transition> transitions = kept.get(chain);
        while (transitions.size() < length) {
            transitions.add(chains.get(chain).step(warmup.tuning()));
            tick.run();
        }
        return transitions;
    }
}
