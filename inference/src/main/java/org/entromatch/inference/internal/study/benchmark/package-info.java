/**
 * Studies of recovery and calibration against known values. It may use density.prior, fit, likelihood.compiled, run,
 * sample.mcmc, and the modules below.
 */
package org.entromatch.inference.internal.study.benchmark;
