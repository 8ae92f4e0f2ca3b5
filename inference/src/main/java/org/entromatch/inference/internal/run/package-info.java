/**
 * A fit's settings and results, as records. It may use run.findings, sample, sample.mcmc, search, and the modules
 * below.
 */
package org.entromatch.inference.internal.run;
