/** The reports of batches, benchmarks and comparisons. It may use figure, forward, page, and the modules below. */
package org.entromatch.export.internal.study;
