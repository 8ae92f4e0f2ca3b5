/** Writes and reads run folders. It may use analysis, mcmc, run, sampling, and the modules below. */
package org.entromatch.inference.internal.folder;
