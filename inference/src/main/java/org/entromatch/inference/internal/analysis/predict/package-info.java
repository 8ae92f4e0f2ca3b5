/**
 * Predictions and fitted curves. It may use analysis, analysis.draws, compiled, likelihood, mcmc, run, work, and the
 * modules below.
 */
package org.entromatch.inference.internal.analysis.predict;
