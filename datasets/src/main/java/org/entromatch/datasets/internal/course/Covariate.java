package org.entromatch.datasets.internal.course;

/** A column of the data that the model does not use, and that has one value throughout each tracked cell. */
public record Covariate(String condition, String cell, String covariate, String value) {}
