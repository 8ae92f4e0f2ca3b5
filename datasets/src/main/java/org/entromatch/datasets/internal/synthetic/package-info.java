/** Simulates experiments. It may use course, and the modules below. */
package org.entromatch.datasets.internal.synthetic;
