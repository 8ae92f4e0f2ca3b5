/** Chooses the reader of a problem. It may use course, layout, petab, problem, and the modules below. */
package org.entromatch.datasets.internal.reader;
