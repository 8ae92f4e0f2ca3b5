/** Finds tables in a grid of cells, and reads them as experiments. It may use course, table, and the modules below. */
package org.entromatch.datasets.internal.layout;
