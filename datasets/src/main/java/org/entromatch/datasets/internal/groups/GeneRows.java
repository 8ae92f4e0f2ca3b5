package org.entromatch.datasets.internal.groups;

import java.util.Map;

/** Takes the rows of a matrix from a reader of one of its forms. */
interface GeneRows {
    /** One gene, with how many cells have each value as it is written. */
    void add(String label, Map<String, Integer> cellsByValue);

    /** A gene that cannot be read, which does not stop the others. */
    void fail(String label, String reason);

    /** Tells the user of a choice that the reader made. */
    void describe(String sentence);
}
