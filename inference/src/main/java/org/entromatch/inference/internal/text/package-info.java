/** Results as people read them. It may use analysis, mcmc, run, sampling, and the modules below. */
package org.entromatch.inference.internal.text;
