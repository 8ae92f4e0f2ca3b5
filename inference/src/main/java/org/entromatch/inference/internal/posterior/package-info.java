/**
 * A likelihood joined with priors, and the summary of draws. It may use density, likelihood, mcmc, prior, and the
 * modules below.
 */
package org.entromatch.inference.internal.posterior;
