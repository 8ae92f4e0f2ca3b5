/**
 * Jobs as functions of their inputs, and the attempts that resume them. It may use analysis.pipeline, batch, compiled,
 * fit, folder, mcmc, network, run, text, validation, work, and the modules below.
 */
package org.entromatch.inference.internal.job;
