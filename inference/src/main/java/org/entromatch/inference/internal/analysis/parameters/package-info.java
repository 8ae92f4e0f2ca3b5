/**
 * Derived quantities, trade-offs, and movement from the priors. It may use analysis.draws, density, density.prior,
 * fit.posterior, run, run.findings, sample.mcmc, and the modules below.
 */
package org.entromatch.inference.internal.analysis.parameters;
