/**
 * Markov chains, sequential Monte Carlo and their diagnostics. It may use density, transport, work, and the modules
 * below.
 */
package org.entromatch.inference.internal.mcmc;
