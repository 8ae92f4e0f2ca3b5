/**
 * Measures an approximation's error by simulation, and corrects it. It may use density, density.prior, fit.posterior,
 * likelihood, likelihood.compiled, search, and the modules below.
 */
package org.entromatch.inference.internal.fit.correction;
