/**
 * Writes and reads run folders. It may use run, run.findings, run.text, sample, sample.mcmc, and the modules below.
 */
package org.entromatch.inference.internal.store;
