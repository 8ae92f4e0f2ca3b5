package org.entromatch.datasets.internal.layout;

import java.util.List;

/**
 * One variable of a table: a column where time runs down, and a row where it runs across.
 *
 * @param names its text in each header line; all fields of a table list the lines in the same order
 */
record Field(int position, String label, List<String> names) {}
