/**
 * Predictions and fitted curves. It may use analysis.draws, density, likelihood, likelihood.compiled, run,
 * run.findings, sample.mcmc, and the modules below.
 */
package org.entromatch.inference.internal.analysis.predict;
