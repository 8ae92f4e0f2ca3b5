/**
 * Runs the analysis of a fit, and words its findings. It may use analysis.check, analysis.draws, analysis.parameters,
 * analysis.predict, fit, likelihood, likelihood.compiled, run, run.findings, sample.mcmc, and the modules below.
 */
package org.entromatch.inference.internal.analysis.pipeline;
