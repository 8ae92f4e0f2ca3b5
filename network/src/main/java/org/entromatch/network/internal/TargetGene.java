package org.entromatch.network.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * One gene's equation, but for the weights that are integrated out.
 *
 * @param pushes by series
 */
record TargetGene(int gene, List<Link> links, Kinetics kinetics, Kinetics.Steps steps, List<Push> pushes) {
    static TargetGene unregulated(Setting setting, int gene) {
        return new TargetGene(
                gene,
                List.of(),
                Kinetics.CENTRE,
                Kinetics.CENTRE.steps(setting, gene),
                Collections.nCopies(setting.panel().series(), Push.NONE));
    }

    /** The place of a regulator among the links, or -1. */
    int indexOf(int regulator) {
        for (int index = 0; index < links.size(); index++) {
            if (links.get(index).regulator() == regulator) {
                return index;
            }
        }
        return -1;
    }

    /** With this link, in place of any from the same regulator. */
    TargetGene with(Link link) {
        List<Link> changed = new ArrayList<>(links);
        int index = indexOf(link.regulator());
        if (index < 0) {
            changed.add(link);
        } else {
            changed.set(index, link);
        }
        return new TargetGene(gene, changed, kinetics, steps, pushes);
    }

    TargetGene without(int regulator) {
        List<Link> changed = new ArrayList<>(links);
        changed.remove(indexOf(regulator));
        return new TargetGene(gene, changed, kinetics, steps, pushes);
    }

    TargetGene with(Kinetics changed, Setting setting) {
        return new TargetGene(gene, links, changed, changed.steps(setting, gene), pushes);
    }

    TargetGene with(int series, Push push) {
        List<Push> changed = new ArrayList<>(pushes);
        changed.set(series, push);
        return withPushes(changed);
    }

    TargetGene withPushes(List<Push> changed) {
        return new TargetGene(gene, links, kinetics, steps, changed);
    }

    /** The number of weights: a basal level, one for each link, and one for each pair of links. */
    int terms() {
        return 1 + links.size() * (links.size() + 1) / 2;
    }

    /** The place among the weights of the product of two links' responses. */
    int pairTerm(int first, int second) {
        int later = Math.max(first, second);
        return 1 + links.size() + later * (later - 1) / 2 + Math.min(first, second);
    }
}
