package org.entromatch.network.internal;

/** A directed pair of genes, by their places in the data. */
public record Edge(int regulator, int target) {}
