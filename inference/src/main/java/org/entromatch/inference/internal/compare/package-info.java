/**
 * Evidence and cross-validation of rival models. It may use compiled, correction, density, fit, folder, likelihood,
 * mcmc, optimize, posterior, prior, run, sampling, work, and the modules below.
 */
package org.entromatch.inference.internal.compare;
