/**
 * Evidence and cross-validation of rival models. It may use density, fit, folder, likelihood, mcmc, posterior, run,
 * sampling, work, and the modules below.
 */
package org.entromatch.inference.internal.compare;
