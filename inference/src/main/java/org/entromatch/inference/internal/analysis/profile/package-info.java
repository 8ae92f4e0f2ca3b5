/** Profile likelihoods. It may use density, density.prior, fit, fit.posterior, run, search, and the modules below. */
package org.entromatch.inference.internal.analysis.profile;
