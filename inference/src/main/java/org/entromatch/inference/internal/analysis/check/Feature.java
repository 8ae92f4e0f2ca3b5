package org.entromatch.inference.internal.analysis.check;

/**
 * One statistic of the data, and the same of each replicated data set.
 *
 * @param place where it was taken, in words
 * @param approximated what the Gaussian approximation expects of it, or NaN if it says nothing
 */
record Feature(
        String observable, String aspect, String place, double observed, double[] replicated, double approximated) {
    static final int REPLICATES = 1000;

    static String condition(String label) {
        return label.isEmpty() ? "" : " in " + label;
    }
}
