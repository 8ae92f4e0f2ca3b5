/** A model with its experiments, whatever files they came from. It may use course, layout, and the modules below. */
package org.entromatch.datasets.internal.problem;
