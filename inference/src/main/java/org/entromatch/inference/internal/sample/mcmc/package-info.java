/**
 * Markov chains, sequential Monte Carlo and their diagnostics. It may use density, sample.transport, and the modules
 * below.
 */
package org.entromatch.inference.internal.sample.mcmc;
