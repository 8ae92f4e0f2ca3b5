/**
 * Profile likelihoods. It may use density, fit, likelihood, optimize, posterior, prior, run, work, and the modules
 * below.
 */
package org.entromatch.inference.internal.analysis.profile;
