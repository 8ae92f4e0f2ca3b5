/**
 * What an experiment would tell, and the best sharing of its cells. It may use analysis.draws, analysis.parameters, density, density.prior, fit, likelihood,
 * likelihood.compiled, run, run.text, sample.mcmc, and the modules below.
 */
package org.entromatch.inference.internal.study.design;
