/**
 * Adaptive importance sampling, for likelihoods that are costly or only estimated. It may use density, mcmc, work, and
 * the modules below.
 */
package org.entromatch.inference.internal.importance;
