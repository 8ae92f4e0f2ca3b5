/** Thinned draws and small summaries of them. It may use run, sample.mcmc, and the modules below. */
package org.entromatch.inference.internal.analysis.draws;
