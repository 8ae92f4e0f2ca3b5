/**
 * Runs the analysis of a fit, and words its findings. It may use analysis, analysis.check, analysis.draws,
 * analysis.parameters, analysis.predict, compiled, likelihood, mcmc, run, work, and the modules below.
 */
package org.entromatch.inference.internal.analysis.pipeline;
