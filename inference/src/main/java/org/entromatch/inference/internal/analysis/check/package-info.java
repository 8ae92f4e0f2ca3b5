/**
 * Posterior predictive checks. It may use analysis.draws, likelihood, likelihood.compiled, run, run.findings,
 * sample.mcmc, and the modules below.
 */
package org.entromatch.inference.internal.analysis.check;
