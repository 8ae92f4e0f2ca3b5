/**
 * Profile likelihoods. It may use density, density.prior, fit, fit.posterior, likelihood, run, search, and the modules
 * below.
 */
package org.entromatch.inference.internal.analysis.profile;
