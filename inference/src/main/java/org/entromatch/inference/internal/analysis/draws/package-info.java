/** Thinned draws and small summaries of them. It may use mcmc, run, and the modules below. */
package org.entromatch.inference.internal.analysis.draws;
