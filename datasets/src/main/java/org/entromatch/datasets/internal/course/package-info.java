/** Experiments and their data, in the model's terms. It may use the modules below. */
package org.entromatch.datasets.internal.course;
