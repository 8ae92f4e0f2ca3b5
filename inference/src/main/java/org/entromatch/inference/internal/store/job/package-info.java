/**
 * Jobs as functions of their inputs, and the attempts that resume them. It may use analysis.pipeline, fit,
 * likelihood.compiled, run, run.findings, run.text, sample.mcmc, store, study.batch, study.benchmark, and the modules
 * below.
 */
package org.entromatch.inference.internal.store.job;
