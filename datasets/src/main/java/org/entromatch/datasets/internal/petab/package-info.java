/** Reads a PEtab problem as a network and its experiments. It may use course, problem, and the modules below. */
package org.entromatch.datasets.internal.petab;
