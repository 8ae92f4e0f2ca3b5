/**
 * The stages of a fit. It may use density, density.prior, fit.correction, fit.posterior, likelihood,
 * likelihood.compiled, run, run.findings, run.text, sample, sample.importance, sample.mcmc, sample.transport, search,
 * and the modules below.
 */
package org.entromatch.inference.internal.fit;
