/**
 * A likelihood joined with priors, and the summary of draws. It may use density, density.prior, likelihood,
 * sample.mcmc, search, and the modules below.
 */
package org.entromatch.inference.internal.fit.posterior;
