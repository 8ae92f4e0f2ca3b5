package org.entromatch.inference.internal.run.findings;

/** A state of a tracked cell given all of that cell's measurements, with a 90 % band. */
public record Smoothed(
        String condition, String cell, String variable, double time, double mean, double sd, double q5, double q95) {
    /** The variable for what an observable would read without its error. No name of a model has a space. */
    public static String expected(String observable) {
        return "expected " + observable;
    }

    /** Of so many time courses, how many are also followed between their rows, for the figures. */
    public static int inDetail(int courses) {
        return courses <= 60 ? courses : 12;
    }
}
