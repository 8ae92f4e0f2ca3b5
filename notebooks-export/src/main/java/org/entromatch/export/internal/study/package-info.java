/** The reports of benchmarks and comparisons. It may use figure, forward, page, and the modules below. */
package org.entromatch.export.internal.study;
