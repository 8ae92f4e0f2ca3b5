/**
 * Derived quantities, trade-offs, and movement from the priors. It may use analysis, analysis.draws, density, mcmc,
 * posterior, prior, run, and the modules below.
 */
package org.entromatch.inference.internal.analysis.parameters;
