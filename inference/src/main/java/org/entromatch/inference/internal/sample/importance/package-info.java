/**
 * Adaptive importance sampling, for likelihoods that are costly or only estimated. It may use density, sample.mcmc,
 * search, and the modules below.
 */
package org.entromatch.inference.internal.sample.importance;
