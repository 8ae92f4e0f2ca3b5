/**
 * The samplers that users choose between. It may use density, density.prior, sample.importance, sample.mcmc,
 * sample.transport, search, and the modules below.
 */
package org.entromatch.inference.internal.sample;
