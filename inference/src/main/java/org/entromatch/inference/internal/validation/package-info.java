/**
 * Studies of recovery and calibration against known values. It may use compiled, fit, mcmc, prior, run, work, and the
 * modules below.
 */
package org.entromatch.inference.internal.validation;
