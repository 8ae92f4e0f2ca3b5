/**
 * The stages of a fit. It may use analysis, compiled, correction, density, importance, likelihood, mcmc, optimize,
 * posterior, prior, run, sampling, transport, work, and the modules below.
 */
package org.entromatch.inference.internal.fit;
