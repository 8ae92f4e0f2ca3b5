/**
 * The samplers that users choose between. It may use density, importance, mcmc, optimize, prior, transport, work, and
 * the modules below.
 */
package org.entromatch.inference.internal.sampling;
