/**
 * Evidence and cross-validation of rival models. It may use density.prior, fit, fit.posterior, likelihood,
 * likelihood.compiled, run, run.text, sample, sample.mcmc, and the modules below.
 */
package org.entromatch.inference.internal.study.compare;
