/**
 * Measures an approximation's error by simulation, and corrects it. It may use compiled, density, likelihood, optimize,
 * posterior, prior, run, work, and the modules below.
 */
package org.entromatch.inference.internal.correction;
