/**
 * One fit for each of many groups. It may use analysis.pipeline, fit, likelihood, likelihood.compiled, run,
 * run.findings, run.text, and the modules below.
 */
package org.entromatch.inference.internal.study.batch;
